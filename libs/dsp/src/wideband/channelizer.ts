import { BLOCK_MS, BLOCK_SAMPLES } from '@talkpath/radio-port';
import { twiddlesOf } from '../filters/fourier';
import { openWorkspace } from '../kernels/workspace';
import {
  checkBlock,
  checkWideband,
  OVERLAP,
  REACH_BINS,
  responseOf,
  Tuning,
  WIDEBAND_DELAY_MS,
  type WidebandOptions,
  WINDOW,
  windowAt,
} from './band';

/** Splits a wideband stream of IQ into channels at 24 kHz, a block at a time, with a gain of 1. */
export class Channelizer {
  readonly delayMs = WIDEBAND_DELAY_MS;
  /** Of the wideband stream. */
  readonly blockSamples: number;
  private readonly size: number;
  private readonly twiddles: Float32Array;
  private readonly response: Float32Array;
  private readonly overlap: Float32Array;
  private readonly channels: { tuning: Tuning; iq: Float32Array }[] = [];
  private readonly output = new Map<number, Float32Array>();

  constructor(options: WidebandOptions) {
    checkWideband(options);
    this.blockSamples = (options.sampleRate * BLOCK_MS) / 1000;
    this.size = windowAt(options.sampleRate);
    this.twiddles = twiddlesOf(this.size);
    this.response = responseOf(1 / this.size);
    this.overlap = new Float32Array(2 * (this.size - this.blockSamples));
    for (const [channel, offsetHz] of options.offsetsHz) {
      const iq = new Float32Array(2 * BLOCK_SAMPLES);
      this.channels.push({ tuning: new Tuning(offsetHz), iq });
      this.output.set(channel, iq);
    }
  }

  /** Takes one block of interleaved IQ, and gives each channel's. The result is good until the next call. */
  push(wideband: Float32Array): ReadonlyMap<number, Float32Array> {
    checkBlock(wideband, this.blockSamples);
    const { size, overlap } = this;
    const space = openWorkspace();
    const { kernels, floats } = space;
    const window = space.reserve(8 * size);
    floats.set(overlap, window >> 2);
    floats.set(wideband, (window >> 2) + overlap.length);
    overlap.set(wideband.subarray(wideband.length - overlap.length));
    const spectrum = kernels.fft(window, space.reserve(8 * size), size, space.table(this.twiddles));

    const response = space.table(this.response);
    const twiddles = space.table(twiddlesOf(WINDOW));
    const bins = space.reserve(8 * WINDOW);
    const spare = space.reserve(8 * WINDOW);
    for (const { tuning, iq } of this.channels) {
      space.zero(bins, 2 * WINDOW);
      kernels.moveBins(spectrum, size, tuning.bin, bins, WINDOW, 0, response, REACH_BINS);
      const block = kernels.fft(bins, spare, WINDOW, twiddles) + 8 * OVERLAP;
      kernels.mix(block, BLOCK_SAMPLES, -tuning.turns, -tuning.step);
      iq.set(space.floatsAt(block, iq.length));
      tuning.nextBlock();
    }
    return this.output;
  }
}
