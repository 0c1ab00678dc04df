import {
  type BitRate,
  EFR_SILENCE,
  EHR_SILENCE,
  encodeMessage,
  facch1,
  type MessageInit,
  type Sacch,
  signallingFrame,
  splitSacch,
  talkerAliasMessages,
  type VoiceHalf,
} from '@talkpath/nxdn-core';
import type { CallRequest } from '@talkpath/trunking';
import { headOf, voiceMode } from '../call-fields';
import type { MediaContent } from '../effects';
import { repeatable } from './frames';

/** Each site puts in its own RAN. */
const SENDER = { rfChannel: 'RTCH', direction: 'inbound', ran: 0 } as const;

/** Makes the frames that a radio would for one press: VCALL, speech under SACCH superframes, TX_REL (TS 1-A §4.3.2.2). */
export class Framer {
  private readonly head;
  private readonly vcall;
  private readonly sacchs: Sacch[];
  private count = 0;

  constructor(request: CallRequest, bitRate: BitRate, alias?: string) {
    this.head = headOf(request);
    this.vcall = { type: 'VCALL', ...this.head, mode: voiceMode(bitRate, request.codec) } as const;
    const slow: MessageInit[] = alias
      ? talkerAliasMessages(alias).flatMap((part) => [this.vcall, part])
      : [this.vcall];
    this.sacchs = slow.flatMap((message) =>
      splitSacch(encodeMessage(message, { link: 'traffic-inbound' }), SENDER.ran),
    );
  }

  /** The vocoder frames that the next frame takes. At 9600 bps, half-rate speech fills only every other frame. */
  get room(): number {
    const { mode } = this.vcall;
    return mode === '9600-EFR' ? 2 : mode === '9600-EHR' && this.count % 2 === 1 ? 0 : 4;
  }

  opening(): MediaContent {
    return repeatable(signallingFrame(SENDER, this.vcall));
  }

  /** Takes what it needs from `waiting`. Speech that is short of a frame waits for the rest, unless it is the `last`. */
  next(waiting: Uint8Array[], last: boolean): MediaContent {
    const { room } = this;
    const spoken = last || waiting.length >= room ? waiting.splice(0, room) : [];
    const half = (at: number): VoiceHalf => {
      if (room === 0) return facch1(this.vcall, SENDER.direction);
      const octets =
        this.vcall.mode === '9600-EFR'
          ? (spoken.at(at) ?? EFR_SILENCE[at])
          : Uint8Array.of(...(spoken.at(2 * at) ?? EHR_SILENCE), ...(spoken.at(2 * at + 1) ?? EHR_SILENCE));
      return { kind: 'vch', octets };
    };
    const sacch = this.sacchs[this.count++ % this.sacchs.length];
    return { type: 'voice', sacchMode: 'superframe', sacch, halves: [half(0), half(1)] };
  }

  closing(): MediaContent {
    return repeatable(signallingFrame(SENDER, { type: 'TX_REL', ...this.head }));
  }
}
