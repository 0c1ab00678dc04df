import { openWorkspace } from '../kernels/workspace';

/** How four-level symbols appear at a receive filter: sample = gain * level + offset. */
export interface LevelFit {
  /** Negative when the signal is inverted. */
  gain: number;
  offset: number;
}

export interface RefinedFit extends LevelFit {
  /** How late the samples were taken, in symbols. */
  lateness: number;
  /** The RMS distance of the samples from their levels, which lie 2 apart. */
  noise: number;
}

/** An FM click throws a sample far off; its pull on a fit is limited to this. */
const MOST_PULL = 1.5;

export function nearestLevel(value: number): number {
  return 2 * (Number(value > -2) + Number(value > 0) + Number(value > 2)) - 3;
}

/** The least-squares fit to the known `levels` at the start of `samples`, and its correlation coefficient. */
export function fitKnownLevels(samples: Float32Array, levels: Int8Array): LevelFit & { correlation: number } {
  const count = levels.length;
  let a = 0;
  let y = 0;
  let aa = 0;
  let ay = 0;
  let yy = 0;
  for (let k = 0; k < count; k++) {
    a += levels[k];
    y += samples[k];
    aa += levels[k] * levels[k];
    ay += levels[k] * samples[k];
    yy += samples[k] * samples[k];
  }
  const covariance = ay - (a * y) / count;
  const levelSpread = aa - (a * a) / count;
  const sampleSpread = Math.max(yy - (y * y) / count, 1e-4 * yy);
  const gain = covariance / levelSpread;
  return {
    gain,
    offset: (y - gain * a) / count,
    correlation: Math.abs(covariance) / Math.sqrt(levelSpread * sampleSpread) || 0,
  };
}

/**
 * Improves a fit, and measures the timing. The first samples have the `known` levels, and each of the others is
 * taken to be at its nearest level. The number of samples must be a multiple of 4.
 *
 * @param weights each sample's say in the fit, from 0 to 1. The noise is still that of them all.
 */
export function refineFit(
  samples: Float32Array,
  known: Int8Array,
  { gain, offset }: LevelFit,
  weights?: Float32Array,
): RefinedFit {
  const count = samples.length;
  const space = openWorkspace();
  const result = space.reserve(4 * 8);
  space.kernels.levelSums(
    space.putFloats(samples),
    count,
    1 / gain,
    offset,
    space.putOctets(known),
    known.length,
    MOST_PULL,
    weights ? space.putFloats(weights) : 0,
    space.reserve(4 * (count + 2)),
    result,
  );
  // Sums of products: a is the level, e the error, and d the slope that the neighbours give.
  const { floats } = space;
  const at = result >> 2;
  const a = floats[at];
  const aa = floats[at + 1];
  const e = floats[at + 2];
  const ea = floats[at + 3];
  const ee = floats[at + 4];
  const ed = floats[at + 5];
  const dd = floats[at + 6] + 1;
  const weight = floats[at + 7];
  const growth = (ea - (e * a) / weight) / (aa - (a * a) / weight + 1);
  const shift = (e - growth * a) / weight;
  return {
    gain: gain * (1 + growth),
    offset: offset + gain * shift,
    lateness: ed / dd,
    noise: Math.sqrt(Math.max(0, ee - growth * ea - shift * e) / count),
  };
}
