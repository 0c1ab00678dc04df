import { CLOSING_MS, LoadShedder, MAX_QUEUED, MOBILITY_ANSWER_MS, NETWORK_UNIT, Zone } from '..';

const RULES = {
  ...{ individualCalls: 'check', individualTrunking: 'message', authentication: false },
  ...{ holdMs: 1_000, callLimitMs: 60_000, queueMs: 28_000, silenceMs: 0 },
  ...{ individualHoldMs: 7_000, individualQueueMs: 58_000, ackMs: 5_000, ringMs: 60_000, pageRetries: 0 },
  ...{ emergency: 'queue', emergencyHoldMs: 30_000, patienceMs: 5_000, sites: new Map(), homeZone: () => 1 },
};

const range = (first: number, count: number) => Array.from({ length: count }, (_, at) => first + at);
const record = (id: number, more = {}) => ({ id, alias: '', enabled: true, barred: [], ...more });
const home = (more = {}) => ({
  revision: 1,
  replace: false,
  units: [],
  groups: [],
  removedUnits: [],
  removedGroups: [],
  ...more,
});
const report = (channels: number[], more = {}) => ({
  type: 'report',
  channels,
  clearing: [],
  calls: [],
  waiting: [],
  tiedGroups: [],
  visitors: [],
  ...more,
});
const ask = (unit: number, group: number, emergency = false) => ({
  type: 'call-request',
  kind: 'conference',
  unit,
  group,
  emergency,
  codec: 'half-rate',
});

/** `places` is [unit, site, group]. Sites 1 and 2 have one channel each. */
function zoneWith(places: number[][], shedder?: LoadShedder) {
  const zone = new Zone({
    rules: RULES,
    callIdPrefix: 'z',
    shedder,
  });
  const visitors = places.map(([unit, site, group]) => ({ unit, site, group, atMs: 0 }));
  zone.updateRegisters(
    {
      home: home({
        units: range(1, 3_000).map((id) => record(id)),
        groups: range(1, 3_000).map((id) => record(id)),
      }),
      visitors,
    },
    0,
  );
  zone.siteEvent(1, report([11]), 0);
  zone.siteEvent(2, report([21]), 0);
  zone.takeEffects();
  const commands = () =>
    zone
      .takeEffects()
      .flatMap((effect) => (effect.type === 'command' ? [{ site: effect.site, ...effect.command }] : []));
  const send = (site: number, event: object, nowMs = 0) => (zone.siteEvent(site, event, nowMs), commands());
  return { zone, send, commands };
}

it('gives a repeated request the same answer', () => {
  const { zone, send } = zoneWith([
    [1, 1, 1],
    [2, 1, 2],
  ]);
  expect(send(1, ask(1, 1))).toEqual(send(1, ask(1, 1), 100));
  expect(send(1, ask(2, 2))).toEqual(send(1, ask(2, 2), 100));
  expect(zone.status()).toMatchObject({
    calls: [{ callId: 'z-1' }],
    queue: [{ unit: 2, sinceMs: 0, busySites: [1] }],
  });
});

it('reuses a channel only when its site says that it is free', () => {
  const { zone, send, commands } = zoneWith([
    [1, 1, 1],
    [2, 1, 2],
  ]);
  send(1, ask(1, 1));
  send(1, ask(2, 2));
  expect(send(1, { type: 'talk-end', callId: 'z-1', unit: 1, reason: 'absent' })).toMatchObject([
    { type: 'release', reason: 'no-traffic' },
  ]);
  zone.advance(5_000);
  expect(commands()).toEqual([]);
  expect(send(1, { type: 'channel-free', callId: 'z-1', channel: 11 })).toMatchObject([
    { type: 'grant', callId: 'z-2', unit: 2 },
  ]);
});

it('takes back a talker who keys while the call is closing', () => {
  const { zone, send, commands } = zoneWith([
    [1, 1, 1],
    [2, 2, 1],
  ]);
  send(1, ask(1, 1));
  send(1, { type: 'talk-end', callId: 'z-1', unit: 1, reason: 'released' });
  zone.advance(1_000);
  expect(commands()).toMatchObject([{ state: 'closing' }, { state: 'closing' }]);
  send(2, { type: 'talk-start', callId: 'z-1', unit: 2, emergency: false }, 1_100);
  zone.advance(1_000 + CLOSING_MS);
  expect(zone.status().calls).toMatchObject([{ phase: 'talking', unit: 2 }]);
});

it('refuses a second talker, unless it is an emergency', () => {
  const { send } = zoneWith([
    [1, 1, 1],
    [2, 2, 1],
  ]);
  send(1, ask(1, 1));
  expect(send(2, ask(2, 1))).toMatchObject([{ type: 'call-refused', refusal: 'group-busy' }]);
  expect(send(2, ask(2, 1, true))).toMatchObject([
    { site: 2, role: 'caller', emergency: true },
    { site: 1, role: 'listener', unit: 2 },
  ]);
});

it('bounds the queue, but admits an emergency at its head', () => {
  const { zone, send, commands } = zoneWith(range(1, MAX_QUEUED + 3).map((id) => [id, 1, id]));
  for (const id of range(1, MAX_QUEUED + 1)) send(1, ask(id, id));
  // A crowded queue is served in rounds, and each request is answered by the next.
  expect(send(1, ask(MAX_QUEUED + 2, 5))).toEqual([]);
  while (zone.nextDeadlineMs < 5) zone.advance(zone.nextDeadlineMs);
  const answers = commands();
  expect(answers.filter(({ type }) => type === 'call-queued')).toHaveLength(MAX_QUEUED - 21);
  expect(answers.at(-1)).toMatchObject({ unit: MAX_QUEUED + 2, refusal: 'congested' });
  expect(send(1, ask(MAX_QUEUED + 3, 5, true), 5)).toMatchObject([{ type: 'call-queued' }]);
  expect(zone.status().queue[0].unit).toBe(MAX_QUEUED + 3);
});

it('mutes talkback from a radio without the right, and ends the call of a group that is disabled', () => {
  const { zone, send, commands } = zoneWith([[1, 1, 1]]);
  send(1, ask(1, 1));
  send(1, { type: 'talk-end', callId: 'z-1', unit: 1, reason: 'released' });
  expect(send(1, { type: 'talk-start', callId: 'z-1', unit: 9_999, emergency: false })).toMatchObject([
    { state: 'denied', unit: 9_999 },
  ]);
  zone.updateRegisters({ home: home({ groups: [record(1, { enabled: false })] }), visitors: [] }, 0);
  expect(commands()).toMatchObject([{ type: 'release', reason: 'revoked' }]);
});

it("opens the floor when the talker's site is lost, and stops waiting for that site", () => {
  const { zone, send, commands } = zoneWith([
    [1, 1, 1],
    [2, 2, 1],
  ]);
  send(1, ask(1, 1));
  zone.siteLost(1, 0);
  expect(commands()).toMatchObject([{ site: 2, state: 'open' }]);
  expect(zone.status().calls[0].legs).toEqual([{ site: 2, channel: 21 }]);
});

it('learns the calls in progress from every report before it serves a request', () => {
  const { zone, commands } = zoneWith([
    [1, 1, 1],
    [2, 2, 1],
  ]);
  const leg = {
    ...ask(2, 1),
    callId: 'old-7',
    channel: 21,
    talkback: true,
    priority: false,
    ageMs: 500,
    silentMs: 0,
    talker: 2,
  };
  zone.reconcile(
    new Map([
      [1, report([11], { waiting: [{ ...ask(1, 1), waitedMs: 10 }] })],
      [2, report([21], { calls: [leg] })],
    ]),
    1_000,
  );
  expect(commands()).toContainEqual(
    expect.objectContaining({ site: 1, type: 'grant', callId: 'old-7', role: 'late' }),
  );
  expect(zone.status().calls).toMatchObject([
    { callId: 'old-7', phase: 'talking', unit: 2, startedAtMs: 500 },
  ]);
});

it.each([1, 2])('tells site %d of an emergency that began at the other while they were apart', (untold) => {
  const { zone, send } = zoneWith([
    [1, 1, 1],
    [2, 2, 1],
  ]);
  const reportOf = (site: number) => {
    const channel = 10 * site + 1;
    const leg = {
      ...ask(1, 1, site !== untold),
      callId: 'c',
      channel,
      talkback: true,
      ageMs: 900,
      silentMs: 0,
    };
    return report([channel], { calls: [leg] });
  };
  zone.siteLost(2, 0);
  send(1, reportOf(1), 1_000);
  const told = send(2, reportOf(2), 1_000);
  expect(told.filter(({ type }) => type === 'grant')).toMatchObject([{ site: untold, emergency: true }]);
  expect(told.findLast(({ site, callId }) => site === untold && callId)).toMatchObject({ state: 'open' });
});

it('tells a site that joins a held call how long it has been silent', () => {
  const { zone, commands } = zoneWith([
    [1, 1, 1],
    [2, 2, 1],
  ]);
  const leg = { ...ask(1, 1), callId: 'old-7', channel: 11, talkback: true, ageMs: 5_000, silentMs: 700 };
  zone.reconcile(new Map([[1, report([11], { calls: [leg] })]]), 9_000);
  expect(commands()).toContainEqual(
    expect.objectContaining({ site: 2, type: 'floor', state: 'open', silentMs: 700 }),
  );
});

describe('registration', () => {
  const register = { type: 'mobility-request', procedure: 'register', unit: 5, group: 1 };

  it('is decided by mobility, or by the zone when mobility is too slow', () => {
    const { zone, send, commands } = zoneWith([]);
    zone.setMobilityReachable(true);
    expect(send(1, register)).toEqual([]);
    zone.mobilityAnswer(1, { refusal: 'unit-disabled' }, 1);
    expect(commands()).toMatchObject([{ refusal: 'unit-disabled' }]);
    send(1, register);
    zone.advance(MOBILITY_ANSWER_MS);
    expect(zone.takeEffects()).toMatchObject([
      { type: 'visitors' },
      { command: { record: { unit: 5, site: 1, group: 1 } } },
    ]);
  });

  it.each([
    ['before', 2_000, 2],
    ['after', 500, 1],
  ])('follows a reported request only if it is the later news: one made %s a move', (_, waitedMs, site) => {
    const { zone, send } = zoneWith([]);
    send(2, register, 9_000);
    send(1, report([11], { waiting: [{ ...ask(5, 1), waitedMs }] }), 10_000);
    expect(zone.registers.siteOf(5)).toBe(site);
  });

  it('is not undone by an alarm that was acknowledged before the zone heard of it', () => {
    const { zone, send } = zoneWith([[5, 1, 1]]);
    send(1, ask(5, 1, true), 1_000);
    zone.order({ type: 'acknowledge', unit: 5 }, 3_000);
    send(2, report([21], { visitors: [{ unit: 5, site: 2, group: 1, atMs: 2_000 }] }), 4_000);
    expect([zone.registers.siteOf(5), zone.status().alarms]).toEqual([2, []]);
  });

  it('is not undone by a late clear from the previous site, nor by an older record', () => {
    const { zone, send } = zoneWith([]);
    send(1, register, 10);
    send(2, register, 20);
    send(1, { type: 'mobility-request', procedure: 'deregister', unit: 5 }, 30);
    zone.updateRegisters({ visitors: [{ unit: 5, site: 1, group: 1, atMs: 10 }] }, 40);
    expect(zone.registers.sitesOf(1)).toEqual([2]);
  });
});

describe('an order for a radio', () => {
  const order = (kind: string) => ({
    type: 'send',
    delivery: { kind, unit: 5, emergency: false, confirmed: true },
  });
  const obeyed = (kind: string) => ({
    type: 'reply',
    reply: { kind, from: 5, to: NETWORK_UNIT, outcome: 'received' },
  });
  const moved = { unit: 5, site: 2, group: 1, atMs: 2_000 };
  const heldBy = ({ registers }) => [registers.siteOf(5), registers.visitors.get(5).pendingOrder];

  it('follows it to the cut-off site to which it had moved', () => {
    const { zone, send, commands } = zoneWith([[5, 1, 1]]);
    zone.order(order('stun'), 3_000);
    zone.advance(9_000);
    commands();
    const sent = send(2, report([21], { visitors: [moved] }), 10_000);
    expect(sent.filter(({ type }) => type === 'deliver')).toMatchObject([
      { site: 2, delivery: { kind: 'stun', unit: 5 } },
    ]);
  });

  it.each([2_000, 4_000])('outlives a move at %d ms that another zone made unaware of it', (atMs) => {
    const { zone } = zoneWith([[5, 1, 1]]);
    zone.order(order('stun'), 3_000);
    zone.updateRegisters({ visitors: [{ ...moved, atMs }] }, 5_000);
    expect(heldBy(zone)).toEqual([2, 'stun']);
  });

  it('is not lost when a cut-off site then sees an earlier one obeyed', () => {
    const [{ zone, send }, alone] = [zoneWith([[5, 1, 1]]), zoneWith([[5, 1, 1]])];
    for (const each of [zone, alone.zone]) each.order(order('stun'), 1_000);
    zone.order(order('kill'), 2_000);
    alone.send(1, obeyed('stun'), 3_000);
    expect(heldBy(alone.zone)).toEqual([1, undefined]);
    send(1, report([11], { visitors: [{ ...alone.zone.registers.visitors.get(5), atMs: 3_500 }] }), 4_000);
    expect(heldBy(zone)).toEqual([1, 'kill']);
  });

  it('is not given again by a site that missed its revival', () => {
    const { zone, send } = zoneWith([[5, 1, 1]]);
    zone.order(order('stun'), 1_000);
    const stale = zone.registers.visitors.get(5);
    zone.order(order('revive'), 2_000);
    send(1, obeyed('revive'), 3_000);
    expect(heldBy(zone)).toEqual([1, undefined]);
    send(2, report([21], { visitors: [{ ...stale, site: 2, atMs: 4_000 }] }), 5_000);
    expect(heldBy(zone)).toEqual([2, undefined]);
  });
});

describe('overload', () => {
  it('refuses new work as congestion, but no emergency, no end, and nothing that it has taken on', () => {
    const shedder = new LoadShedder();
    const { zone, send } = zoneWith(
      range(1, 5).map((id) => [id, id < 4 ? 1 : 2, id]),
      shedder,
    );
    send(1, ask(1, 1));
    send(1, ask(2, 2));
    jest.spyOn(shedder, 'admit').mockReturnValue(false);
    const status = (value: number) => ({
      type: 'send',
      delivery: { kind: 'status', from: 3, unit: 0xfff0, value, emergency: false, confirmed: true },
    });
    const mobility = (procedure: string, more = {}) => ({
      type: 'mobility-request',
      procedure,
      unit: 5,
      ...more,
    });

    expect(send(1, ask(3, 3))).toMatchObject([{ type: 'call-refused', unit: 3, refusal: 'congested' }]);
    expect(send(1, status(1))).toMatchObject([{ reply: { outcome: 'refused', refusal: 'congested' } }]);
    expect(send(1, mobility('register'))).toMatchObject([{ refusal: 'congested' }]);
    expect(zone.registers.siteOf(5)).toBe(2);

    expect(send(1, ask(1, 1))).toMatchObject([{ type: 'grant' }]);
    expect(send(1, ask(2, 2))).toMatchObject([{ type: 'call-queued' }]);
    expect(send(2, ask(4, 4, true))).toMatchObject([{ type: 'grant', emergency: true }]);
    expect(send(1, status(0xe0))).toMatchObject([{ reply: { outcome: 'received' } }]);
    expect(send(1, mobility('register', { emergency: true }))).toMatchObject([{ record: { site: 1 } }]);
    send(1, mobility('deregister'));
    expect(zone.registers.siteOf(5)).toBeUndefined();
    expect(send(1, { type: 'call-cancel', unit: 1, group: 1 })).toMatchObject([{ type: 'release' }]);
  });
});
