import { ModeScanner, type Mode, type ScanOptions } from '@talkpath/dsp';
import type { BitRate } from '../frames/frame';
import { FRAME_TIMING } from '../frames/timing';
import { Demodulator, type ReceivedFrame } from './demodulator';
import { waveformOf } from './waveform';

export interface ScannerOptions extends ScanOptions {
  /** Try only this rate. */
  bitRate?: BitRate;
}

function modeAt(bitRate: BitRate): Mode<ReceivedFrame> {
  waveformOf(bitRate);
  return {
    overdueMs: 100,
    open: (options) => new Demodulator({ ...options, bitRate }),
    durationMs: () => FRAME_TIMING[bitRate].frameMs,
    isGood: ({ blocks, symbolNoise }) => symbolNoise < 0.4 && blocks.every((block) => block.ok),
    // Failed blocks count most, then corrected bits, then noise.
    faults: ({ blocks, symbolNoise }) =>
      blocks.reduce((sum, { ok, correctedBits }) => sum + (ok ? correctedBits : 1000), symbolNoise),
  };
}

export const NXDN_MODES = [modeAt(4800), modeAt(9600)];

/** A receiver for a recording of NXDN of which nothing else is known. */
export class Scanner extends ModeScanner<ReceivedFrame> {
  constructor(options: ScannerOptions) {
    super(options, options.bitRate ? [modeAt(options.bitRate)] : NXDN_MODES);
  }
}
