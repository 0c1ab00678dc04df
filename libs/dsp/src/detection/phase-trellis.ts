import { openWorkspace } from '../kernels/workspace';

export interface TrellisResult {
  /** For each symbol, the metric of the best path through each level: -3, -1, +1, +3. */
  metrics: Float32Array;
  /** The levels on the best path. */
  levels: Int8Array;
  /** The phase that the best path gained beyond its symbols' due, in turns for each symbol. */
  driftTurns: number;
  /** How well the best path matches the signal: 1 is perfect. */
  coherence: number;
}

/**
 * Sequence detection of four-level continuous-phase FSK, with soft output.
 *
 * A discriminator judges each symbol by itself. But every symbol turns the carrier by a known angle, so the
 * phase that follows a symbol is evidence too. A state here is the last symbol and the carrier's phase, one of
 * 24. A path may slip by one phase in each symbol at a price, which follows the errors of frequency and
 * deviation. No carrier recovery is needed, as every starting phase is tried at once.
 */
export class PhaseTrellis {
  static readonly PHASES = 24;
  static readonly SAMPLES_PER_SYMBOL = 4;
  /** In units of one perfectly matched symbol. */
  static readonly SLIP_COST = 0.06;
  /** For each of four samples and each pair of symbols, the phasor against the phase between the two. */
  readonly waveforms = new Float32Array(4 * 16 * 2);
  /** Added to the signal, in turns for each symbol, so that the lowest level stands still. */
  readonly tiltTurns: number;

  /**
   * @param step the phases by which neighbouring levels differ over a symbol: 24 times the modulation index
   * @param phasePulse the share of its whole turn that a symbol has made, at a time in symbols from its centre
   */
  constructor(
    readonly step: number,
    phasePulse: (time: number) => number,
  ) {
    const turnsPerLevel = step / PhaseTrellis.PHASES / 2;
    this.tiltTurns = 3 * turnsPerLevel;
    for (let sample = 0; sample < 4; sample++) {
      const time = (sample + 0.5) / 4;
      const [leaving, coming] = [phasePulse(time) - 1, phasePulse(time - 1)];
      for (let pair = 0; pair < 16; pair++) {
        const levels = (2 * (pair >> 2) - 3) * leaving + (2 * (pair & 3) - 3) * coming;
        const radians = 2 * Math.PI * (levels * turnsPerLevel + this.tiltTurns * time);
        this.waveforms.set([Math.cos(radians), Math.sin(radians)], 2 * (16 * sample + pair));
      }
    }
  }

  /**
   * @param iq four samples between each two symbol centres, the first 1/8 symbol after the first centre
   * @param offsetTurns the carrier's offset, in turns for each symbol
   * @param allowed for each symbol, bit n set if it may take level 2n - 3
   */
  detect(iq: Float32Array, offsetTurns: number, allowed: Uint8Array): TrellisResult {
    const { PHASES, SLIP_COST } = PhaseTrellis;
    const count = allowed.length;
    const space = openWorkspace();
    const { kernels } = space;
    const samples = space.putFloats(iq);
    kernels.normalise(samples, iq.length / 2, 1 / 4);
    kernels.mix(samples, iq.length / 2, 0, (this.tiltTurns - offsetTurns) / 4);
    const metricsAt = space.reserve(16 * count);
    const phasesAt = space.reserve(count);
    const levelsAt = space.reserve(count);
    kernels.phaseTrellis(
      samples,
      space.table(this.waveforms),
      space.putOctets(allowed),
      count,
      this.step,
      SLIP_COST,
      space.reserve(16 * PHASES * count),
      space.reserve(4 * 32 * count),
      metricsAt,
      phasesAt,
    );
    const slips = kernels.likeliestLevels(metricsAt, phasesAt, count, this.step, levelsAt);

    const metrics = space.floatsAt(metricsAt, 4 * count).slice();
    const levels = space.signedAt(levelsAt, count).slice();
    const coherence = metrics[(levels[0] + 3) / 2] / (count - 1);
    return { metrics, levels, driftTurns: slips / PHASES / (count - 1), coherence };
  }
}
