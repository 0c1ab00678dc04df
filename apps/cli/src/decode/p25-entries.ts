import {
  BandPlan,
  BIT_RATE,
  describeMessage,
  type Direction,
  frameMsOf,
  type Message,
  messagesOf,
  type ReceivedFrame,
} from '@talkpath/p25-core';
import type { Account, Entry } from './entry';
import { quote, receptionFields, secondsOf, withHex } from './json-line';
import { hexOf } from './output';

/** A trunking block this soon after a site's frame is the site's too. */
const SITE_MEMORY_MS = 2_000;

export class P25Entries {
  private readonly bands = new BandPlan();
  private endMs = -Infinity;
  private siteHeardMs = -Infinity;

  read(received: ReceivedFrame): Entry {
    const direction = this.directionOf(received);
    const messages = messagesOf(received.frame, direction, this.bands);
    return {
      signal: 'P25 Phase 1',
      messages,
      jsonLine: () => jsonLine(received, direction, messages),
      account: () => accountOf(received, direction, messages),
    };
  }

  /** No bit says which way a frame goes. A radio sends its blocks one at a time, and never says busy or idle. */
  private directionOf({ frame, statuses, startMs }: ReceivedFrame): Direction {
    const ofSite =
      frame.unit !== 'TSDU' ||
      frame.blocks.length > 1 ||
      startMs - this.endMs < 1 ||
      statuses.some((status) => status === 'busy' || status === 'idle');
    this.endMs = startMs + frameMsOf(frame);
    if (ofSite && frame.unit === 'TSDU') this.siteHeardMs = startMs;
    return ofSite || startMs - this.siteHeardMs < SITE_MEMORY_MS ? 'outbound' : 'inbound';
  }
}

function jsonLine(received: ReceivedFrame, direction: Direction, messages: Message[]): string {
  const { frame } = received;
  let line = `{"time":${secondsOf(received.startMs)},"protocol":"p25","bitRate":${BIT_RATE}`;
  line += `,"dataUnit":"${frame.unit}","nac":${frame.nac}`;
  if (frame.unit === 'TSDU') line += `,"direction":"${direction}"`;
  line += receptionFields(received);
  if ('voice' in frame) line += `,"voice":["${frame.voice.map(hexOf).join('","')}"]`;
  if ('voice' in frame && frame.lowSpeedData) line += `,"lowSpeedData":"${hexOf(frame.lowSpeedData)}"`;
  return `${line},"messages":${quote(messages.map(withHex))}}\n`;
}

function accountOf({ frame, blocks }: ReceivedFrame, direction: Direction, messages: Message[]): Account {
  const items = messages.map(describeMessage);
  if ('voice' in frame) items.push('(speech)');
  if (frame.unit === 'TDU') items.push('(end of transmission)');
  if (frame.unit === 'PDU') items.push('(packet data)');
  for (const { channel, ok } of blocks) if (!ok) items.push(`(${channel} failed its check)`);
  const nac = frame.nac.toString(16).toUpperCase().padStart(3, '0');
  return { place: `P25 ${frame.unit.padEnd(5)} NAC ${nac}`, items, request: direction === 'inbound' };
}
