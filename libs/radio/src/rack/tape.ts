import { PolyphaseFilter, sharedDesign, sinc } from '@talkpath/dsp';
import { BLOCK_SAMPLES } from '@talkpath/radio-port';

/** How far either side of a position the interpolator reads. */
export const REACH = 8;

/** Interpolates, and passes what is below `cutoff` sample rates. */
export const interpolator = sharedDesign((channels: number, cutoff: number, reach: number) => {
  const window = (angle: number) => 0.42 + 0.5 * Math.cos(angle) + 0.08 * Math.cos(2 * angle);
  const impulse = (time: number) => 2 * cutoff * sinc(2 * cutoff * time) * window((Math.PI * time) / reach);
  return new PolyphaseFilter({ impulse, reach, phases: 512, channels: channels === 2 ? 2 : 1 });
});

/** The last block that must have been recorded before the block that ends at this position can be played. */
export const lastBlockFor = (end: number): number =>
  end % BLOCK_SAMPLES === 0 ? end / BLOCK_SAMPLES - 1 : Math.floor((end + REACH) / BLOCK_SAMPLES);

/** The last few blocks of one signal. They can be played from any position, between samples too. */
export class Tape {
  private readonly slots: { block: number; values: Float32Array }[];
  private readonly stretch: Float32Array;
  private readonly output: Float32Array;
  private playedTo = NaN;

  /** `width` is 2 for interleaved IQ. */
  constructor(
    readonly width: 1 | 2,
    blocks: number,
  ) {
    this.output = new Float32Array(width * BLOCK_SAMPLES);
    this.stretch = new Float32Array(width * (BLOCK_SAMPLES + 4 * REACH));
    this.slots = Array.from({ length: blocks }, () => ({ block: NaN, values: this.output.slice() }));
  }

  record(block: number, values: Float32Array): void {
    const slot = this.slotOf(block);
    slot.block = block;
    slot.values.set(values);
  }

  /** The block's worth that ends at a position, good until the next call. `undefined` if none of it was recorded. */
  play(end: number): Float32Array | undefined {
    // Under drift, each block is stretched a little to join the last.
    const start = Math.abs(end - BLOCK_SAMPLES - this.playedTo) < 1 ? this.playedTo : end - BLOCK_SAMPLES;
    this.playedTo = end;
    if (end % BLOCK_SAMPLES === 0) return this.find(end / BLOCK_SAMPLES - 1);
    if (![start, end].some((position) => this.find(Math.floor(position / BLOCK_SAMPLES)))) return undefined;
    const step = (end - start) / BLOCK_SAMPLES;
    return interpolator(this.width, 0.5, REACH).sample(this, start, step, this.output);
  }

  /** What was not recorded reads as silence. */
  read(from: number, to: number): Float32Array {
    const { width } = this;
    const stretch = this.stretch.subarray(0, width * (to - from)).fill(0);
    for (let block = Math.floor(from / BLOCK_SAMPLES); block * BLOCK_SAMPLES < to; block++) {
      const head = block * BLOCK_SAMPLES;
      const first = Math.max(from, head);
      const part = this.find(block)?.subarray(width * (first - head), width * (to - head));
      if (part) stretch.set(part, width * (first - from));
    }
    return stretch;
  }

  private find(block: number): Float32Array | undefined {
    const slot = this.slotOf(block);
    return slot.block === block ? slot.values : undefined;
  }

  private slotOf(block: number) {
    const { length } = this.slots;
    return this.slots[((block % length) + length) % length];
  }
}
