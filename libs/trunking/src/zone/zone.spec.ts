import { CLOSING_MS, LoadShedder, MAX_QUEUED } from '..';
import { ask, home, range, record, report, zoneWith } from '../../test/two-sites';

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
