import type { LevelFit } from './level-fit';

// A signal fades within a frame, so its soft bits are weighed symbol by symbol. Both kinds of weight are roughly the
// Eb/N0 as a ratio, which lets receivers of IQ and of audio vote together.

/** Symbols on each side over which a level is averaged. */
const REACH = 6;

function smoothed(values: Float32Array): Float32Array {
  const sums = new Float64Array(values.length + 1);
  for (let k = 0; k < values.length; k++) sums[k + 1] = sums[k] + values[k];
  const means = new Float32Array(values.length);
  for (let k = 0; k < values.length; k++) {
    const from = Math.max(0, k - REACH);
    const to = Math.min(values.length, k + REACH + 1);
    means[k] = (sums[to] - sums[from]) / (to - from);
  }
  return means;
}

const powerAt = (iq: Float32Array, i: number) => iq[2 * i] * iq[2 * i] + iq[2 * i + 1] * iq[2 * i + 1];

/**
 * The mean of the squared power over the square of the mean power: 1 for a carrier, and nearly 2 for noise. It is
 * taken over each `stretch` of samples, so that fading does not pass for noise.
 */
export function kurtosis(iq: Float32Array, stretch: number): number {
  let squared = 0;
  let steady = 0;
  for (let from = 0; from + stretch <= iq.length / 2; from += stretch) {
    let power = 0;
    for (let i = from; i < from + stretch; i++) {
      const now = powerAt(iq, i);
      power += now;
      squared += now * now;
    }
    steady += (power * power) / stretch;
  }
  return squared / steady;
}

/**
 * For the soft bits of a `PhaseTrellis`, which grow with the amplitude already. The carrier's own envelope changes
 * slowly, so what changes from one symbol to the next is noise.
 */
export function weightsOfEnvelope(iq: Float32Array, samplesPerSymbol: number): Float32Array {
  const count = iq.length / 2;
  const powers = new Float32Array(count / samplesPerSymbol);
  let mean = 0;
  let variance = 0;
  for (let i = 0; i < count; i++) {
    const power = powerAt(iq, i);
    powers[Math.floor(i / samplesPerSymbol)] += power / samplesPerSymbol;
    mean += power / count;
    if (i >= samplesPerSymbol) variance += (power - powerAt(iq, i - samplesPerSymbol)) ** 2 / (2 * count);
  }
  // The variance of the power is noise * (2 * mean - noise).
  const noise = Math.max(1e-3 * mean, mean - Math.sqrt(Math.max(0, mean * mean - variance)));
  return smoothed(powers).map((power) => Math.sqrt(mean * Math.max(0, power - noise)) / noise || 0);
}

/** For a signal that has been through a limiter: from how far its samples lie from the levels that were decided. */
export function weightsOfErrors(
  samples: Float32Array,
  levels: Int8Array,
  { gain, offset }: LevelFit,
): Float32Array {
  const MOST_ERROR = 4;
  const errors = samples.map(
    (sample, k) => Math.min(MOST_ERROR, Math.abs((sample - offset) / gain - levels[k])) ** 2,
  );
  return smoothed(errors).map((error) => 2 / (error + 0.01) || 0);
}

/**
 * For each symbol, 1 where the carrier is as good as it mostly is, and nearly 0 in a deep fade. Like a squelch, this
 * listens to the noise above the symbols' band, and so needs neither their level nor their timing.
 */
export function presenceOf(frequency: Float32Array, count: number): Float32Array {
  const TOLERANCE = 1.5;
  const samplesPerSymbol = frequency.length / count;
  const lag = Math.max(1, Math.round(samplesPerSymbol / 4));
  const bends = new Float32Array(count);
  for (let i = lag; i < frequency.length - lag; i += lag)
    bends[Math.floor(i / samplesPerSymbol)] += Math.abs(
      frequency[i - lag] - 2 * frequency[i] + frequency[i + lag],
    );
  const presence = smoothed(bends);
  const usual = TOLERANCE * presence.slice().sort()[count >> 2];
  for (let k = 0; k < count; k++)
    presence[k] = presence[k] > usual ? Math.max(0.01, (usual / presence[k]) ** 2) : 1;
  return presence;
}
