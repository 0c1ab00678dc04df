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

/** The sum of all the carriers' amplitudes. The rest is for the filter's overshoot: 18% at a reversal of phase. */
const PEAK = 0.8;

interface Channel {
  channel: number;
  tuning: Tuning;
  window: Float32Array;
  /** The end of the last block has yet to leave the filter. */
  ringing: boolean;
}

/** Joins channels at 24 kHz into a wideband stream of IQ, a block at a time. */
export class Combiner {
  readonly delayMs = WIDEBAND_DELAY_MS;
  /** Of the wideband stream. */
  readonly blockSamples: number;
  /** The same for every channel, however many are keyed. Carriers of amplitude 1 never add up to more than 1. */
  readonly gain: number;
  private readonly size: number;
  private readonly twiddles: Float32Array;
  private readonly response: Float32Array;
  private readonly channels: Channel[];
  private readonly output: Float32Array;

  constructor(options: WidebandOptions) {
    checkWideband(options);
    this.blockSamples = (options.sampleRate * BLOCK_MS) / 1000;
    this.gain = PEAK / Math.max(1, options.offsetsHz.size);
    this.size = windowAt(options.sampleRate);
    this.twiddles = twiddlesOf(this.size);
    this.response = responseOf(this.gain / WINDOW);
    this.output = new Float32Array(2 * this.blockSamples);
    this.channels = Array.from(options.offsetsHz, ([channel, offsetHz]) => ({
      channel,
      tuning: new Tuning(offsetHz),
      window: new Float32Array(2 * WINDOW),
      ringing: false,
    }));
  }

  /**
   * Takes a block of interleaved IQ for each channel that is keyed, and ignores channels that it was not set up for.
   * The result is good until the next call.
   */
  push(blocks: ReadonlyMap<number, Float32Array>): Float32Array {
    const { size, output } = this;
    const space = openWorkspace();
    const { kernels, floats } = space;
    const response = space.table(this.response);
    const twiddles = space.table(twiddlesOf(WINDOW));
    const samples = space.reserve(8 * WINDOW);
    const spare = space.reserve(8 * WINDOW);
    const spectrum = space.reserve(8 * size);
    let silent = true;
    for (const entry of this.channels) {
      const { tuning, window } = entry;
      const block = blocks.get(entry.channel);
      tuning.nextBlock();
      if (block) checkBlock(block, BLOCK_SAMPLES);
      else if (!entry.ringing) continue;
      entry.ringing = block !== undefined;
      window.copyWithin(0, 2 * BLOCK_SAMPLES);
      if (block) window.set(block, 2 * OVERLAP);
      else window.fill(0, 2 * OVERLAP);

      if (silent) space.zero(spectrum, 2 * size);
      silent = false;
      floats.set(window, samples >> 2);
      kernels.mix(samples, WINDOW, tuning.turns, tuning.step);
      const bins = kernels.fft(samples, spare, WINDOW, twiddles);
      kernels.moveBins(bins, WINDOW, 0, spectrum, size, tuning.bin, response, REACH_BINS);
    }
    if (silent) return output.fill(0);
    const window = kernels.fft(spectrum, space.reserve(8 * size), size, space.table(this.twiddles));
    output.set(space.floatsAt(window + 8 * (size - this.blockSamples), output.length));
    return output;
  }
}
