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
  type VoiceHalf,
} from '@talkpath/nxdn-core';
import { headOf, type MediaContent, repeatable, voiceMode } from '@talkpath/nxdn-site';
import type { CallRequest } from '@talkpath/trunking';

/** One half-rate vocoder frame, which is 20 ms. */
export const AMBE_OCTETS = 9;
/** Each site puts in its own RAN. */
const SENDER = { rfChannel: 'RTCH', direction: 'inbound', ran: 0 } as const;

/** Makes the frames that a radio would for one press: VCALL, speech under SACCH superframes, TX_REL (TS 1-A §4.3.2.2). */
export class Framer {
  private readonly fullRate: boolean;
  private readonly head;
  private readonly vcall: MessageInit;
  private readonly sacchs: Sacch[];
  private count = 0;

  constructor(
    request: CallRequest,
    private readonly bitRate: BitRate,
  ) {
    this.fullRate = request.codec === 'full-rate';
    this.head = headOf(request);
    this.vcall = { type: 'VCALL', ...this.head, mode: voiceMode(bitRate, request.codec) };
    this.sacchs = splitSacch(encodeMessage(this.vcall, { link: 'traffic-inbound' }), SENDER.ran);
  }

  opening(): MediaContent {
    return repeatable(signallingFrame(SENDER, this.vcall));
  }

  /** Takes what it needs from `waiting`. Speech that is short of a frame waits for the rest, unless it is the `last`. */
  next(waiting: Uint8Array[], last: boolean): MediaContent {
    const { fullRate } = this;
    const frame = this.count++;
    const sacch = this.sacchs[frame % this.sacchs.length];
    const content = { type: 'voice', sacchMode: 'superframe', sacch } as const;
    // At 9600 bps, half-rate speech fills only every other frame.
    if (!fullRate && this.bitRate === 9600 && frame % 2 === 1) {
      const filler = facch1(this.vcall, SENDER.direction);
      return { ...content, halves: [filler, filler] };
    }
    const room = fullRate ? 2 : 4;
    const spoken = last || waiting.length >= room ? waiting.splice(0, room) : [];
    const half = (at: number): VoiceHalf => ({
      kind: 'vch',
      octets: fullRate
        ? (spoken.at(at) ?? EFR_SILENCE[at])
        : Uint8Array.of(...(spoken.at(2 * at) ?? EHR_SILENCE), ...(spoken.at(2 * at + 1) ?? EHR_SILENCE)),
    });
    return { ...content, halves: [half(0), half(1)] };
  }

  closing(): MediaContent {
    return repeatable(signallingFrame(SENDER, { type: 'TX_REL', ...this.head }));
  }
}
