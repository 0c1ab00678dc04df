import {
  ALL_GROUPS,
  encodeFrame,
  encodeLinkControl,
  encodeTsbk,
  type Frame,
  frameMsOf,
  messagesOf,
  Modulator,
  VOICE_FRAMES,
} from '@talkpath/p25-core';
import { SpokenOver, type UserWord } from '@talkpath/p25-site';
import type { Notify } from '../radio/events';
import type { P25Crowd } from './schema';

export interface P25Press {
  voice: Uint8Array[];
  to?: number;
  emergency?: boolean;
}

/** A conventional P25 radio. It transmits whether or not the channel is busy, and hears nothing meanwhile. */
export class P25Radio {
  readonly modulator: Modulator;
  private sentUntilMs = 0;
  /** Whom it is listening to. */
  private talker: number | undefined;
  private inCall = false;

  constructor(
    readonly settings: P25Crowd['radios'][number] & { nac: number },
    sampleRate: number,
    private readonly notify: Notify,
  ) {
    this.modulator = new Modulator({ sampleRate });
  }

  press({ voice, to, emergency }: P25Press, nowMs: number): void {
    const { id: source, group, nac, ciphered: encrypted } = this.settings;
    const options = { source, emergency, encrypted };
    const word: UserWord = to
      ? { type: 'LC_UU_V_CH_USR', ...options, target: to }
      : { type: 'LC_GRP_V_CH_USR', ...options, group };
    const over = new SpokenOver(nac, word);
    for (let at = 0; !over.ended; at += VOICE_FRAMES) {
      over.push(voice.slice(at, at + VOICE_FRAMES));
      over.ended = at + VOICE_FRAMES >= voice.length;
      // The first turn gives the header as well.
      for (const frame of at === 0 ? [over.next(), over.next()] : [over.next()])
        if (frame) this.send(frame, nowMs);
    }
    this.send({ nac, unit: 'TDU' }, nowMs);
    for (const octets of voice) this.notify({ type: 'voice-sent', octets });
    this.inCall = true;
  }

  hangUp(nowMs: number): void {
    const { id: unit, nac } = this.settings;
    this.send({ nac, unit: 'TDULC', block: encodeLinkControl({ type: 'LC_CALL_TRM_CAN', unit }) }, nowMs);
  }

  alarm(nowMs: number): void {
    const { id: source, group, nac } = this.settings;
    this.send({ nac, unit: 'TSDU', blocks: [encodeTsbk({ type: 'EMRG_ALRM_REQ', group, source })] }, nowMs);
  }

  hear(frame: Frame, startMs: number): void {
    const { id, group, nac } = this.settings;
    if (frame.nac !== nac || startMs < this.sentUntilMs) return;
    const [message] = messagesOf(frame, 'outbound');
    if (message?.type === 'ACK_RSP_FNE' && message.target === id)
      this.notify({ type: 'display', text: 'alarm acknowledged' });
    if (!('voice' in frame)) {
      this.talker = undefined;
      if (message?.type !== 'LC_CALL_TRM_CAN' || !this.inCall) return;
      this.inCall = false;
      return this.notify({ type: 'display', text: 'call ended' });
    }
    if (message?.type === 'LC_GRP_V_CH_USR' || message?.type === 'LC_UU_V_CH_USR') {
      const { source, emergency, encrypted } = message;
      const wanted = 'group' in message ? [group, ALL_GROUPS].includes(message.group) : message.target === id;
      const talker = wanted && source !== id && encrypted === this.settings.ciphered ? source : undefined;
      if (talker !== undefined && talker !== this.talker) {
        this.notify({ type: 'display', text: `${emergency ? 'emergency' : 'call'} from ${source}` });
        this.inCall = true;
      }
      this.talker = talker;
    }
    if (this.talker !== undefined)
      for (const octets of frame.voice) this.notify({ type: 'voice-heard', octets });
  }

  private send(frame: Frame, nowMs: number): void {
    const startMs = Math.max(this.sentUntilMs, nowMs + Modulator.LOOKAHEAD_MS);
    this.modulator.send(encodeFrame(frame, 'direct'), startMs);
    this.sentUntilMs = startMs + frameMsOf(frame);
  }
}
