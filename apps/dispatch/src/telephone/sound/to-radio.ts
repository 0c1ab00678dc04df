import { type BitRate, FRAME_TIMING } from '@talkpath/nxdn-core';
import { Framer, type MediaContent, type MediaFrame } from '@talkpath/nxdn-site';
import type { TelephoneCall, TelephoneTrunk } from '@talkpath/site-link';
import { type CallLeg, TELEPHONE_UNIT } from '@talkpath/trunking';
import { keyFrame, silenceFrames, toneFrames } from '@talkpath/vocoder';
import { type Coders, FrameQueue } from './coders';
import { frameOf, keyTone } from './tones';
import { VoiceSwitch } from './voice-switch';

/** Speech waits this long after a grant, so that the relays and the sites have heard of it too. */
const LEAD_MS = 100;
const ASK_AGAIN_MS = 1_000;
const KEY_FRAMES = 6;
const KEY_GAP_FRAMES = 4;
export const BEEP_FRAMES = 10;

export interface Air {
  trunk: Pick<TelephoneTrunk, 'request' | 'talk'>;
  bitRate: BitRate;
  send(frame: MediaFrame): void;
}

/** Transmits what the telephone says and keys. In a group, its voice takes the floor when nobody has it. */
export class ToRadio {
  private readonly queue = new FrameQueue<Uint8Array>();
  private readonly voice: VoiceSwitch;
  private readonly toGroup: boolean;
  /** A tone takes the place of this many more frames of speech. */
  private toneFrames = 0;
  private askAtMs = 0;
  private sending: { framer: Framer; transmission: number; sequence: number; dueAtMs: number } | undefined;

  constructor(
    private readonly call: TelephoneCall,
    private readonly leg: CallLeg,
    private readonly coders: Coders,
    private readonly air: Air,
  ) {
    this.toGroup = leg.callee === undefined;
    this.voice = new VoiceSwitch(this.toGroup ? 'group' : 'radio');
  }

  /** `echoing`: the radios are being played to the telephone, and may come back from it. */
  hear(samples: Int16Array, echoing: boolean): void {
    if (this.toneFrames > 0) this.toneFrames--;
    else if (this.toGroup && (this.yields || echoing)) this.voice.shut();
    else for (const frame of this.voice.pass(samples)) this.encode(frame);
  }

  key(key: string): void {
    const { codec } = this.coders;
    // Keys that come faster than they can be sounded would put off the speech without end.
    if (this.toneFrames > 8 * (KEY_FRAMES + KEY_GAP_FRAMES)) return;
    for (let frame = 0; frame < KEY_FRAMES; frame++)
      if (codec === 'half-rate') this.queue.push(keyFrame(key));
      else this.encode(frameOf(keyTone(key), frame));
    this.toneFrames += KEY_FRAMES;
    this.insert(silenceFrames(codec, KEY_GAP_FRAMES));
  }

  beep(): void {
    this.insert(toneFrames(this.coders.codec, BEEP_FRAMES));
  }

  tick(nowMs: number): void {
    const { call, air, queue } = this;
    const hasFloor = !this.toGroup || call.holder === TELEPHONE_UNIT;
    if (this.sending && !hasFloor) this.stop();
    if (this.yields) queue.ready.length = 0;
    else if (this.sending) this.transmit(nowMs);
    else if (queue.empty) return void (this.toGroup && hasFloor && air.trunk.talk(call, false));
    else if (hasFloor) this.begin(nowMs);
    else if (nowMs >= this.askAtMs) {
      this.askAtMs = nowMs + ASK_AGAIN_MS;
      air.trunk.request(call);
    }
  }

  private get yields(): boolean {
    return (this.call.holder ?? TELEPHONE_UNIT) !== TELEPHONE_UNIT;
  }

  private insert(frames: Uint8Array[]): void {
    for (const frame of frames) this.queue.push(frame);
    this.toneFrames += frames.length;
  }

  private encode(samples: Int16Array): void {
    const { encoder, codec } = this.coders;
    this.queue.push(encoder.encode(samples).catch(() => silenceFrames(codec, 1)[0]));
  }

  private begin(nowMs: number): void {
    const { leg, call, air } = this;
    const radio = leg.callee === TELEPHONE_UNIT ? leg.unit : leg.callee;
    const request = { ...leg, unit: TELEPHONE_UNIT, callee: radio, group: call.request.group };
    this.askAtMs = 0;
    this.sending = {
      framer: new Framer(request, air.bitRate),
      // The sites remember recent numbers.
      transmission: Math.floor(nowMs) % 2 ** 32,
      sequence: 0,
      dueAtMs: nowMs + (this.toGroup ? LEAD_MS : 0),
    };
    air.trunk.talk(call, true);
  }

  private transmit(nowMs: number): void {
    const { frameMs } = FRAME_TIMING[this.coders.codec === 'full-rate' ? 9600 : this.air.bitRate];
    const finished = !this.voice.open && this.toneFrames === 0;
    while (this.sending && nowMs >= this.sending.dueAtMs) {
      const { framer, sequence } = this.sending;
      this.sending.dueAtMs += frameMs;
      if (sequence === 0) this.send(framer.opening());
      else if (finished && this.queue.empty) this.stop();
      else this.send(framer.next(this.queue.ready, finished));
    }
  }

  private stop(): void {
    if (this.sending?.sequence) this.send(this.sending.framer.closing(), true);
    this.sending = undefined;
    this.air.trunk.talk(this.call, false);
  }

  private send(content: MediaContent, last = false): void {
    if (!this.sending) return;
    const { transmission } = this.sending;
    const sequence = this.sending.sequence++;
    this.air.send({ callId: this.leg.callId, talker: TELEPHONE_UNIT, transmission, sequence, last, content });
  }
}
