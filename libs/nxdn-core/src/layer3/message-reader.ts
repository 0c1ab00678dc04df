import type { Frame } from '../frames/frame';
import { decodeMessage, type DecodeResult, type IgnoredMessage, type Message, ROOM } from './codec';
import type { Link } from './messages/definition';
import { SacchAssembler, singleSacchOctets } from './sacch';
import { TalkerAliasAssembler } from './talker-alias';

export interface FrameMessages {
  messages: Message[];
  ignored: IgnoredMessage[];
  /** Set on the frame that completes an alias. */
  talkerAlias?: string;
}

const RECENT_BLOCKS = 8;

function sameOctets(a: Uint8Array, b: Uint8Array): boolean {
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return a.length === b.length;
}

/**
 * Reads the messages in the frames of one RF channel, keeping what spans frames. A message that recurs may come
 * back as the same object, so do not change it.
 */
export class MessageReader {
  private readonly sacch = new SacchAssembler();
  private readonly alias = new TalkerAliasAssembler();
  private talker: number | undefined;
  /** A channel mostly repeats itself, and comparing octets is much quicker than decoding them. */
  private readonly recent: { octets: Uint8Array; link: Link; dfa: boolean; result: DecodeResult }[] = [];
  private decoded = 0;

  /** `dfa` says how channels are named until a SITE_INFO says otherwise. */
  constructor(public dfa = false) {}

  read(frame: Frame): FrameMessages {
    const result: FrameMessages = { messages: [], ignored: [] };
    const link = linkOf(frame);
    for (const octets of this.contents(frame)) {
      // Repeaters fill a SACCH or half a CAC with zeros when they have nothing to say.
      if (octets.every((octet) => octet === 0)) continue;
      const { message, ignored } = this.decode(octets, link);
      if (message) this.take(message, result);
      else result.ignored.push(ignored);
    }
    return result;
  }

  /** Call when frames were lost, so that the parts of two SACCH messages are not joined. */
  interrupt(): void {
    this.sacch.push(undefined);
  }

  private decode(octets: Uint8Array, link: Link): DecodeResult {
    const { dfa } = this;
    for (const entry of this.recent)
      if (entry.link === link && entry.dfa === dfa && sameOctets(entry.octets, octets)) return entry.result;
    const result = decodeMessage(octets, { link, dfa });
    this.recent[this.decoded++ % RECENT_BLOCKS] = { octets: octets.slice(), link, dfa, result };
    return result;
  }

  private take(message: Message, result: FrameMessages): void {
    result.messages.push(message);
    if (message.type === 'SITE_INFO') this.dfa = message.channelAccess.dfa;
    if (message.type === 'VCALL' || message.type === 'TX_REL') {
      const talker = message.type === 'VCALL' ? message.source : undefined;
      if (this.talker !== undefined && talker !== this.talker) this.alias.reset();
      this.talker = talker;
    }
    const alias = this.alias.push(message);
    if (alias !== undefined) result.talkerAlias = alias;
  }

  private contents(frame: Frame): Uint8Array[] {
    switch (frame.kind) {
      case 'control-outbound': {
        if (!frame.cac) return [];
        const { dual, octets } = frame.cac;
        return dual ? [octets.subarray(0, ROOM.dualCac), octets.subarray(ROOM.dualCac)] : [octets];
      }
      case 'control-inbound':
        return frame.cac ? [frame.cac.octets] : [];
      case 'data':
        return frame.block ? [frame.block.octets] : [];
      case 'voice': {
        const single = frame.sacchMode === 'single';
        const assembled = this.sacch.push(single ? undefined : frame.sacch);
        const slow = single && frame.sacch ? singleSacchOctets(frame.sacch) : assembled;
        const fast = frame.halves.map((half) => (half.kind === 'facch1' ? half.octets : undefined));
        return [slow, ...fast].filter((octets) => octets !== undefined);
      }
    }
  }
}

export function linkOf(frame: Frame): Link {
  return frame.kind === 'voice' || frame.kind === 'data' ? `traffic-${frame.direction}` : frame.kind;
}
