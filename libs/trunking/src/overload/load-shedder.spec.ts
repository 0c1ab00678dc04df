import { LoadShedder, SHEDDING } from './load-shedder';

/** A thread that does `capacity` requests a second, and refuses one for a fifth of that. Returns the last seconds. */
function run(
  shedder: LoadShedder,
  capacity: number,
  phases: { seconds: number; mix: [string, number, number?][] }[],
) {
  let [nowMs, lagMs, busyMs] = [1_000, 0, 0];
  return phases.map(({ seconds, mix }) => {
    const admitted = mix.map(() => 0);
    let worstLagMs = 0;
    for (let leftMs = 1_000 * seconds; leftMs > 0; leftMs--, nowMs++) {
      const counted = leftMs <= 5_000;
      mix.forEach(([work, perSecond, level], at) => {
        if (nowMs % (1_000 / perSecond) >= 1) return;
        const taken = shedder.admit(work, nowMs, level);
        lagMs += (taken ? 1_000 : 200) / capacity;
        if (taken && counted) admitted[at]++;
      });
      busyMs += Math.min(1, lagMs);
      lagMs = Math.max(0, lagMs - 1);
      if (counted) worstLagMs = Math.max(worstLagMs, lagMs);
      if (nowMs % 100 !== 0) continue;
      shedder.observe({ lagMs, waiting: (lagMs * capacity) / 1_000, busy: busyMs / 100 }, nowMs);
      busyMs = 0;
    }
    return {
      shares: admitted.map((count, at) => count / 5 / mix[at][1]),
      worstLagMs,
      shedding: shedder.shedding,
    };
  });
}

it('sheds the least important work first, keeps the lag short, and recovers', () => {
  const mix = [
    ['data', 200],
    ['registration', 200],
    ['speech', 500, 10],
    ['speech', 100, 3],
  ];
  const [before, during, after] = run(new LoadShedder(), 500, [
    {
      seconds: 5,
      mix: [
        ['data', 200],
        ['speech', 200],
      ],
    },
    { seconds: 30, mix },
    {
      seconds: 15,
      mix: [
        ['data', 200],
        ['speech', 200],
      ],
    },
  ]);
  expect([before, after]).toMatchObject(Array(2).fill({ shares: [1, 1], shedding: false }));
  const [data, registration, ordinary, important] = during.shares;
  expect(data).toBeLessThanOrEqual(registration);
  expect(registration).toBeLessThan(0.1);
  expect(important).toBe(1);
  // Refusing takes time too, so at the very best 55% could be admitted.
  expect(ordinary).toBeGreaterThan(0.3);
  expect(during.worstLagMs).toBeLessThan(300);
});

it('sheds nothing for a stall, or on a slow machine that has little to do', () => {
  const stalled = new LoadShedder();
  for (let nowMs = 100; nowMs < 9_000; nowMs += nowMs === 2_000 ? 3_000 : 100) {
    for (let count = 0; count < 500; count++) stalled.admit('data', nowMs);
    stalled.observe({ lagMs: nowMs === 5_000 ? 2_900 : 1, waiting: 0, busy: 1 }, nowMs);
  }
  expect(stalled.shed.data).toBe(0);
  const [slow] = run(new LoadShedder(), 20, [{ seconds: 10, mix: [['data', SHEDDING.floorPerSecond / 2]] }]);
  expect(slow.shares).toEqual([1]);
});

it('loses little to a slow half second', () => {
  const shedder = new LoadShedder();
  for (let nowMs = 100; nowMs <= 20_000; nowMs += 100) {
    const slow = nowMs > 5_100 && nowMs <= 5_600;
    for (let count = 0; count < (slow ? 15 : 50); count++) shedder.admit('speech', nowMs);
    shedder.observe({ lagMs: slow ? 200 : 1, waiting: 0, busy: 1 }, nowMs);
    if (nowMs === 5_600) expect(shedder.shedding).toBe(true);
  }
  expect(shedder.shedding).toBe(false);
  // Fewer than are offered in that long.
  expect(shedder.shed.speech).toBeLessThan(250);
});

it('stops within five seconds of a flood, once its thread has time to spare', () => {
  const [flooded, after] = run(new LoadShedder(), 1_000, [
    {
      seconds: 2,
      mix: [
        ['data', 1_000],
        ['speech', 1_000],
        ['registration', 1_000],
      ],
    },
    { seconds: 5, mix: [['speech', 200]] },
  ]);
  expect([flooded.shedding, after.shedding]).toEqual([true, false]);
});

it('goes below the floor when even that is more than it can do', () => {
  const [{ worstLagMs }] = run(new LoadShedder(), 80, [{ seconds: 120, mix: [['speech', 200]] }]);
  expect((worstLagMs * 80) / 1_000).toBeLessThan(1.2 * SHEDDING.swamped.waiting);
});
