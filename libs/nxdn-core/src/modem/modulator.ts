import { FskModulator } from '@talkpath/dsp';
import type { BitRate } from '../frames/frame';
import { waveformOf } from './waveform';

export interface ModulatorOptions {
  bitRate: BitRate;
  sampleRate: number;
}

/** An NXDN transmitter (TS 1-A §3). */
export class Modulator extends FskModulator {
  constructor({ bitRate, sampleRate }: ModulatorOptions) {
    super(waveformOf(bitRate), sampleRate);
  }
}
