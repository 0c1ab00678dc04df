import { toHex } from '@talkpath/bit-layout';
import { type AirRecord, type Bridge, Repeats } from '@talkpath/nxdn-site';
import {
  ALL_GROUPS as ALL_P25_GROUPS,
  NO_UNIT,
  decodeMessage,
  type Direction,
  type Frame,
  goodBlocksOf,
  mayUse,
  type Message,
} from '@talkpath/p25-core';
import { ALL_GROUPS } from '@talkpath/trunking';
import type { IdMap, UserWord } from './id-map';

type Concerns = Pick<AirRecord, 'callId' | 'unit' | 'group'>;

/** Reports each message that a P25 channel sends or hears, under the system's IDs, and leaves out repeats. */
export class ChannelLog {
  private readonly repeats = { inbound: new Repeats(), outbound: new Repeats() };
  /** Of the last word that named a talker. */
  private readonly talks: Record<Direction, Concerns> = { inbound: {}, outbound: {} };

  constructor(
    private readonly bridge: Pick<Bridge, 'callIdOf' | 'log'>,
    private readonly ids: IdMap,
  ) {}

  frame(direction: Direction, frame: Frame, atMs: number): void {
    // Encryption sync is part of the speech.
    if (frame.unit === 'LDU2') return;
    for (const octets of goodBlocksOf(frame)) {
      const message = decodeMessage(octets, direction);
      if (!message) continue;
      const { type } = message;
      const concerns = this.concernsOf(message, direction);
      const news = frame.unit === 'TSDU' || this.isNews(message, toHex(octets), direction, atMs);
      if (type === 'LC_GRP_V_CH_USR' || type === 'LC_UU_V_CH_USR') {
        // A talker's first word is its request. The call that it gets shows the word again.
        const joined = concerns.callId !== undefined && concerns.callId !== this.talks[direction].callId;
        if (!news && !joined) continue;
        this.talks[direction] = concerns;
      } else if (!news) continue;
      this.bridge.log({ direction, atMs, type, octets, ...concerns });
    }
  }

  private isNews(message: Message, hex: string, direction: Direction, atMs: number): boolean {
    const repeats = this.repeats[direction];
    const { type } = message;
    if (type === 'LC_UNKNOWN') return repeats.isNews(hex, hex, atMs);
    // A channel is in one state at a time. A protected word's octets differ each time that it is sent.
    if (mayUse(type, 'conventional-inbound'))
      return repeats.isNews('state', type === 'LC_PROTECTED' ? type : hex, atMs);
    if (direction === 'inbound') return repeats.isNews(hex, hex, atMs);
    const place = 'identifier' in message ? message : 'channel' in message ? message.channel : undefined;
    return repeats.isNews(`${type} ${place?.identifier}`, hex, atMs, Infinity);
  }

  private concernsOf(message: Message, direction: Direction): Concerns {
    const { ids } = this;
    switch (message.type) {
      case 'HEADER':
        return this.talkOf({ type: 'LC_GRP_V_CH_USR', group: message.group, source: NO_UNIT }, direction);
      case 'LC_GRP_V_CH_USR':
      case 'LC_UU_V_CH_USR':
        return this.talkOf(message, direction);
      case 'LC_CALL_TRM_CAN': {
        // The call may be over by now.
        const talk = this.talks.outbound;
        return direction === 'outbound' ? talk : { ...talk, unit: ids.unitOf(message.unit, direction) };
      }
      case 'EMRG_ALRM_REQ':
        return { unit: ids.unitOf(message.source, direction), group: ids.groupOf(message.group) };
      case 'ACK_RSP_FNE':
        return { unit: ids.unitOf(message.target, direction) };
      default:
        return {};
    }
  }

  private talkOf(word: UserWord, direction: Direction): Concerns {
    const { ids, bridge } = this;
    const unit = ids.unitOf(word.source, direction);
    if (word.type === 'LC_GRP_V_CH_USR') {
      const group =
        ids.groupOf(word.group) ??
        (word.group === ALL_P25_GROUPS && direction === 'outbound' ? ALL_GROUPS : undefined);
      return { unit, group, callId: group && bridge.callIdOf(group) };
    }
    const callee = ids.unitOf(word.target, 'outbound');
    return { unit, callId: unit && callee && bridge.callIdOf([unit, callee]) };
  }
}
