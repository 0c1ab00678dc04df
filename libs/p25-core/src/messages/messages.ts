import { printFields, toHex } from '@talkpath/bit-layout';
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
  const blocks =
    frame.unit === 'TSDU' ? frame.blocks : 'block' in frame && frame.unit !== 'PDU' ? [frame.block] : [];
  return blocks.flatMap((octets) => {
    if (!octets) return [];
    if (frame.unit === 'HDU') return decodeHeader(octets);
    if (frame.unit === 'LDU2') return decodeEncryptionSync(octets);
    const message =
      frame.unit === 'TSDU' ? decodeTsbk(octets, direction, bands) : decodeLinkControl(octets, bands);
    if ('baseHz' in message) bands?.learn(message);
    return message;
  });
}

/** One line: the type, then each field that is set. */
export function describeMessage(message: Message): string {
  const fields =
    'octets' in message
      ? `opcode=${message.opcode} manufacturer=${message.manufacturer} octets=${toHex(message.octets)}`
      : printFields(named(DEFINITIONS, message.type).layout, message);
  return `${message.type} ${fields}`.trimEnd();
}
