import {
  type FrameTiming,
  type Message,
  MessageReader,
  type MessageOf,
  type TrafficFrame,
} from '@talkpath/nxdn-core';
import { type CallId, type TalkEnd, unitId, type UnitId } from '@talkpath/trunking';
import type { MediaFrame } from '../effects';
import { ranOf, repeatable, signal } from './frames';

/** A talker is lost after this long with no frame. */
const LOST_MS = 480;
/** Two SACCH superframes, or a whole packet: enough to name a talker whose first frame was missed. */
const MAX_UNIDENTIFIED = 18;

/** A message that says who is transmitting, and to whom. */
export type Heading = Pick<MessageOf<'VCALL'>, 'source' | 'destination' | 'callType' | 'emergency'>;

export interface TalkerOptions {
  callId: CallId;
  ran: number;
  timing: FrameTiming;
  accepts(heading: Heading, data: boolean): boolean;
  started?(unit: UnitId): void;
  frame(frame: MediaFrame, nowMs: number): void;
  ended?(unit: UnitId, reason: TalkEnd): void;
  disconnect?(request: MessageOf<'DISC_REQ'>): void;
}

interface Transmission {
  unit: UnitId;
  heading: Heading;
  data: boolean;
  number: number;
  sequence: number;
  lastStartMs: number;
}

/** Finds the transmissions in what a traffic channel's receiver hears: who is talking, and when they stop. */
export class InboundTalker {
  private current: Transmission | undefined;
  private unidentified: { frame: TrafficFrame; startMs: number }[] = [];
  private readonly reader = new MessageReader();
  private lastStartMs = -Infinity;

  constructor(private readonly options: TalkerOptions) {}

  get talking(): Pick<Transmission, 'unit' | 'heading' | 'number'> | undefined {
    return this.current;
  }

  /** Frames are arriving, though perhaps not yet with a name. */
  get hearing(): boolean {
    return this.current !== undefined || this.unidentified.length > 0;
  }

  receive(frame: TrafficFrame, startMs: number, nowMs: number): void {
    const { ran, timing } = this.options;
    if (frame.direction !== 'inbound' || (ranOf(frame) ?? ran) !== ran) return;
    if (startMs - this.lastStartMs > 1.5 * timing.frameMs) this.reader.interrupt();
    this.lastStartMs = startMs;

    const { messages } = this.reader.read(frame);
    const disconnect = messages.find((message) => message.type === 'DISC_REQ');
    if (disconnect) this.options.disconnect?.(disconnect);
    const data = frame.kind === 'data';
    const named = headingIn(messages, data && this.unidentified.length > 0);
    if (named && named.source !== this.current?.unit) {
      const ours = this.options.accepts(named, data);
      if (!ours || (frame.kind === 'voice' && frame.sacchMode === 'single')) this.unidentified = [];
      if (!ours) return;
      this.lose(nowMs);
      this.begin(named, data, this.unidentified.at(0)?.startMs ?? startMs);
      for (const earlier of this.unidentified.splice(0))
        this.forward(earlier.frame, earlier.startMs, undefined, nowMs);
    }

    const released = messages.some(({ type }) => type === 'TX_REL');
    if (this.current) this.forward(frame, startMs, released ? 'released' : undefined, nowMs);
    else if (released || disconnect) this.unidentified = [];
    else this.unidentified = [...this.unidentified.slice(1 - MAX_UNIDENTIFIED), { frame, startMs }];
  }

  tick(nowMs: number): void {
    if (nowMs - this.lastStartMs < this.options.timing.frameMs + LOST_MS) return;
    this.unidentified = [];
    this.lose(nowMs);
  }

  private begin({ source, destination, callType, emergency }: Heading, data: boolean, startMs: number): void {
    const lastStartMs = startMs - this.options.timing.frameMs;
    const heading = { source, destination, callType, emergency };
    this.current = {
      unit: unitId(source),
      heading,
      data,
      number: Math.round(startMs) >>> 0,
      sequence: -1,
      lastStartMs,
    };
    this.options.started?.(this.current.unit);
  }

  /** Makes up the TX_REL that never came. */
  private lose(nowMs: number): void {
    if (!this.current) return;
    const { heading, data, lastStartMs } = this.current;
    const sender = { rfChannel: 'RTCH', direction: 'inbound', ran: this.options.ran } as const;
    this.forward(signal(sender, data, { type: 'TX_REL', ...heading }), lastStartMs, 'lost', nowMs);
  }

  private forward(frame: TrafficFrame, startMs: number, end: TalkEnd | undefined, nowMs: number): void {
    const { current, options } = this;
    if (!current) return;
    current.sequence += Math.max(1, Math.round((startMs - current.lastStartMs) / options.timing.frameMs));
    current.lastStartMs = startMs;
    const { unit: talker, number: transmission, sequence } = current;
    const last = end !== undefined;
    options.frame(
      { callId: options.callId, talker, transmission, sequence, last, content: repeatable(frame) },
      nowMs,
    );
    if (!last) return;
    this.current = undefined;
    options.ended?.(talker, end);
  }
}

/** Data has no SACCH, so if its header is lost only its TX_REL can say whose it was. */
function headingIn(messages: Message[], orRelease: boolean): Heading | undefined {
  for (const message of messages) {
    if (message.type === 'VCALL' || message.type === 'DCALL_ACK' || message.type === 'HEAD_DLY')
      return message;
    if (message.type.startsWith('STAT_') && 'callType' in message) return message;
    if (
      ((message.type === 'DCALL' || message.type === 'SDCALL_REQ') && message.format === 'header') ||
      (message.type === 'TX_REL' && orRelease)
    )
      return message;
  }
  return undefined;
}
