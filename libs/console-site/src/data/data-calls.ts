import { type BitRate, MessageReader, type MessageInit, type MessageOf } from '@talkpath/nxdn-core';
import type { MediaFrame } from '@talkpath/nxdn-site';
import {
  type CallEnd,
  type CallId,
  type CallRequest,
  type Delivery,
  NO_GROUP,
  unitId,
  type UnitId,
} from '@talkpath/trunking';
import type { Line } from '../lines';
import type { ConsoleParts } from '../parts';
import type { Talk, TalkEnding, TalkOrder, Talks } from '../talks';
import { fragmentMessages, fragmentsIn, Reassembly } from './fragments';

/** From a fragment's last frame. The site may be a second behind, and the radio waits for its permission. */
const ACK_MS = 3_000;
/** How often one fragment is sent, whole or in part. */
const MAX_TRIES = 4;

/** `done`: a radio has acknowledged it all, or it has all gone to a group. */
export type DataEnding = TalkEnding | { type: 'declined' };

/** A status or short data, or what a data call carried, which is shown as short data is. */
export type ConsoleMessage = Delivery & { carried?: { data: Uint8Array; ciphered: boolean } };

interface Sending {
  request: CallRequest;
  data: Uint8Array;
  bitRate: BitRate;
  ended: (ending: DataEnding) => void;
  /** The fragment in hand. */
  at: number;
  tries: number;
  ackByMs: number;
  talk?: Pick<Talk, 'abort'>;
  callId?: CallId;
}

interface Receiving {
  reassembly: Reassembly;
  /** How far each transmission has come, since every relay brings each frame. */
  heardTo: Map<number, number>;
  transmission?: number;
}

const NO_ANSWER = { type: 'refused', refusal: 'no-response' } as const;

/** Packet data calls to and from dispatchers (TS 1-C §11). Sites pass their packets on unread, so this is the far radio. */
export class DataCalls {
  private readonly sendings = new Map<UnitId, Sending>();
  private readonly receivings = new WeakMap<Line, Map<UnitId, Receiving>>();

  constructor(
    private readonly parts: ConsoleParts,
    private readonly talks: Talks,
    private readonly show: (message: ConsoleMessage) => void,
  ) {}

  isSending(unit: UnitId): boolean {
    return this.sendings.has(unit);
  }

  /** Each sender makes one at a time. */
  send(order: Omit<TalkOrder, 'codec'>, data: Uint8Array, ended: (ending: DataEnding) => void): void {
    const bitRate = this.parts.network()?.system.bitRate;
    if (!bitRate) return ended({ type: 'refused', refusal: 'core-unreachable' });
    if (this.isSending(order.unit)) return ended({ type: 'refused', refusal: 'congested' });
    const request = { ...order, codec: 'data' } as const;
    const sending = { request, data, bitRate, ended, at: 0, tries: 0, ackByMs: Infinity };
    this.sendings.set(order.unit, sending);
    this.transmit(sending);
  }

  hear(line: Line, { talker, transmission, sequence, last, content }: MediaFrame): void {
    if (content.type !== 'data') return;
    const byTalker = this.receivings.get(line) ?? new Map<UnitId, Receiving>();
    const receiving: Receiving = byTalker.get(talker) ?? { reassembly: new Reassembly(), heardTo: new Map() };
    this.receivings.set(line, byTalker.set(talker, receiving));
    const { reassembly, heardTo } = receiving;
    if (sequence <= (heardTo.get(transmission) ?? -1)) return;
    heardTo.set(transmission, sequence);
    if (receiving.transmission !== transmission) reassembly.close();
    receiving.transmission = transmission;

    const { unit, callee, group, emergency } = line.leg;
    const own = callee === talker ? unit : callee;
    const frame = { ...content, kind: 'data', rfChannel: 'RTCH', direction: 'inbound' } as const;
    for (const message of new MessageReader().read(frame).messages) {
      if (message.type === 'DCALL_ACK') this.acknowledged(line, message);
      const carried = reassembly.hear(message);
      if (carried) this.deliver({ unit: talker, callee: own, group, emergency }, carried);
    }
    const answer = last && reassembly.close();
    if (!answer || own === undefined) return;
    const request = {
      kind: 'individual',
      unit: own,
      callee: talker,
      group: NO_GROUP,
      emergency,
      codec: 'data',
    } as const;
    this.talks.send(request, [answer], { progress: () => undefined, ended: () => undefined });
  }

  /** The radio forgets its fragments with the call, so the rest cannot go in another. */
  released({ leg }: Line, reason: CallEnd): void {
    for (const sending of this.sendings.values())
      if (sending.callId === leg.callId)
        this.end(sending, reason === 'hold-expired' ? NO_ANSWER : { type: 'lost', reason });
  }

  tick(nowMs: number): void {
    for (const sending of this.sendings.values()) if (nowMs >= sending.ackByMs) this.transmit(sending);
  }

  clear(): void {
    for (const sending of this.sendings.values())
      this.end(sending, { type: 'refused', refusal: 'core-unreachable' });
  }

  private acknowledged(
    { leg }: Line,
    { destination, response, fragmentCount, errorBlocks }: MessageOf<'DCALL_ACK'>,
  ): void {
    const sending = this.sendings.get(unitId(destination));
    if (sending?.callId !== leg.callId || sending.ackByMs === Infinity) return;
    const left = fragmentsIn(sending.data) - 1 - sending.at;
    if (response === 'abort' || response === 'memory-full') return this.end(sending, { type: 'declined' });
    if (response !== 'full-retry' && fragmentCount !== left) return;
    if (response !== 'ack')
      return this.transmit(sending, response === 'selective-retry' ? errorBlocks : undefined);
    if (left === 0) return this.end(sending, { type: 'done' });
    this.transmit(Object.assign(sending, { at: sending.at + 1, tries: 0 }));
  }

  /** A group gets every fragment in one transmission, and a radio the one in hand. */
  private transmit(sending: Sending, only?: number[]): void {
    if (sending.tries++ === MAX_TRIES) return this.end(sending, NO_ANSWER);
    const confirmed = sending.request.callee !== undefined;
    const messages: MessageInit[] = confirmed
      ? fragmentMessages(sending, sending.at, only)
      : Array.from({ length: fragmentsIn(sending.data) }, (_, at) => fragmentMessages(sending, at)).flat();
    sending.ackByMs = Infinity;
    sending.talk = this.talks.send(sending.request, messages, {
      progress: (_, callId) => void (sending.callId ??= callId),
      ended: (ending) => {
        if (confirmed && ending.type === 'done') sending.ackByMs = this.parts.nowMs() + ACK_MS;
        else this.end(sending, ending);
      },
    });
  }

  private end(sending: Sending, ending: DataEnding): void {
    const { request, data, callId } = sending;
    if (!this.sendings.delete(request.unit)) return;
    sending.talk?.abort();
    // A group's call is left to run out, since its sites may still be sending.
    if (callId !== undefined && request.callee !== undefined) this.parts.tell({ type: 'call-end', callId });
    if (ending.type === 'done') this.deliver(request, { data, ciphered: false });
    sending.ended(ending);
  }

  private deliver(
    { unit: from, callee, group, emergency }: Pick<CallRequest, 'unit' | 'callee' | 'group' | 'emergency'>,
    carried: ConsoleMessage['carried'],
  ): void {
    const to = callee === undefined ? { group } : { unit: callee };
    this.show({ kind: 'short-data', from, ...to, emergency, confirmed: callee !== undefined, carried });
  }
}
