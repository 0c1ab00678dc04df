import { fft } from '@talkpath/dsp';
import { CHANNEL_SAMPLE_RATE } from '@talkpath/radio-port';
import type { Spectrum } from './jobs';

const BINS = 512;
const FLOOR_DB = -160;
const OCCUPIED_SHARE = 0.99;

/** Blackman-Harris, whose side lobes are 92 dB down. */
const WINDOW = Float32Array.from({ length: BINS }, (_, at) => {
  const angle = (2 * Math.PI * at) / BINS;
  return 0.35875 - 0.48829 * Math.cos(angle) + 0.14128 * Math.cos(2 * angle) - 0.01168 * Math.cos(3 * angle);
});
const sum = (values: Float32Array | Float64Array) => [...values].reduce((total, value) => total + value, 0);
/** What a full-scale carrier puts in its own bin, and in all the bins together. */
const CARRIER_PEAK = sum(WINDOW) ** 2;
const CARRIER_TOTAL = BINS * sum(WINDOW.map((weight) => weight * weight));

const inDb = (ratio: number) => Math.round(10 * Math.max(FLOOR_DB, 10 * Math.log10(ratio))) / 10;

/** The mean of windows that overlap by half. `undefined` if there are too few samples for one. */
export function spectrumOf(iq: Float32Array): Spectrum | undefined {
  const windows = Math.floor(iq.length / BINS) - 1;
  if (windows < 1) return undefined;
  const power = new Float64Array(BINS);
  for (let window = 0; window < windows; window++) {
    const bins = fft(
      iq.subarray(window * BINS, (window + 2) * BINS).map((value, at) => value * WINDOW[at >> 1]),
    );
    for (let bin = 0; bin < BINS; bin++)
      power[(bin + BINS / 2) % BINS] += (bins[2 * bin] ** 2 + bins[2 * bin + 1] ** 2) / windows;
  }
  const total = sum(power);
  const tail = (total * (1 - OCCUPIED_SHARE)) / 2;
  return {
    levelsDb: Array.from(power, (value) => inDb(value / CARRIER_PEAK)),
    spanHz: CHANNEL_SAMPLE_RATE,
    powerDb: inDb(total / CARRIER_TOTAL),
    occupiedHz:
      total > 0
        ? Math.round(((binBelow(power, total - tail) - binBelow(power, tail)) * CHANNEL_SAMPLE_RATE) / BINS)
        : 0,
  };
}

/** The place, between bins too, below which there is this much power. */
function binBelow(power: Float64Array, wanted: number): number {
  let bin = 0;
  while (bin < BINS - 1 && wanted > power[bin]) wanted -= power[bin++];
  return bin + wanted / power[bin];
}
