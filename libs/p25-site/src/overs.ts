/** An over is one press of the button, on its way to the transmitter. */
import { EFR_SILENCE } from '@talkpath/nxdn-core';
import {
  encodeEncryptionSync,
  encodeHeader,
  encodeLinkControl,
  type Frame,
  VOICE_FRAMES,
} from '@talkpath/p25-core';
import type { UserWord } from './id-map';

/** Four seconds of speech. */
const MAX_VOICE_FRAMES = 200;
const MAX_FRAMES = Math.ceil(MAX_VOICE_FRAMES / VOICE_FRAMES);

export interface Over {
  emergency: boolean;
  /** The word for its terminator. */
  user: Uint8Array | undefined;
  /** No more will be added. */
  ended: boolean;
  /** `undefined` if there is nothing to send yet or, once it has ended, nothing more. */
  next(): Frame | undefined;
}

/** The frames of a radio on the channel, repeated as they come. */
export class RepeatedOver implements Over {
  emergency = false;
  user: Uint8Array | undefined;
  ended = false;
  private readonly frames: Frame[] = [];

  push(frame: Frame): void {
    if (this.frames.push(frame) > MAX_FRAMES) this.frames.shift();
  }

  next(): Frame | undefined {
    return this.frames.shift();
  }
}

/** Full-rate speech, made into a header and then LDU1 and LDU2 in turn. */
export class SpokenOver implements Over {
  readonly emergency: boolean;
  readonly user: Uint8Array;
  ended = false;
  private speech: Uint8Array[] = [];
  private sent = 0;

  constructor(
    private readonly nac: number,
    private readonly word: UserWord,
  ) {
    this.emergency = word.emergency ?? false;
    this.user = encodeLinkControl(word);
  }

  push(frames: Uint8Array[]): void {
    this.speech = [...this.speech, ...frames].slice(-MAX_VOICE_FRAMES);
  }

  next(): Frame | undefined {
    const { nac, word, speech } = this;
    // The header goes out only when an LDU is ready, and its 82 ms then cover the unevenness of the supply.
    if (this.ended ? speech.length === 0 : this.sent === 0 && speech.length < VOICE_FRAMES) return undefined;
    if (this.sent++ === 0)
      return { nac, unit: 'HDU', block: encodeHeader({ group: 'group' in word ? word.group : 0 }) };
    const voice = Array.from({ length: VOICE_FRAMES }, (_, at) => speech.shift() ?? EFR_SILENCE[at % 2]);
    return this.sent % 2 === 0
      ? { nac, unit: 'LDU1', block: this.user, voice }
      : { nac, unit: 'LDU2', block: encodeEncryptionSync(), voice };
  }
}
