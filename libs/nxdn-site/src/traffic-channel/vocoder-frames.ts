import type { VoiceHalf } from '@talkpath/nxdn-core';
import type { CallLeg } from '@talkpath/trunking';

const HALF_RATE_OCTETS = 9;

/** The speech in a frame's halves, 20 ms at a time. A half that holds signalling has none. */
export const vocoderFramesOf = (halves: readonly VoiceHalf[], codec: CallLeg['codec']): Uint8Array[] =>
  halves.flatMap(({ kind, octets }) => {
    if (kind !== 'vch') return [];
    return codec === 'full-rate'
      ? [octets]
      : [octets.slice(0, HALF_RATE_OCTETS), octets.slice(HALF_RATE_OCTETS)];
  });
