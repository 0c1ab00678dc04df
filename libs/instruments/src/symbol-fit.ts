/** Finds the timing and the levels of four-level symbols, with no sync word to go by. */

export interface Fit {
  /** Which sample of each symbol is at the sampling instant. */
  phase: number;
  gain: number;
  offset: number;
  /** RMS, in the signal's own unit. */
  error: number;
}

export const share = (sorted: Float32Array, fraction: number) =>
  sorted[Math.round(fraction * (sorted.length - 1))];

/** The four evenly spaced levels that lie nearest to the symbols at one phase. */
function fitAt(filtered: Float32Array, phases: number, phase: number): Fit {
  const count = filtered.length / phases;
  const symbols = new Float32Array(count).map((_, at) => filtered[at * phases + phase]).sort();
  const [low, high] = [share(symbols, 0.07), share(symbols, 0.93)];
  let [gain, offset, error] = [(high - low) / 6, (high + low) / 2, 0];
  for (let round = 0; round < 2; round++) {
    let [x, y, xx, xy, yy] = [0, 0, 0, 0, 0];
    for (const symbol of symbols) {
      const level = Math.max(-3, Math.min(3, 2 * Math.floor((symbol - offset) / gain / 2) + 1));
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
  return { phase, gain, offset, error };
}

/** `filtered` has `phases` samples in each symbol. `undefined` for a signal that does not move at all. */
export function bestFit(filtered: Float32Array, phases: number): Fit | undefined {
  // The deviation pattern, a sine wave, also meets four wider levels exactly at a wrong phase.
  const cost = ({ error, gain }: Fit) => error + gain / 2;
  return Array.from({ length: phases }, (_, phase) => fitAt(filtered, phases, phase))
    .filter(({ gain }) => gain > 0)
    .sort((a, b) => cost(a) - cost(b))
    .at(0);
}
