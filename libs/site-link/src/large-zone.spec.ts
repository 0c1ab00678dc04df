import { systemPlanSchema } from '@talkpath/system-plan';
import { Backlog, Controller, HEARTBEAT_MS, MAX_BACKLOG, MAX_HURRIED } from '.';
import { RECORDS_PER_ROUND } from './register-copies';
import { BUSY } from './zones/switchboard';

const range = (count: number) => Array.from({ length: count }, (_, at) => at + 1);
const heartbeat = (more = {}) => ({
  type: 'heartbeat',
  mode: 'wide-area',
  revision: 1,
  highestEpoch: 0,
  unledMs: 0,
  ...more,
});
const event = (type: string, more = {}) => ({ type: 'event', session: 1, event: { type, ...more } });
const report = (more = {}) =>
  event('report', {
    channels: [2],
    clearing: [],
    calls: [],
    waiting: [],
    tiedGroups: [],
    visitors: [],
    ...more,
  });

describe('a backlog', () => {
  function served(messages: [site: number, message: object][]) {
    const order: number[] = [];
    const backlog = new Backlog((_, { at }) => order.push(at));
    messages.forEach(([site, message], at) => backlog.add(site, { ...message, at }, at));
    const [atOnce, ageMs] = [[...order], backlog.ageMs(100)];
    while (!backlog.empty) backlog.step();
    return { atOnce, ageMs, order };
  }
  const ask = event('mobility-request');

  it('serves the sites in turn, and each in order', () => {
    expect(
      served([
        [1, ask],
        [1, ask],
        [1, ask],
        [2, ask],
      ]),
    ).toEqual({ atOnce: [], ageMs: 100, order: [0, 3, 1, 2] });
  });

  it('holds back no emergency, and no heartbeat but one that ends a session', () => {
    const emergency = event('call-request', { emergency: true });
    const { atOnce } = served([
      [1, ask],
      [2, ask],
      [1, heartbeat()],
      [1, heartbeat({ mode: 'failsoft' })],
      [2, emergency],
    ]);
    expect(atOnce).toEqual([2, 1, 4]);
  });

  it('lets so many call requests go ahead of other sites, but not of their own', () => {
    const [call, free] = [event('call-request'), event('channel-free')];
    const mixed = served([
      [1, free],
      [2, free],
      [3, report()],
      [2, call],
      [3, call],
    ]);
    expect(mixed).toMatchObject({ atOnce: [1, 3], order: [1, 3, 0, 2, 4] });
    expect(served(range(MAX_HURRIED + 5).map((site) => [site, call])).atOnce).toHaveLength(MAX_HURRIED);
  });

  it('reads only the latest report, in the turn of the first', () => {
    expect(
      served([
        [1, report()],
        [1, ask],
        [2, ask],
        [1, report()],
      ]).order,
    ).toEqual([3, 2]);
  });

  it('has a bound', () => {
    const flood = (count: number) => served(range(count).map(() => [1, ask])).atOnce.length;
    expect([flood(MAX_BACKLOG - 1), flood(MAX_BACKLOG)]).toEqual([0, MAX_BACKLOG]);
  });
});

describe('the leader of 100 sites', () => {
  const SITES = range(100);
  const RADIOS = 10_000;
  const EMERGENCY = {
    kind: 'conference',
    unit: 1,
    group: 1,
    codec: 'half-rate',
    emergency: true,
    waitedMs: 0,
  };
  const { network, units } = systemPlanSchema.parse({
    system: { code: 1, category: 'global' },
    sites: SITES.map((code) => ({ code, controlChannel: 1, trafficChannels: [2] })),
    units: [{ id: `1-${RADIOS}` }],
  });

  function lead(revision: number) {
    const controller = new Controller();
    const home = { revision: 1, replace: true, units, groups: [], removedUnits: [], removedGroups: [] };
    controller.provision({ network, home, visitors: [] }, 0);
    for (const site of SITES) {
      controller.linkUp(site, 0);
      controller.message(site, heartbeat({ revision }), 0);
    }
    controller.lead(1, 0);
    const sent = (type: string) => controller.takeEffects().filter(({ message }) => message?.type === type);
    /** What is sent at each deadline in that time. */
    const during = (untilMs: number, type: string) => {
      const batches = [];
      while (controller.nextDeadlineMs < untilMs) {
        controller.advance(controller.nextDeadlineMs);
        batches.push(sent(type));
      }
      return batches;
    };
    return { controller, sent, during };
  }

  it('greets all at once, and then spreads its heartbeats', () => {
    const { sent, during } = lead(1);
    expect(sent('lead')).toHaveLength(SITES.length);
    const batches = during(2 * HEARTBEAT_MS, 'lead');
    expect(batches.flat().map(({ site }) => site)).toEqual(SITES);
    expect(Math.max(...batches.map(({ length }) => length))).toBeLessThanOrEqual(16);
  });

  it.each([
    ['all have come', 6, 100, 600],
    ['a second has passed', 20, 100, 1_000],
    ['a second has passed, for a site in service', 6, 99, 1_000],
    ['they stop coming, if the rest are not in service', 6, 80, 580, 'off'],
    ['its usual time, if few are in service', 6, 3, 250, 'off'],
    ['its usual time, if few come and an emergency waits', 6, 3, 250, 'wide-area', [EMERGENCY]],
  ])('waits for reports until %s', (...[, gapMs, count, expectedMs, mode = 'wide-area', waiting = []]) => {
    const { controller } = lead(1);
    for (const site of SITES.slice(count)) controller.message(site, heartbeat({ mode }), 0);
    let nowMs = 0;
    while (!controller.serving) {
      if (++nowMs % gapMs === 0 && nowMs / gapMs <= count)
        controller.message(nowMs / gapMs, report({ waiting }), nowMs);
      controller.advance(nowMs);
    }
    expect(nowMs).toBe(expectedMs);
  });

  it('hands out the whole home register a few sites at a time, as one object', () => {
    const { sent, during } = lead(0);
    const first = sent('plan');
    expect(first).toHaveLength(RECORDS_PER_ROUND / RADIOS);
    const all = [...first, ...during(5 * HEARTBEAT_MS, 'plan').flat()];
    expect(all.map(({ site }) => site)).toEqual(SITES);
    expect(new Set(all.map(({ message }) => message.home)).size).toBe(1);
  });

  it('tells a site of many radios in one message', () => {
    const { controller, sent } = lead(1);
    controller.message(1, report(), 0);
    controller.takeEffects();
    controller.provision({ visitors: range(200).map((unit) => ({ unit, site: 1, atMs: 1 })) }, 0);
    expect(sent('visitors').map(({ message }) => message.records.length)).toEqual([200]);
  });
});

it('tells another zone of each new call while there are few, and then of many at a time', () => {
  const CALLS = range(2 * BUSY.calls);
  const { network, units, groups } = systemPlanSchema.parse({
    system: { code: 1 },
    sites: [1, 2].map((code) => ({ code, zone: code, controlChannel: 1, trafficChannels: [2] })),
    units: [{ id: `1-${CALLS.length}` }],
    groups: [{ id: `1-${CALLS.length}` }],
  });
  const home = { revision: 1, replace: true, units, groups, removedUnits: [], removedGroups: [] };
  const zones = [new Controller(1), new Controller(2)];
  const told: number[] = [];
  const exchange = (nowMs: number) =>
    range(4).forEach(() =>
      zones.forEach((zone, at) => {
        for (const { type, message } of zone.takeEffects()) {
          if (type === 'send-peer') zones[1 - at].peerMessage(message, nowMs);
          if (at === 0 && message?.body?.type === 'state') told.push(message.body.share.groups.length);
        }
      }),
    );
  for (const zone of zones) {
    zone.provision(
      { network, home, visitors: CALLS.map((id) => ({ unit: id, group: id, site: 1, atMs: 1 })) },
      0,
    );
    zone.linkUp(zone.zone, 0);
    zone.message(zone.zone, heartbeat(), 0);
    zone.lead(1, 0);
  }
  exchange(0);
  const [first] = zones;
  first.message(1, report({ channels: CALLS }), 0);
  for (const id of CALLS) {
    first.message(
      1,
      event('call-request', { kind: 'conference', unit: id, group: id, codec: 'half-rate' }),
      1,
    );
    exchange(1);
  }
  expect(first.nextDeadlineMs).toBe(BUSY.intervalMs);
  first.advance(BUSY.intervalMs);
  exchange(BUSY.intervalMs);
  expect(told.filter(Boolean)).toEqual([...range(BUSY.calls + 1), CALLS.length]);
});
