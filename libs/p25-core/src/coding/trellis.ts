/** The rate-1/2 trellis code and interleaver of trunking blocks and packet headers. */
import { readBits, writeBits } from '@talkpath/dsp';

export const TRELLIS_DATA_BITS = 96;
export const TRELLIS_BITS = 196;

const STEPS = TRELLIS_BITS / 4;
/** By the dibit before and the dibit now. */
const OUTPUTS = [0x2, 0xc, 0x1, 0xf, 0xe, 0x0, 0xd, 0x3, 0x9, 0x7, 0xa, 0x4, 0x5, 0xb, 0x6, 0x8];
const offsetOf = (step: number) => 4 * ([0, 13, 25, 37][step % 4] + (step >> 2));

export function encodeTrellis(bits: Uint8Array): Uint8Array {
  const coded = new Uint8Array(TRELLIS_BITS);
  for (let step = 0, state = 0; step < STEPS; step++) {
    const dibit = step < STEPS - 1 ? readBits(bits, 2 * step, 2) : 0;
    writeBits(coded, offsetOf(step), 4, OUTPUTS[4 * state + dibit]);
    state = dibit;
  }
  return coded;
}

/** Viterbi's algorithm. */
export function decodeTrellis(soft: Int8Array): Uint8Array {
  let scores = [0, -Infinity, -Infinity, -Infinity];
  const cameFrom = new Uint8Array(4 * STEPS);
  for (let step = 0; step < STEPS; step++) {
    const at = offsetOf(step);
    const next = [-Infinity, -Infinity, -Infinity, -Infinity];
    for (let branch = 0; branch < OUTPUTS.length; branch++) {
      let score = scores[branch >> 2];
      for (let bit = 0; bit < 4; bit++) if (OUTPUTS[branch] & (8 >> bit)) score += soft[at + bit];
      if (score <= next[branch & 3]) continue;
      next[branch & 3] = score;
      cameFrom[4 * step + (branch & 3)] = branch >> 2;
    }
    scores = next;
  }
  const bits = new Uint8Array(TRELLIS_DATA_BITS);
  for (let step = STEPS - 1, state = 0; step > 0; step--)
    writeBits(bits, 2 * (step - 1), 2, (state = cameFrom[4 * step + state]));
  return bits;
}
