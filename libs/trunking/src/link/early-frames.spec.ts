import { EARLY_FRAMES, EarlyFrames } from './early-frames';

const { forMs, most } = EARLY_FRAMES;
let early: EarlyFrames<number>;
let discarded: number;
beforeEach(() => {
  discarded = 0;
  early = new EarlyFrames((count) => (discarded += count));
});

it("gives up a call's frames once, in order, and no other call's", () => {
  [1, 2, 3].forEach((frame) => early.add(frame === 2 ? 'b' : 'a', frame, 0));
  expect(['a', 'a', 'b'].map((callId) => early.take(callId, forMs - 1))).toEqual([[1, 3], [], [2]]);
  expect(discarded).toBe(0);
});

it('discards a call when its first frame has waited too long', () => {
  early.add('a', 1, 0);
  early.add('b', 2, 1);
  early.add('a', 3, 2);
  expect([early.take('a', forMs), early.take('b', forMs), discarded]).toEqual([[], [2], 2]);
});

it('holds only so many, and has room again when they are taken or too old', () => {
  for (let frame = 0; frame <= most; frame++) early.add('a', frame, 0);
  expect([early.take('a', 0).length, discarded]).toEqual([most, 1]);
  for (let frame = 0; frame < most; frame++) early.add(`b${frame}`, frame, 0);
  early.add('c', 7, forMs);
  expect([early.take('c', forMs), discarded]).toEqual([[7], 1 + most]);
});
