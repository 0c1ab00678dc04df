import { type FrontEnd, PhaseTrellis, phaseSteps } from '@talkpath/dsp';

/** Gives a signal's symbols, and the baseband behind them. */
export type View = Pick<FrontEnd, 'symbols' | 'baseband'>;

const { SAMPLES_PER_SYMBOL } = PhaseTrellis;
/** From a symbol's centre back to where a baseband must start for its first sample to be at the symbol's start. */
export const TO_SYMBOL_START = 1 / 2 + 1 / (2 * SAMPLES_PER_SYMBOL);

/**
 * IQ as the angle between each symbol's start and its end, in turns. A discriminator also counts the way round
 * that the phase went, and under simulcast that is often the long way: -135° then reads as +225°.
 */
export class PhaseView implements View {
  /** Angles are within half a turn of this, which should be the carrier's offset. */
  centre = 0;

  constructor(private readonly frontEnd: FrontEnd) {}

  readonly baseband: View['baseband'] = (...stretch) => this.frontEnd.baseband(...stretch);

  symbols(time: number, step: number, output: Float32Array): Float32Array {
    const stride = Math.round(step * SAMPLES_PER_SYMBOL);
    const span = (output.length * stride) / SAMPLES_PER_SYMBOL;
    // The baseband has the nominal pace, so it is the middle that is put in the right place.
    const start = time + (output.length * step - span) / 2 - TO_SYMBOL_START;
    const { iq } = this.baseband(start, Math.ceil(span) + 2, { gain: 1, offset: 0 });
    const steps = phaseSteps(iq, 1 / (2 * Math.PI));
    for (let k = 0, at = 0; k < output.length; k++, at += stride) {
      const turns = steps[at] + steps[at + 1] + steps[at + 2] + steps[at + 3];
      output[k] = turns - Math.round(turns - this.centre);
    }
    return output;
  }
}
