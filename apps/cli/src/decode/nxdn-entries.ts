import {
  describeMessage,
  FRAME_TIMING,
  type FrameMessages,
  lichOf,
  MessageReader,
  type ReceivedFrame,
} from '@talkpath/nxdn-core';
import type { Account, Entry } from './entry';
import { factsOf } from './frame-facts';
import { quote, receptionFields, secondsOf, withHex } from './json-line';
import { hexOf } from './output';

const SIGNALS = { 4800: 'NXDN at 4800 bps', 9600: 'NXDN at 9600 bps' };

export class NxdnEntries {
  private readonly reader = new MessageReader();
  private dueMs = 0;

  read(received: ReceivedFrame): Entry {
    if (Math.abs(received.startMs - this.dueMs) > 10) this.reader.interrupt();
    this.dueMs = received.startMs + FRAME_TIMING[received.bitRate].frameMs;
    const contents = this.reader.read(received.frame);
    return {
      signal: SIGNALS[received.bitRate],
      messages: contents.messages,
      jsonLine: () => jsonLine(received, contents),
      account: () => accountOf(received, contents),
    };
  }
}

/**
 * One frame as a line of JSON; docs/decode.md lists the keys. The fixed part is written by hand, as
 * `JSON.stringify` of the whole would cost more than demodulating the frame.
 */
function jsonLine(received: ReceivedFrame, { messages, ignored, talkerAlias }: FrameMessages): string {
  const { frame, bitRate } = received;
  const { rfChannel, direction, ran, voice } = factsOf(frame);
  let line = `{"time":${secondsOf(received.startMs)},"protocol":"nxdn","bitRate":${bitRate}`;
  line += `,"rfChannel":"${rfChannel}","direction":"${direction}","lich":${lichOf(frame)}`;
  if (ran !== undefined) line += `,"ran":${ran}`;
  line += receptionFields(received);
  if (frame.kind === 'control-outbound' && frame.collision) {
    const { idle, permit, echo } = frame.collision;
    line += `,"collision":{"idle":${idle},"permit":${permit}${echo === undefined ? '' : `,"echo":${echo}`}}`;
  }
  if (voice.length > 0) line += `,"voice":["${voice.map(hexOf).join('","')}"]`;
  if (ignored.length > 0) line += `,"ignored":${quote(ignored.map(withHex))}`;
  if (talkerAlias !== undefined) line += `,"talkerAlias":${quote(talkerAlias)}`;
  return `${line},"messages":${quote(messages.map(withHex))}}\n`;
}

function accountOf(
  { frame, blocks }: ReceivedFrame,
  { messages, ignored, talkerAlias }: FrameMessages,
): Account {
  const { rfChannel, direction, ran, voice } = factsOf(frame);
  const items = [
    ...messages.map(describeMessage),
    ...ignored.map(({ detail, octets }) => `(not understood: ${detail}) ${hexOf(octets)}`),
  ];
  if (talkerAlias !== undefined) items.push(`talker alias "${talkerAlias}"`);
  if (voice.length > 0) items.push('(speech)');
  for (const { channel, ok } of blocks) if (!ok) items.push(`(${channel} failed its CRC)`);
  const place = `${rfChannel} ${direction === 'inbound' ? 'in ' : 'out'}  RAN ${String(ran ?? '?').padEnd(2)}`;
  return { place, items, request: frame.kind === 'control-inbound' };
}
