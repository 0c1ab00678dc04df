import { BLOCK_MS, BLOCK_SAMPLES, CHANNEL_SAMPLE_RATE } from '@talkpath/radio-port';
import { sharedDesign, sinc } from '../filters/design';
import { isFftSize } from '../filters/fourier';

// Both directions are fast convolution, by overlap and save. A window of one block and a quarter is transformed, each
// channel's bins are filtered and moved, and the result is transformed back at the other rate. That shifts a channel
// by a whole number of bins, and a mixer at the channel's own rate does the rest.

export interface WidebandOptions {
  sampleRate: number;
  /** Each channel's distance from the centre of the stream, by channel number. */
  offsetsHz: ReadonlyMap<number, number>;
}

/** The filter is as long as the overlap. */
const OVERLAP_MS = BLOCK_MS / 4;
const BIN_HZ = 1000 / (BLOCK_MS + OVERLAP_MS);
/** The filter is flat to 6 kHz, 6 dB down at the cut-off, and 100 dB down from the edge on. */
const CUTOFF_HZ = 7500;
const EDGE_HZ = 9200;
const HALF_CHANNEL_HZ = 6250;
const [LEAST_RATE, MOST_RATE] = [48_000, 10e6];

/** Of a `Channelizer`, and of a `Combiner`, at every rate. */
export const WIDEBAND_DELAY_MS = OVERLAP_MS / 2;
/** The samples in a channel's window, and those of them that came before the block. */
export const WINDOW = CHANNEL_SAMPLE_RATE / BIN_HZ;
export const OVERLAP = WINDOW - BLOCK_SAMPLES;
export const REACH_BINS = EDGE_HZ / BIN_HZ;

/** Throws unless a `Channelizer` and a `Combiner` can work with these settings. */
export function checkWideband({ sampleRate, offsetsHz }: WidebandOptions): void {
  // A block and a window must both be whole samples.
  if (sampleRate < LEAST_RATE || sampleRate > MOST_RATE || !isFftSize((sampleRate * OVERLAP_MS) / 1000)) {
    throw new RangeError(
      `A wideband stream cannot run at ${sampleRate} Hz. Its rate must be from 48 kHz to 10 MHz, and 400 Hz times ` +
        'a product of 2, 3 and 5, such as 96000, 240000, 480000, 960000, 1000000, 2048000 or 2400000',
    );
  }
  for (const [channel, offsetHz] of offsetsHz) {
    if (Math.abs(offsetHz) + HALF_CHANNEL_HZ <= sampleRate / 2) continue;
    throw new RangeError(
      `Channel ${channel} is ${offsetHz} Hz from the centre, but a stream at ${sampleRate} Hz ` +
        `holds only channels within ${sampleRate / 2 - HALF_CHANNEL_HZ} Hz`,
    );
  }
}

export const windowAt = (sampleRate: number): number => sampleRate / BIN_HZ;

/** A sinc under a Blackman-Harris window, with its delay: one complex number for each bin within reach. */
export const responseOf = sharedDesign((gain: number) => {
  const cutoff = CUTOFF_HZ / CHANNEL_SAMPLE_RATE;
  const half = OVERLAP / 2;
  const taps = Array.from({ length: OVERLAP + 1 }, (_, n) => {
    const angle = (Math.PI * (n - half)) / half;
    const window =
      0.35875 + 0.48829 * Math.cos(angle) + 0.14128 * Math.cos(2 * angle) + 0.01168 * Math.cos(3 * angle);
    return gain * 2 * cutoff * sinc(2 * cutoff * (n - half)) * window;
  });
  return Float32Array.from({ length: 2 * (2 * REACH_BINS + 1) }, (_, i) => {
    const radians = (-2 * Math.PI * ((i >> 1) - REACH_BINS)) / WINDOW;
    return taps.reduce((sum, tap, n) => sum + tap * (i & 1 ? Math.sin : Math.cos)(radians * n), 0);
  });
});

/** Where one channel lies in the stream. */
export class Tuning {
  readonly bin: number;
  /** What the bin leaves over, in turns for each of the channel's samples. */
  readonly step: number;
  /** The carrier's phase at the start of the present window. */
  turns = 0;

  constructor(private readonly offsetHz: number) {
    this.bin = Math.round(offsetHz / BIN_HZ);
    this.step = (offsetHz - this.bin * BIN_HZ) / CHANNEL_SAMPLE_RATE;
  }

  nextBlock(): void {
    this.turns = (this.turns + (this.offsetHz * BLOCK_MS) / 1000) % 1;
  }
}

export function checkBlock(iq: Float32Array, samples: number): void {
  if (iq.length !== 2 * samples)
    throw new RangeError(`A block of ${BLOCK_MS} ms has ${samples} samples, not ${iq.length / 2}`);
}
