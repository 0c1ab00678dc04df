import { printFields, toHex } from '@talkpath/bit-layout';
import { BLOCK_CODES } from '../coding/block-codes';
import type { Frame } from '../frames/frame';
import type { BandPlan } from './band-plan';
import { type Definition, named } from './definition';
import { decodeLinkControl, LINK_CONTROL, type LinkControl } from './link-control';
import { decodeTsbk, type Direction, TRUNKING, type Tsbk } from './trunking';
import { decodeEncryptionSync, decodeHeader, VOICE_WORDS, type VoiceWord } from './voice-words';

export type Message = LinkControl | Tsbk | VoiceWord;

const DEFINITIONS: readonly Definition[] = [...LINK_CONTROL, ...TRUNKING, ...VOICE_WORDS];

export const MESSAGE_TYPES = DEFINITIONS.map(({ type }) => type);

export const messageFields = (type: string): string[] =>
  Object.keys(named(DEFINITIONS, type).layout).filter((name) => !name.startsWith('_'));

/** The messages in a frame's good blocks. `bands` learns from them, and gives their channels frequencies. */
export function messagesOf(frame: Frame, direction: Direction, bands?: BandPlan): Message[] {
  return goodBlocksOf(frame).flatMap((octets) => {
    const message = decodeMessage(octets, direction, bands);
    if (message && 'baseHz' in message) bands?.learn(message);
    return message ?? [];
  });
}

/** The octets of each of a frame's messages. */
export function goodBlocksOf(frame: Frame): Uint8Array[] {
  if (frame.unit === 'TDU' || frame.unit === 'PDU') return [];
  return (frame.unit === 'TSDU' ? frame.blocks : [frame.block]).filter((octets) => octets !== undefined);
}

/** Each kind of message has a length of its own. `undefined` for any other length. */
export function decodeMessage(
  octets: Uint8Array,
  direction: Direction,
  bands?: BandPlan,
): Message | undefined {
  switch (octets.length) {
    case BLOCK_CODES.HDU.octets:
      return decodeHeader(octets);
    case BLOCK_CODES.LDU1.octets:
      return decodeLinkControl(octets, bands);
    case BLOCK_CODES.LDU2.octets:
      return decodeEncryptionSync(octets);
    case BLOCK_CODES.TSBK.octets:
      return decodeTsbk(octets, direction, bands);
    default:
      return undefined;
  }
}

/** One line: the type, then each field that is set. */
export function describeMessage(message: Message): string {
  const fields =
    'octets' in message
      ? `opcode=${message.opcode} manufacturer=${message.manufacturer} octets=${toHex(message.octets)}`
      : printFields(named(DEFINITIONS, message.type).layout, message);
  return `${message.type} ${fields}`.trimEnd();
}
