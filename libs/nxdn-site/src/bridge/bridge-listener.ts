import { CALL_CAUSE, MessageReader } from '@talkpath/nxdn-core';
import type { CallLeg } from '@talkpath/trunking';
import type { MediaFrame, Transcoded } from '../effects';
import { frameOf } from '../traffic-channel/frames';
import { vocoderFramesOf } from '../traffic-channel/vocoder-frames';
import { type BridgeNews, type BridgeParts, cancelOf, type Parties } from './parts';
import type { SpeechPipe } from './speech-pipe';

/** Longer than a traffic channel waits for a talker's next frame. */
const DRY_MS = 1_000;
/** Enough for the two superframes in which a VCALL must come. */
const MAX_HELD_FRAMES = 32;
const REMEMBERED = 16;
const SENDER = { rfChannel: 'RTCH', direction: 'outbound', ran: 0 } as const;

/** What a channel is doing: only something higher takes it over. */
export const rankOf = (parties: Pick<Parties, 'emergency'> | undefined) =>
  parties ? 1 + Number(parties.emergency) : 0;

interface Stream {
  key: string;
  leg: CallLeg;
  parties: Parties;
  reader: MessageReader;
  /** Speech that came before a VCALL said whether it is ciphered. */
  held: Uint8Array[];
  pipe?: SpeechPipe;
  announced: boolean;
  heardAtMs: number;
}

const keyOf = (talker: number, transmission: number) => `${talker} ${transmission}`;

/** Picks, from what a site's traffic channels send, the one transmission at a time that a bridged channel carries. */
export class BridgeListener {
  /** The rank of the channel's own talker. */
  localRank = 0;
  /** The last is the one being heard. Those before it are still coming through the vocoders. */
  private streams: Stream[] = [];
  private hearing: Stream | undefined;
  private passedOver: string[] = [];

  constructor(
    private readonly parts: BridgeParts,
    private readonly tell: (news: BridgeNews) => void,
  ) {}

  get rank(): number {
    return rankOf(this.hearing?.parties);
  }

  get idle(): boolean {
    return this.streams.length === 0;
  }

  /** A transmission that must not go to the channel, as one that came from it. */
  passOver(talker: number, transmission: number): void {
    const key = keyOf(talker, transmission);
    if (!this.passedOver.includes(key)) this.passedOver = [...this.passedOver.slice(1 - REMEMBERED), key];
  }

  played(
    leg: CallLeg,
    parties: Parties,
    { talker, transmission, content, last }: MediaFrame,
    nowMs: number,
  ): void {
    const key = keyOf(talker, transmission);
    if (content.type !== 'voice' || this.passedOver.includes(key)) return;
    if (this.hearing?.key !== key) {
      // Within a call, the zone has already settled who talks.
      const rival = this.hearing?.leg.callId === leg.callId ? 0 : this.rank;
      if (last || rankOf(parties) <= Math.max(rival, this.localRank)) return;
      this.stop();
      this.hearing = {
        key,
        leg,
        parties,
        reader: new MessageReader(),
        held: [],
        announced: false,
        heardAtMs: nowMs,
      };
      this.streams.push(this.hearing);
    }
    const stream = this.hearing;
    stream.heardAtMs = nowMs;
    const vcall = stream.reader
      .read(frameOf(content, SENDER))
      .messages.find((message) => message.type === 'VCALL');
    if (vcall && vcall.cipher !== 'none') {
      this.passOver(talker, transmission);
      this.parts.refuse(talker, 'it is ciphered');
      return this.stop();
    }
    if (vcall) stream.pipe ??= this.parts.pipe(leg, 'full-rate');
    stream.held.push(...vocoderFramesOf(content.halves, leg.codec));
    stream.pipe?.push(stream.held.splice(0));
    stream.held = stream.held.slice(-MAX_HELD_FRAMES);
    if (stream.pipe?.problem) this.passOver(talker, transmission);
    if (last || stream.pipe?.problem) this.stop();
    this.advance(nowMs);
  }

  transcoded(answer: Transcoded, nowMs: number): void {
    for (const { pipe } of this.streams) pipe?.answer(answer);
    this.advance(nowMs);
  }

  /** Hears no more of the present transmission. */
  stop(): void {
    this.hearing?.pipe?.end();
    this.hearing = undefined;
  }

  advance(nowMs: number): void {
    if (this.hearing && (nowMs - this.hearing.heardAtMs > DRY_MS || this.localRank > this.rank)) this.stop();
    while (this.streams.length > 0 && this.drain(this.streams[0], nowMs)) this.streams.shift();
  }

  /** Returns whether the stream is done with. */
  private drain(stream: Stream, nowMs: number): boolean {
    const { pipe, parties, leg } = stream;
    pipe?.tick(nowMs);
    if (pipe && pipe.frames.length > 0) {
      if (!stream.announced) this.tell({ type: 'began', parties });
      stream.announced = true;
      this.parts.joined(leg);
      this.tell({ type: 'speech', frames: pipe.frames.splice(0) });
    }
    if (stream === this.hearing || (pipe && !pipe.complete && !pipe.problem)) return false;
    if (stream.announced) this.tell({ type: 'ended' });
    if (!pipe?.problem) return true;
    const { unit, callee } = parties;
    this.parts.refuse(unit, `the call is at half rate: ${pipe.problem}`);
    // Nobody else is listening, so the caller had better know.
    if (callee !== undefined)
      this.parts.emit(cancelOf({ ...parties, unit: callee, callee: unit }, CALL_CAUSE.serviceUnavailable));
    return true;
  }
}
