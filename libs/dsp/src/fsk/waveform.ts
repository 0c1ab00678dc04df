import { impulseOf, sharedDesign, sinc } from '../filters/design';
import { PolyphaseFilter } from '../filters/polyphase-filter';

/** Dibits 00, 01, 10 and 11, in NXDN and P25 alike. */
export const DIBIT_LEVELS = [1, 3, -1, -3] as const;

/** How far the filters reach either side of a symbol's centre, in symbols. */
export const TRANSMIT_REACH = 8;
export const RECEIVE_REACH = 6;
/** Timing is resolved to this many steps in a symbol. */
export const TIMING_STEPS = 64;

/** A zero-phase filter, against frequency in symbol rates. It passes nothing above `edge`. */
export interface Response {
  magnitude: (frequency: number) => number;
  edge: number;
}

export interface WaveformSpec {
  symbolRate: number;
  /** The deviation of symbol +1. */
  levelHz: number;
  /** Wide enough for a carrier 500 Hz off, and no wider, as noise beyond it makes clicks. */
  channelWidthHz: number;
  transmit: Response;
  receive: Response;
}

/** One kind of four-level FSK. Its filters are designed when they are first needed. */
export class Waveform {
  constructor(readonly spec: WaveformSpec) {}

  /** Against time in symbols. */
  readonly transmitPulse = sharedDesign(() =>
    impulseOf(this.spec.transmit.magnitude, this.spec.transmit.edge, TRANSMIT_REACH),
  );

  /** It also undoes the droop of a discriminator that averages over `aperture` symbols. */
  readonly receivePulse = sharedDesign((aperture: number) => {
    const { magnitude, edge } = this.spec.receive;
    return impulseOf((f) => magnitude(f) / sinc(f * aperture), edge, RECEIVE_REACH);
  });

  readonly pulseShaper = sharedDesign(
    () =>
      new PolyphaseFilter({ impulse: this.transmitPulse(), reach: TRANSMIT_REACH, phases: 240, channels: 1 }),
  );

  readonly receiveFilter = sharedDesign(
    (samplesPerSymbol: number, aperture: number, deemphasisSymbols: number) => {
      const pulse = this.receivePulse(aperture);
      const impulse = (samples: number) => {
        const time = samples / samplesPerSymbol;
        const slope = deemphasisSymbols && (pulse(time + 0.02) - pulse(time - 0.02)) / 0.04;
        return (pulse(time) + deemphasisSymbols * slope) / samplesPerSymbol;
      };
      const phases = Math.ceil(TIMING_STEPS / samplesPerSymbol);
      return new PolyphaseFilter({ impulse, reach: RECEIVE_REACH * samplesPerSymbol, phases, channels: 1 });
    },
  );

  /** The share of its whole phase change that a symbol has made, at a time in symbols from its centre. */
  readonly phasePulse = (time: number): number => {
    const STEPS = 32;
    const pulse = this.transmitPulse();
    let sum = 0;
    for (let i = 0; i < STEPS; i++) sum += pulse((time * (i + 0.5)) / STEPS);
    return 0.5 + (sum * time) / STEPS;
  };
}

export function checkSampleRate(sampleRate: number): void {
  if (!(sampleRate >= 8000 && sampleRate <= 25e6)) {
    throw new RangeError(`The sample rate must be from 8000 Hz to 25 MHz, not ${sampleRate} Hz`);
  }
}
