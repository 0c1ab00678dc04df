/** The words of a voice call that are not link control: the header, and the encryption sync of LDU2. */
import { bytes, withDefault } from '@talkpath/bit-layout';
import { BLOCK_CODES } from '../coding/block-codes';
import { type DecodedOf, type EncodableOf, readAs, writeAs } from './definition';
import { CLEAR, group, hex } from './fields';

const indicatorOctets = bytes(9);
const messageIndicator = {
  ...withDefault(indicatorOctets, new Uint8Array(9)),
  print: (value: Uint8Array) => (value.some(Boolean) ? indicatorOctets.print(value) : ''),
};
const key = { algorithm: withDefault(hex(8), CLEAR), keyId: withDefault(hex(16), 0) };

const HEADER = {
  type: 'HEADER',
  layout: { messageIndicator, manufacturer: withDefault(hex(8), 0), ...key, group },
} as const;
const ENCRYPTION_SYNC = { type: 'ENCRYPTION_SYNC', layout: { messageIndicator, ...key } } as const;

export const VOICE_WORDS = [HEADER, ENCRYPTION_SYNC] as const;
export type VoiceWord = DecodedOf<(typeof VOICE_WORDS)[number]>;

type Fields<D> = Omit<EncodableOf<D>, 'type'>;

export const decodeHeader = (octets: Uint8Array) => readAs(HEADER, octets);
export const encodeHeader = (fields: Fields<typeof HEADER>) =>
  writeAs(HEADER, [], fields, BLOCK_CODES.HDU.octets);
export const decodeEncryptionSync = (octets: Uint8Array) => readAs(ENCRYPTION_SYNC, octets);
export const encodeEncryptionSync = (fields: Fields<typeof ENCRYPTION_SYNC> = {}) =>
  writeAs(ENCRYPTION_SYNC, [], fields, BLOCK_CODES.LDU2.octets);
