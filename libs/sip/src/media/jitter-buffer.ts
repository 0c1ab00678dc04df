/** 20 ms. */
export const FRAME_SAMPLES = 160;
/** A second, and a power of two, so that timestamps wrap with it. */
const CAPACITY = 8_192;
/** How long the first packet after a dry spell waits for those behind it. */
const WAIT_FRAMES = 3;
/** With more than this in hand, pauses are shortened. */
const SPARE_SAMPLES = 6 * FRAME_SAMPLES;
const QUIET_PEAK = 500;

/**
 * Turns packets of any length, in any order, into one frame for each 20 ms. When it runs dry it waits, so a late packet
 * delays the speech and is not lost; the delay is won back in the pauses.
 */
export class JitterBuffer {
  /** Frames that had a hole, for a packet that never came. */
  concealed = 0;
  private readonly samples = new Int16Array(CAPACITY);
  private readonly filled = new Uint8Array(CAPACITY);
  private source: number | undefined;
  /** The timestamp of the next sample to play, and how far past it the newest packet ends. */
  private head = 0;
  private depth = 0;
  private waitFrames = 0;
  private last = new Int16Array(FRAME_SAMPLES);

  push(source: number, timestamp: number, samples: Int16Array): void {
    let offset = (timestamp - this.head) | 0;
    const foreign = source !== this.source || offset < -CAPACITY || offset + samples.length > CAPACITY;
    if (foreign || (this.depth === 0 && offset >= 0)) {
      this.filled.fill(0);
      [this.source, this.head, this.depth, this.waitFrames, offset] = [source, timestamp, 0, WAIT_FRAMES, 0];
    }
    for (let at = Math.max(0, -offset); at < samples.length; at++) {
      const place = (timestamp + at) & (CAPACITY - 1);
      this.samples[place] = samples[at];
      this.filled[place] = 1;
    }
    this.depth = Math.max(this.depth, offset + samples.length);
  }

  /** What is missing is the last frame again, at half its level. */
  pull(): Int16Array {
    if (this.waitFrames > 0) this.waitFrames--;
    if (this.waitFrames > 0 || this.depth === 0) return (this.last = this.last.map((sample) => sample / 2));
    const frame = this.read();
    const spare = this.depth > SPARE_SAMPLES && frame.every((sample) => Math.abs(sample) < QUIET_PEAK);
    return spare ? this.read() : frame;
  }

  private read(): Int16Array {
    let whole = true;
    this.last = this.last.map((before, at) => {
      const place = (this.head + at) & (CAPACITY - 1);
      const filled = this.filled[place] === 1;
      this.filled[place] = 0;
      whole &&= filled;
      return filled ? this.samples[place] : before / 2;
    });
    if (!whole) this.concealed++;
    this.head = (this.head + FRAME_SAMPLES) >>> 0;
    this.depth = Math.max(0, this.depth - FRAME_SAMPLES);
    return this.last;
  }
}
