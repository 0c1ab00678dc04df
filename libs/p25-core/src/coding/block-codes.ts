/** How each kind of block is coded for the air. */
import { packBits, readBits, unpackBits, writeBits } from '@talkpath/dsp';
import { type ReedSolomon, RS_24_12, RS_24_16, RS_36_20 } from './reed-solomon';
import { GOLAY_18_6, GOLAY_24_12, HAMMING_10_6, type ShortCode } from './short-codes';
import { decodeTrellis, encodeTrellis, TRELLIS_BITS, TRELLIS_DATA_BITS } from './trellis';

export interface BlockCode {
  octets: number;
  codedBits: number;
  /** With `spoiled`, the block fails its check. */
  encode(octets: Uint8Array, spoiled: boolean): Uint8Array;
  decode(soft: Int8Array): { octets: Uint8Array; ok: boolean };
}

const SYMBOL_BITS = 6;

function joined(width: number, words: Uint8Array | Int32Array): Uint8Array {
  const bits = new Uint8Array(width * words.length);
  words.forEach((word, at) => writeBits(bits, at * width, width, word));
  return bits;
}

const cut = (width: number, bits: Uint8Array) =>
  new Int32Array(bits.length / width).map((_, at) => readBits(bits, at * width, width));

function concatenated(outer: ReedSolomon, inner: ShortCode): BlockCode {
  const words = (outer.wordSymbols * SYMBOL_BITS) / inner.dataBits;
  const dataBits = outer.dataSymbols * SYMBOL_BITS;
  return {
    octets: dataBits / 8,
    codedBits: words * inner.wordBits,
    encode(octets, spoiled) {
      const word = outer.encode(Uint8Array.from(cut(SYMBOL_BITS, unpackBits(octets))));
      if (spoiled) word.fill(1, outer.dataSymbols);
      return joined(inner.wordBits, cut(inner.dataBits, joined(SYMBOL_BITS, word)).map(inner.encode));
    },
    decode(soft) {
      const { wordBits } = inner;
      const data = new Int32Array(words).map((_, at) =>
        inner.decode(soft.subarray(at * wordBits, (at + 1) * wordBits)),
      );
      const heard = Uint8Array.from(cut(SYMBOL_BITS, joined(inner.dataBits, data)));
      const word = outer.correct(heard);
      return { octets: packBits(joined(SYMBOL_BITS, word ?? heard), dataBits), ok: word !== undefined };
    },
  };
}

const CHECKED_BITS = TRELLIS_DATA_BITS - 16;

/** CRC-CCITT, started at 0 and inverted. */
function crcOf(bits: Uint8Array): number {
  let register = 0;
  for (let at = 0; at < CHECKED_BITS; at++)
    register = ((register << 1) & 0xffff) ^ ((register >> 15) ^ bits[at] ? 0x1021 : 0);
  return register ^ 0xffff;
}

const TRELLIS: BlockCode = {
  octets: CHECKED_BITS / 8,
  codedBits: TRELLIS_BITS,
  encode(octets, spoiled) {
    const bits = unpackBits(octets, TRELLIS_DATA_BITS);
    writeBits(bits, CHECKED_BITS, 16, crcOf(bits) ^ Number(spoiled));
    return encodeTrellis(bits);
  },
  decode(soft) {
    const bits = decodeTrellis(soft);
    return { octets: packBits(bits, CHECKED_BITS), ok: readBits(bits, CHECKED_BITS, 16) === crcOf(bits) };
  },
};

export const BLOCK_CODES = {
  HDU: concatenated(RS_36_20, GOLAY_18_6),
  LDU1: concatenated(RS_24_12, HAMMING_10_6),
  LDU2: concatenated(RS_24_16, HAMMING_10_6),
  TDULC: concatenated(RS_24_12, GOLAY_24_12),
  TSBK: TRELLIS,
  PDU: TRELLIS,
};
