import type { Random } from './random';

const RAYS = 16;
/** The gain is worked out this often in each cycle of the Doppler frequency, and is a straight line between. */
const POINTS_PER_CYCLE = 32;

/** Flat fading of mean power 1, as a moving radio meets it: the sum of equal rays from all round (Clarke's model). */
export class RayleighFading {
  private readonly rays: { phase: number; step: number }[];
  private readonly spacing: number;
  private sample = 0;

  constructor(dopplerHz: number, sampleRate: number, random: Random) {
    this.spacing = Math.ceil(sampleRate / dopplerHz / POINTS_PER_CYCLE);
    this.rays = Array.from({ length: RAYS }, (_, n) => ({
      phase: 2 * Math.PI * random.next(),
      step: ((2 * Math.PI * dopplerHz) / sampleRate) * Math.cos((Math.PI * (n + random.next())) / RAYS),
    }));
  }

  /** Fades the next stretch of interleaved IQ, in place. */
  apply(iq: Float32Array): void {
    let [re, im] = this.gainAt(this.sample);
    for (let at = 0; at < iq.length;) {
      const count = Math.min(this.spacing, (iq.length - at) / 2);
      const [nextRe, nextIm] = this.gainAt((this.sample += count));
      const [slopeRe, slopeIm] = [(nextRe - re) / count, (nextIm - im) / count];
      for (const end = at + 2 * count; at < end; at += 2, re += slopeRe, im += slopeIm) {
        const i = iq[at];
        iq[at] = i * re - iq[at + 1] * im;
        iq[at + 1] = i * im + iq[at + 1] * re;
      }
    }
  }

  private gainAt(sample: number): [number, number] {
    let re = 0;
    let im = 0;
    for (const { phase, step } of this.rays) {
      re += Math.cos(phase + step * sample);
      im += Math.sin(phase + step * sample);
    }
    return [re / Math.sqrt(RAYS), im / Math.sqrt(RAYS)];
  }
}
