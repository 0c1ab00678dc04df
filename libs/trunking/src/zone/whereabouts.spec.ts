import { MOBILITY_ANSWER_MS, NETWORK_UNIT } from '..';
import { ask, report, zoneWith } from '../../test/two-sites';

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

describe('an alarm from a cut-off site', () => {
  /** Radio 5 is at site 1, whose own engine is `alone`. */
  function apart() {
    const places = [
      [5, 1, 1],
      [6, 2, 2],
    ];
    const [centre, alone] = [zoneWith(places), zoneWith(places)];
    const alarmsOnReturn = () => {
      centre.send(1, report([11], { visitors: alone.zone.registers.visitorsAt(1) }), 9_000);
      return centre.zone.status().alarms.map(({ unit }) => unit);
    };
    return { centre, alone, alarmsOnReturn };
  }

  it("outlives a later change to the radio's call-backs", () => {
    const { centre, alone, alarmsOnReturn } = apart();
    centre.send(2, ask(6, 2));
    alone.send(1, ask(5, 1, true), 200);
    centre.zone.order({ type: 'call-back', unit: 5, target: { group: 2 } }, 400);
    expect(alarmsOnReturn()).toEqual([5]);
    expect(centre.zone.registers.visitors.get(5).notes.callBacks).toHaveLength(1);
  });

  it.each([
    ['stays, if the radio called again before', 2_000, [5]],
    ['stays, if the radio called again after', 4_000, [5]],
    ['goes, if the radio was silent since', undefined, []],
  ])('%s the centre acknowledged the first', (_, againAtMs, expected) => {
    const { centre, alone, alarmsOnReturn } = apart();
    for (const { send } of [centre, alone]) send(1, ask(5, 1, true), 1_000);
    centre.zone.order({ type: 'acknowledge', unit: 5 }, 3_000);
    if (againAtMs) alone.send(1, ask(5, 1, true), againAtMs);
    expect(alarmsOnReturn()).toEqual(expected);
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
