import type { Direction } from '@talkpath/nxdn-core';
import type { Reception } from '@talkpath/radio-port';
import type { MeasureJob, RecordJob, Waveform } from './jobs';

/** A block from one receiver, or from the transmitter, whose `receiver` is empty. */
export type Signal = Reception & { direction: Direction };

/** A stretch of a channel's signals, copied out of the real-time thread for one job. */
export interface Capture {
  id: number;
  job: MeasureJob | RecordJob;
  waveforms: Waveform[];
  /** The signals of each block. */
  blocks: Signal[][];
  /** It completes a recording. */
  last: boolean;
}

export function joined(parts: Float32Array[]): Float32Array {
  const whole = new Float32Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Empty for a radio that has its own modem. */
export const samplesIn = (reception: Reception): Float32Array =>
  reception.kind === 'iq' ? reception.iq : reception.kind === 'audio' ? reception.audio : new Float32Array();
