import {
  BadMessage,
  BitReader,
  BitWriter,
  constant,
  type Decoded,
  type Encodable,
  type Flat,
  printFields,
  struct,
} from '@talkpath/bit-layout';
import { BROADCAST } from './messages/broadcast';
import { CALL_CONTROL } from './messages/call-control';
import type { Definition, Link } from './messages/definition';
import { MOBILITY } from './messages/mobility';
import { SUPPLEMENTARY } from './messages/supplementary';

const DEFINITIONS = [...CALL_CONTROL, ...SUPPLEMENTARY, ...MOBILITY, ...BROADCAST] as const;

type DecodedOf<D> = D extends Definition<infer Type, infer L> ? Flat<{ type: Type } & Decoded<L>> : never;
type EncodableOf<D> = D extends Definition<infer Type, infer L> ? Flat<{ type: Type } & Encodable<L>> : never;

/** A layer-3 message as received. `type` is the standard's name. */
export type Message = DecodedOf<(typeof DEFINITIONS)[number]>;
/** A message to send: a `Message` in which flags and fields with defaults may be left out. */
export type MessageInit = EncodableOf<(typeof DEFINITIONS)[number]>;
export type MessageType = Message['type'];
export type MessageOf<Type extends MessageType> = Extract<Message, { type: Type }>;

export const MESSAGE_TYPES: readonly MessageType[] = [...new Set(DEFINITIONS.map(({ type }) => type))];

/** A message that TS 1-A §9.4 says to ignore. */
export interface IgnoredMessage {
  problem: 'undefined-type' | 'truncated' | 'invalid';
  detail: string;
  octets: Uint8Array;
}

export type DecodeResult =
  { message: Message; ignored?: undefined } | { message?: undefined; ignored: IgnoredMessage };

export interface MessageContext {
  link: Link;
  /** The site has announced direct frequency assignment in SITE_INFO. */
  dfa?: boolean;
}

/** Message octets that each functional channel holds (TS 1-A §6.2). */
export const ROOM = {
  cac: 18,
  dualCac: 9,
  longCac: 16,
  shortCac: 12,
  sacch: 9,
  facch1: 10,
  facch2: 22,
} as const;

const entries = (DEFINITIONS as readonly Definition[]).map((definition) => ({
  ...definition,
  body: struct({ type: constant(definition.type), ...definition.layout }),
}));
const byCode = Array.from({ length: 64 }, (_, code) => entries.filter((entry) => entry.code === code));

function entryFor(message: MessageInit) {
  const named = entries.filter(({ type }) => type === message.type);
  // Of the two formats that share a name, the header is listed first.
  const entry = named.at('format' in message && message.format === 'data' ? 1 : 0);
  if (!entry) throw new RangeError(`There is no message called ${message.type}`);
  return entry;
}

/** `octets` is all the room of the functional channel; whatever follows the message is ignored. */
export function decodeMessage(octets: Uint8Array, { link, dfa = false }: MessageContext): DecodeResult {
  if (octets.length === 0)
    return { ignored: { problem: 'truncated', detail: 'there are no octets', octets } };
  const code = octets[0] & 0x3f;
  const entry = byCode[code].findLast(({ links }) => links.includes(link));
  if (!entry)
    return {
      ignored: { problem: 'undefined-type', detail: `type ${code} is not defined for ${link}`, octets },
    };
  try {
    const scope = { control: link.startsWith('control'), dfa, room: octets.length, fields: {} };
    const reader = new BitReader(octets);
    reader.uint(8);
    return { message: entry.body.read(reader, scope) as Message };
  } catch (error) {
    if (!(error instanceof BadMessage)) throw error;
    return { ignored: { problem: error.problem, detail: `${entry.type}: ${error.message}`, octets } };
  }
}

/** Gives the message's own octets, unpadded. Throws a RangeError if it is not valid there or exceeds `room`. */
export function encodeMessage(message: MessageInit, context: MessageContext & { room?: number }): Uint8Array {
  const { link, dfa = false, room = ROOM.facch2 } = context;
  const entry = entryFor(message);
  if (!entry.links.includes(link)) throw new RangeError(`${message.type} is not defined for ${link}`);
  const writer = new BitWriter();
  writer.uint(8, entry.code);
  try {
    entry.body.write(writer, message, { control: link.startsWith('control'), dfa, room, fields: {} });
  } catch (error) {
    throw new RangeError(`${message.type}: ${(error as Error).message}`, { cause: error });
  }
  const { octets } = writer;
  if (octets.length > room)
    throw new RangeError(`${message.type} takes ${octets.length} octets; there is room for ${room}`);
  return octets;
}

/** Encodes a message and fills the rest of `room` with zeros. */
export function fillRoom(message: MessageInit, context: MessageContext, room: number): Uint8Array {
  const octets = new Uint8Array(room);
  octets.set(encodeMessage(message, { ...context, room }));
  return octets;
}

/** One line: the type, then each field that is set. */
export function describeMessage(message: Message): string {
  return `${message.type} ${printFields(entryFor(message).layout, message)}`.trimEnd();
}

/** The names of the fields that a message of this type can have. */
export function messageFields(type: MessageType): string[] {
  const names = entries.flatMap((entry) => (entry.type === type ? Object.keys(entry.layout) : []));
  return [...new Set(names)].filter((name) => !name.startsWith('_'));
}
