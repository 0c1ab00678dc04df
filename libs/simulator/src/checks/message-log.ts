import { describeMessage, type Direction, type Message } from '@talkpath/nxdn-core';
import * as p25 from '@talkpath/p25-core';
import type { ChannelNumber, SiteId } from '@talkpath/trunking';
import type { AirFrame } from './air-tap';
import { carriersOf } from './carriers';

/** A message on the air, with the repeats that followed it. */
export interface LoggedMessage {
  site: SiteId;
  channel: ChannelNumber;
  direction: Direction;
  message: Message | p25.Message;
  text: string;
  /** The start of each frame that carried it. */
  atMs: number[];
  /** For each of those, its `CARRIERS`, with a space after each. */
  via: string[];
}

/** These recur for as long as a site is on the air, so they are one entry however far apart. */
const STANDING = new Set(['SITE_INFO', 'SRV_INFO', 'ADJ_SITE_INFO']);
const STATES = new Set(['VCALL', 'TX_REL', 'TX_REL_EX', 'DISC', 'FAIL_STAT_INFO']);
const REPEAT_WINDOW_MS = 1_000;

export class MessageLog {
  readonly entries: LoggedMessage[] = [];
  private readonly texts = new WeakMap<Message, string>();
  private readonly recent = new Map<string, LoggedMessage>();

  add(seen: AirFrame): void {
    const { site, channel, direction, startMs, frame, messages } = seen;
    for (const [index, message] of messages.entries()) {
      const via = `${carriersOf(seen, index).join(' ')} `;
      const text = this.texts.get(message) ?? describeMessage(message);
      this.texts.set(message, text);
      // A traffic channel says one thing at a time; the control channel interleaves its repeats.
      const alone = frame.kind !== 'control-outbound' && STATES.has(message.type);
      const key = `${site} ${channel} ${direction} ${alone ? '' : text}`;
      const earlier = this.recent.get(key);
      const sinceMs = earlier?.text === text ? startMs - (earlier.atMs.at(-1) ?? 0) : undefined;
      const recurs = sinceMs !== undefined && (sinceMs <= REPEAT_WINDOW_MS || STANDING.has(message.type));
      if (
        earlier &&
        recurs &&
        frame.kind !== 'control-inbound' &&
        !(frame.kind === 'data' && frame.channel === 'UDCH')
      ) {
        earlier.via.push(sinceMs > 0 ? via : earlier.via.pop() + via);
        if (sinceMs > 0) earlier.atMs.push(startMs);
        continue;
      }
      const entry = { site, channel, direction, message, text, atMs: [startMs], via: [via] };
      this.recent.set(key, entry);
      this.entries.push(entry);
    }
  }

  addP25(
    site: SiteId,
    channel: ChannelNumber,
    direction: Direction,
    frame: p25.Frame,
    startMs: number,
  ): void {
    for (const message of p25.messagesOf(frame, direction)) {
      const text = p25.describeMessage(message);
      const key = `${site} ${channel} ${direction} ${text}`;
      let entry = this.recent.get(key);
      const standing = !p25.mayUse(message.type, 'conventional-inbound');
      if (!entry || (!standing && startMs - (entry.atMs.at(-1) ?? 0) > REPEAT_WINDOW_MS)) {
        entry = { site, channel, direction, message, text, atMs: [], via: [] };
        this.recent.set(key, entry);
        this.entries.push(entry);
      }
      entry.atMs.push(startMs);
      entry.via.push(`${frame.unit} `);
    }
  }
}
