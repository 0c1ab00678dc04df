/**
 * Viterbi decoder for a 16-state, rate-1/2 code that starts and ends in state 0.
 *
 * A state is the last four inputs, newest lowest, so states j and j + 8 both lead to 2j and 2j + 1. As both
 * generators tap the newest and the oldest input, those four branches share one metric, up to its sign.
 *
 * @param signs 2 x 8 i16: each generator's output, as +1 or -1, when a 0 enters state j
 * @param soft 2 x steps i8
 * @param choices room for steps u16
 * @param octets receives the input bits, packed
 * @param tally receives 3 f32: the soft bits overruled, their weight, and the weight of all
 */
export function viterbi(
  signs: usize,
  soft: usize,
  steps: i32,
  choices: usize,
  octets: usize,
  tally: usize,
): void {
  const first = v128.load(signs);
  const second = v128.load(signs, 16);
  let low = i16x8.replace_lane(i16x8.splat(-8000), 0, 0);
  let high = i16x8.splat(-8000);

  for (let n = 0; n < steps; n++) {
    const branch = i16x8.add(
      i16x8.mul(first, i16x8.splat(load<i8>(soft + 2 * n))),
      i16x8.mul(second, i16x8.splat(load<i8>(soft + 2 * n, 1))),
    );
    const evenLow = i16x8.add(low, branch);
    const evenHigh = i16x8.sub(high, branch);
    const oddLow = i16x8.sub(low, branch);
    const oddHigh = i16x8.add(high, branch);
    const fromHigh = i8x16.narrow_i16x8_s(i16x8.gt_s(evenHigh, evenLow), i16x8.gt_s(oddHigh, oddLow));
    store<u16>(choices + 2 * n, i8x16.bitmask(fromHigh));

    const even = i16x8.max_s(evenLow, evenHigh);
    const odd = i16x8.max_s(oddLow, oddHigh);
    low = v128.shuffle<i16>(even, odd, 0, 8, 1, 9, 2, 10, 3, 11);
    high = v128.shuffle<i16>(even, odd, 4, 12, 5, 13, 6, 14, 7, 15);
    // Keeps the metrics within 16 bits at any block length.
    if ((n & 31) == 31) {
      const base = i16x8.splat(i16x8.extract_lane_s(low, 0));
      low = i16x8.sub(low, base);
      high = i16x8.sub(high, base);
    }
  }

  let state = 0;
  let octet = 0;
  let overruled = 0;
  let against = 0;
  let net = 0;
  for (let n = steps - 1; n >= 0; n--) {
    const bit = state & 1;
    octet = (n & 7) == 7 ? bit : octet | (bit << (7 - (n & 7)));
    store<u8>(octets + (n >> 3), octet);
    const fromHigh = ((<i32>load<u16>(choices + 2 * n)) >> ((state >> 1) + 8 * bit)) & 1;

    const flip = 1 - 2 * (bit ^ fromHigh);
    const a = flip * <i32>load<i16>(signs + (state & 14)) * <i32>load<i8>(soft + 2 * n);
    const b = flip * <i32>load<i16>(signs + (state & 14), 16) * <i32>load<i8>(soft + 2 * n, 1);
    overruled += (a >>> 31) + (b >>> 31);
    against -= (a & (a >> 31)) + (b & (b >> 31));
    net += a + b;
    state = (state >> 1) + 8 * fromHigh;
  }
  store<f32>(tally, <f32>overruled);
  store<f32>(tally, <f32>against, 4);
  store<f32>(tally, <f32>(net + 2 * against), 8);
}

/** Puts each of `count` soft bits at its u16 place among `size`, and erases the others. */
export function scatter(soft: usize, places: usize, count: i32, output: usize, size: i32): void {
  memory.fill(output, 0, size);
  for (let i = 0; i < count; i++) store<i8>(output + load<u16>(places + 2 * i), load<i8>(soft + i));
}
