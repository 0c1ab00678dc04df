import { ModeScanner } from '@talkpath/dsp';
import { NXDN_MODES, type BitRate, type ReceivedFrame as NxdnFrame } from '@talkpath/nxdn-core';
import { P25_MODE, type ReceivedFrame as P25Frame } from '@talkpath/p25-core';
import { RecordingReader } from './recording-reader';

export interface RecordedVoice {
  bitRate: BitRate;
  /** 18 octets of coded speech for each half frame that held any, in order. */
  halves: Uint8Array[];
}

/** The speech in a WAV recording of NXDN or P25, still in the vocoder's code. */
export function readVoice(path: string): RecordedVoice {
  const reader = new RecordingReader(path);
  const halves: Uint8Array[] = [];
  let bitRate: BitRate | undefined;
  const keep = (received: NxdnFrame | P25Frame) => {
    if ('statuses' in received) {
      // A P25 voice frame is as long as an EFR half.
      if ('voice' in received.frame && (bitRate ??= 9600) === 9600) halves.push(...received.frame.voice);
      return;
    }
    if (received.frame.kind !== 'voice') return;
    for (const half of received.frame.halves) {
      if (half.kind === 'vch' && received.bitRate === (bitRate ??= received.bitRate))
        halves.push(half.octets);
    }
  };
  try {
    const { sampleRate, channels } = reader.format;
    const scanner = new ModeScanner<NxdnFrame | P25Frame>(
      { sampleRate, input: channels === 2 ? 'iq' : 'discriminator' },
      [...NXDN_MODES, P25_MODE],
    );
    for (let samples = reader.read(); samples; samples = reader.read()) scanner.push(samples).forEach(keep);
    scanner.flush().forEach(keep);
  } finally {
    reader.close();
  }
  if (bitRate === undefined) throw new Error(`${reader.name} holds no NXDN or P25 speech`);
  return { bitRate, halves };
}
