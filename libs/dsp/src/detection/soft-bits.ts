import { openWorkspace } from '../kernels/workspace';
import type { LevelFit } from './level-fit';

// Both functions write two soft bits for each symbol, positive for 1, in the mapping that NXDN and P25 share:
// +3 is 01, +1 is 00, -1 is 10 and -3 is 11.

/**
 * From samples of a receive filter: 40 for each level's distance from the threshold. That stops growing where a
 * click is likelier than Gaussian noise, and falls to a fifth for a sample that is far outside the eye.
 */
export function softBitsOfSamples(samples: Float32Array, { gain, offset }: LevelFit, soft: Int8Array): void {
  const space = openWorkspace();
  const result = space.reserve(2 * samples.length);
  space.kernels.softBits(space.putFloats(samples), samples.length, 1 / gain, offset, result);
  soft.set(space.signedAt(result, 2 * samples.length));
}

/** From the metrics of a `PhaseTrellis`; `polarity` is -1 for an inverted spectrum. */
export function softBitsOfMetrics(metrics: Float32Array, polarity: number, soft: Int8Array): void {
  const UNIT = 120;
  const space = openWorkspace();
  const result = space.reserve(metrics.length / 2);
  space.kernels.metricBits(space.putFloats(metrics), metrics.length / 4, polarity, UNIT, result);
  soft.set(space.signedAt(result, metrics.length / 2));
}

/** Fills `result` with the soft bits, each inverted where the scrambler has a 1. The scrambler must never change. */
export function descrambleBits(soft: Int8Array, scrambler: Uint8Array, result: Int8Array): Int8Array {
  const count = Math.min(soft.length, scrambler.length);
  const space = openWorkspace();
  const address = space.putOctets(soft);
  space.kernels.flipSigns(address, space.table(scrambler), count);
  result.set(space.signedAt(address, count));
  return result;
}
