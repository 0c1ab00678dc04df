import {
  type Direction,
  encodeMessage,
  type Frame,
  linkOf,
  type Message,
  MessageReader,
  ROOM,
  toHex,
} from '@talkpath/nxdn-core';
import { type CallId, type ChannelNumber, groupId, unitId } from '@talkpath/trunking';
import type { ChannelNaming } from '../channel-naming';
import type { Emit } from '../effects';
import { Repeats } from './repeats';

const LATE_ENTRY_MS = 10_000;
const STATES = new Set(['VCALL', 'TX_REL', 'TX_REL_EX', 'DISC']);
const STANDING = new Set([
  'SITE_INFO',
  'SRV_INFO',
  'ADJ_SITE_INFO',
  'CCH_INFO',
  'FAIL_STAT_INFO',
  'DST_ID_INFO',
]);

interface Lane {
  reader: MessageReader;
  repeats: Repeats;
}

/** Reports each layer-3 message that a site sends or hears, leaving out repeats and IDLE. */
export class AirLog {
  private readonly lanes = new Map<string, Lane>();
  private readonly encoded = new WeakMap<Message, { octets: Uint8Array; hex: string }>();

  constructor(
    private readonly naming: ChannelNaming,
    private readonly emit: Emit,
  ) {}

  frame(
    channel: ChannelNumber,
    direction: Direction,
    frame: Frame,
    startMs: number,
    callOf: (channel: ChannelNumber) => CallId | undefined,
  ): void {
    const lane: Lane = this.lanes.get(direction + channel) ?? {
      reader: new MessageReader(this.naming.dfa),
      repeats: new Repeats(),
    };
    this.lanes.set(direction + channel, lane);

    for (const message of lane.reader.read(frame).messages) {
      if (message.type === 'IDLE') continue;
      const { octets, hex } = this.encoded.get(message) ?? this.encode(message, frame, lane);
      const quietMs = STANDING.has(message.type)
        ? Infinity
        : message.type.endsWith('_DUP')
          ? LATE_ENTRY_MS
          : undefined;
      const news =
        frame.kind === 'control-inbound' ||
        lane.repeats.isNews(subjectOf(message, frame, hex), hex, startMs, quietMs);
      if (!news) continue;
      const { unit, group } = partiesOf(message);
      const callId = callOf(
        ('callTimerS' in message && 'source' in message && this.naming.resolve(message)) || channel,
      );
      this.emit({
        type: 'air',
        record: {
          channel,
          direction,
          atMs: startMs,
          type: message.type,
          octets,
          callId,
          unit: unit ? unitId(unit) : undefined,
          group: group ? groupId(group) : undefined,
        },
      });
    }
  }

  private encode(message: Message, frame: Frame, { reader }: Lane) {
    // Some fields are there only where there is room for them.
    const room =
      ('digits' in message && message.digits !== undefined) ||
      'secondDirect' in message ||
      (message.type !== 'VCALL_REC_REQ' && message.type !== 'CCH_INFO')
        ? ROOM.facch2
        : ROOM.facch1;
    const octets = encodeMessage(message, { link: linkOf(frame), dfa: reader.dfa, room });
    const encoded = { octets, hex: toHex(octets) };
    this.encoded.set(message, encoded);
    return encoded;
  }
}

function subjectOf(message: Message, frame: Frame, hex: string): string {
  if (message.type === 'ADJ_SITE_INFO') return `neighbour ${message.sites.at(0)?.siteNumber}`;
  if (message.type === 'CCH_INFO' && message.notice !== 'current' && message.notice !== 'new') return hex;
  if (STANDING.has(message.type)) return message.type;
  // A traffic channel is in one state at a time; the control channel interleaves many subjects.
  return frame.kind !== 'control-outbound' && STATES.has(message.type) ? 'state' : hex;
}

/** The radio that a message is from, or for an answer the one that it is to, and the group that it concerns. */
function partiesOf(message: Message): { unit?: number; group?: number } {
  const source = 'source' in message && message.source < 0xfff0 ? message.source : undefined;
  const destination = 'destination' in message ? message.destination : undefined;
  if ('group' in message) return { unit: source ?? destination, group: message.group };
  const toGroup =
    source !== undefined && 'callType' in message && ['conference', 'broadcast'].includes(message.callType);
  return toGroup ? { unit: source, group: destination } : { unit: source ?? destination };
}
