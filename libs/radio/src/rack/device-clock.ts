import { BLOCK_MS, BLOCK_SAMPLES } from '@talkpath/radio-port';

export const SAMPLES_PER_MS = BLOCK_SAMPLES / BLOCK_MS;
const WINDOW_BLOCKS = 100;
/** A smaller error than this is steered out, and a larger one is jumped. */
const JUMP_MS = 4;
/** Steering takes 5 s, at up to 500 ppm. Crystals are within 100. */
const STEERING_BLOCKS = 500;
const MOST_STEERING = 500e-6 * BLOCK_SAMPLES;

/** Finds when a stream began on the host's clock. Blocks are often late and never early, so the earliest tells. */
export class Arrivals {
  private older = Infinity;
  private newer = Infinity;
  private count = 0;

  get originMs(): number {
    return Math.min(this.older, this.newer);
  }

  get settled(): boolean {
    return this.count > WINDOW_BLOCKS;
  }

  add(block: number, hostMs: number): void {
    if (++this.count % WINDOW_BLOCKS === 0) [this.older, this.newer] = [this.newer, Infinity];
    this.newer = Math.min(this.newer, hostMs - (block + 1) * BLOCK_MS);
  }
}

/** The oscillator of one radio, or of several that share one, against the site's sample clock. */
export class DeviceClock {
  readonly arrivals = new Arrivals();
  /** Its position less the site's, in samples. */
  offset = 0;

  /** Positions count from `firstBlock`, since a time of day leaves a double no room for parts of a sample. */
  constructor(
    readonly name: string | undefined,
    readonly firstBlock: number,
  ) {}

  /** When the site's sample 0 was on the host's clock, if this clock is right. */
  get siteOriginMs(): number {
    return this.arrivals.originMs + this.offset / SAMPLES_PER_MS;
  }

  /** Call once a block, for a clock that does not lead. Returns whether it slipped after having settled. */
  follow(siteOriginMs: number): boolean {
    const error = (siteOriginMs - this.siteOriginMs) * SAMPLES_PER_MS;
    const { settled } = this.arrivals;
    const jump = Math.abs(error) > (settled ? JUMP_MS : JUMP_MS / 8) * SAMPLES_PER_MS;
    this.offset += jump ? error : Math.max(-MOST_STEERING, Math.min(MOST_STEERING, error / STEERING_BLOCKS));
    return jump && settled;
  }
}
