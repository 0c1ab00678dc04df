/** Finds the timing and the levels of four-level symbols, with no sync word to go by. */

export interface Fit {
  /** Which sample of each symbol is at the sampling instant. */
  phase: number;
  gain: number;
  offset: number;
  /** RMS, in the signal's own unit. */
  error: number;
  /** All four levels occur. With fewer, which ones they are is a guess. */
  whole: boolean;
}

export const share = (sorted: Float32Array, fraction: number) =>
  sorted[Math.round(fraction * (sorted.length - 1))];

/** The four evenly spaced levels that lie nearest to the symbols, starting from a guess. */
function refine(symbols: Float32Array, gain: number, offset: number): Omit<Fit, 'phase'> {
  const count = symbols.length;
  let [error, used] = [0, 0];
  for (let round = 0; round < 2; round++) {
    let [x, y, xx, xy, yy] = [0, 0, 0, 0, 0];
    used = 0;
    for (const symbol of symbols) {
      const level = Math.max(-3, Math.min(3, 2 * Math.floor((symbol - offset) / gain / 2) + 1));
      used |= 1 << ((level + 3) / 2);
      x += level / count;
      y += symbol / count;
      xx += (level * level) / count;
      xy += (level * symbol) / count;
      yy += (symbol * symbol) / count;
    }
    gain = (xy - x * y) / (xx - x * x);
    offset = y - gain * x;
    error = Math.sqrt(Math.max(0, yy - y * y - gain * (xy - x * y)));
  }
  return { gain, offset, error, whole: used === 0b1111 };
}

const cheapest = <Candidate extends Pick<Fit, 'gain' | 'error'>>(fits: Candidate[], gainWeight: number) =>
  fits
    .filter(({ gain }) => gain > 0)
    .sort((a, b) => a.error - b.error + gainWeight * (a.gain - b.gain))
    .at(0);

function fitAt(filtered: Float32Array, phases: number, phase: number): Fit | undefined {
  const symbols = new Float32Array(filtered.length / phases)
    .map((_, at) => filtered[at * phases + phase])
    .sort();
  const guess = (tail: number, lowLevel: number, highLevel: number) => {
    const [low, high] = [share(symbols, tail), share(symbols, 1 - tail)];
    const gain = (high - low) / (highLevel - lowLevel);
    return refine(symbols, gain, low - gain * lowLevel);
  };
  // Scrambled zeros, as on an idle control channel, have few outer symbols, and maybe none on one side.
  const fit = cheapest([guess(0.07, -3, 3), guess(0, -3, 3), guess(0, -1, 3)], 0.1);
  return fit && { ...fit, phase };
}

/** `filtered` has `phases` samples in each symbol. `undefined` for a signal that does not move at all. */
export function bestFit(filtered: Float32Array, phases: number): Fit | undefined {
  // The deviation pattern, a sine wave, also meets four wider levels exactly at a wrong phase.
  return cheapest(
    Array.from({ length: phases }, (_, phase) => fitAt(filtered, phases, phase) ?? []).flat(),
    0.5,
  );
}
