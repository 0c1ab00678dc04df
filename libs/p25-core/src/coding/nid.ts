/** The network identifier that follows each frame's sync: NAC and data unit ID under BCH(63,16,23). */
import { readBits } from '@talkpath/dsp';
import { ReedSolomon } from './reed-solomon';
import { remainder } from './short-codes';

export const NID_BITS = 64;

const GENERATOR = 0xcd930bdd3b2bn;
/** The BCH code is the binary words of this code, so one decoder serves both. */
const PARENT = new ReedSolomon(63, 41);

export interface Nid {
  nac: number;
  duid: number;
}

export function encodeNid({ nac, duid }: Nid): Uint8Array {
  if (nac !== (nac & 0xfff)) throw new RangeError(`A NAC is from 0 to 4095, not ${nac}`);
  const data = BigInt((nac << 4) | duid);
  const last = (duid ^ (duid >> 1)) & 1;
  const word = (data << 48n) | (remainder(data, GENERATOR) << 1n) | BigInt(last);
  return Uint8Array.from(word.toString(2).padStart(NID_BITS, '0'), Number);
}

export function decodeNid(bits: Uint8Array): (Nid & { correctedBits: number }) | undefined {
  const word = PARENT.correct(bits.subarray(0, PARENT.wordSymbols));
  if (!word) return undefined;
  const correctedBits = word.reduce((count, bit, at) => count + (bit ^ bits[at]), 0);
  return { nac: readBits(word, 0, 12), duid: readBits(word, 12, 4), correctedBits };
}
