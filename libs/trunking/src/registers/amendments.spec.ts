import fc from 'fast-check';
import { locate, mendRecords, withAlarm, withNotes, withOrder } from './amendments';
import { Registers } from './registers';

const CHANGES = {
  move: (registers, atMs) => locate(registers, { unit: 1, site: atMs }, atMs),
  alarm: (registers, atMs) => withAlarm(registers, 1, { sinceMs: atMs, site: 1 }, atMs),
  order: (registers, atMs) => withOrder(registers, 1, 'stun', atMs),
  callBack: (registers, atMs) => withNotes(registers, 1, { callBacks: [{ sinceMs: atMs }] }, atMs),
};

function hear(copy: Registers, from: Registers): boolean {
  const incoming = from.visitors.get(1);
  return copy.merge(mendRecords(incoming, copy.visitors.get(1)) ?? incoming);
}

it('leaves three copies that were apart with the last move, alarm and order made at any of them', () => {
  const change = fc.tuple(fc.nat(2), fc.constantFrom(...Object.keys(CHANGES)));
  const property = fc.property(fc.array(change, { maxLength: 12 }), (changes) => {
    const copies = [new Registers(), new Registers(), new Registers()];
    for (const copy of copies) copy.merge({ unit: 1, site: 1, atMs: 0 });
    const last = { move: 1, alarm: undefined, order: undefined };
    changes.forEach(([at, kind], turn) => {
      last[kind] = 100 * (turn + 1);
      copies[at].merge(CHANGES[kind](copies[at], last[kind]));
    });
    const exchange = () => copies.flatMap((copy) => copies.map((from) => hear(copy, from))).includes(true);
    for (let round = 0; round < 4; round++) exchange();
    expect(exchange()).toBe(false);
    for (const copy of copies) {
      const { site, notes, orderAtMs, pendingOrder } = copy.visitors.get(1);
      expect([site, notes?.alarm?.sinceMs, orderAtMs]).toEqual([last.move, last.alarm, last.order]);
      expect(pendingOrder).toBe(last.order && 'stun');
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
