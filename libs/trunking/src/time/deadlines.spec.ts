import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { Deadlines } from './deadlines';

it('expires the last deadline of each key, in order', () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(20), fc.option(fc.nat(50))), { size: 'large' }),
      fc.nat(50),
      (changes, nowMs) => {
        const deadlines = new Deadlines<number>();
        const model = new Map<number, number>();
        for (const [key, atMs] of changes) {
          model.delete(key);
          if (atMs === null) deadlines.clear(key);
          else {
            deadlines.set(key, atMs);
            model.set(key, atMs);
          }
        }
        const sorted = [...model].sort(([, a], [, b]) => a - b);
        expect([...deadlines.expire(nowMs)]).toEqual(
          sorted.filter(([, atMs]) => atMs <= nowMs).map(([key]) => key),
        );
        expect(deadlines.nextMs).toBe(sorted.find(([, atMs]) => atMs > nowMs)?.[1] ?? Infinity);
      },
    ),
    { seed: 3 },
  );
});

it('lets go of a key that is cleared, however late its deadlines were', async () => {
  const deadlines = new Deadlines<object>();
  deadlines.set({}, 1);
  const cleared = ((key) => {
    deadlines.set(key, 60_000);
    deadlines.set(key, 2);
    deadlines.clear(key);
    return new WeakRef(key);
  })({});
  await new Promise(setImmediate);
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  expect([cleared.deref(), deadlines.nextMs]).toEqual([undefined, 1]);
});
