import { ConvolutionalCode, unpackBits, writeBits, type BitOrder } from '@talkpath/dsp';
import { CHANNEL_CODES, type ChannelCode, type CodedChannel } from './channel-codes';

export interface DecodedBlock {
  channel: CodedChannel;
  /** The CRC holds. */
  ok: boolean;
  /** The SR octet, where there is one, and the message, left-aligned. Only a guess unless `ok`. */
  octets: Uint8Array;
  /** Received bits that differ from the nearest code word. */
  correctedBits: number;
  /** Those bits' share of the block's confidence: 0 for a clean block, about 0.07 for noise. */
  doubt: number;
}

/** G1 = 1 + D^3 + D^4, G2 = 1 + D + D^2 + D^4 (TS 1-A §4.5.1.1). */
const CONVOLUTIONAL = new ConvolutionalCode(0b11001, 0b10111);

/** CRC, convolutional code, puncturing and interleaving for one channel. */
class ChannelCoder {
  /** Length of the field on air. */
  readonly airBits: number;
  private readonly code: ChannelCode;
  private readonly coveredBits: number;
  private readonly order: BitOrder;
  /** What each octet leaves in the CRC's register. That sits at the top of 32 bits, so an octet can enter whole. */
  private readonly crcTable: Int32Array;

  constructor(private readonly channel: CodedChannel) {
    const code: ChannelCode = (this.code = CHANNEL_CODES[channel]);
    this.coveredBits = code.infoBits + code.nullBits;
    const codedBits = 2 * (this.coveredBits + code.crcBits + ConvolutionalCode.TAIL_BITS);

    const kept = [...Array(codedBits).keys()].filter(
      (i) => !code.punctured.includes(i % code.puncturePeriod),
    );
    const rows = kept.length / code.columns;
    this.airBits = kept.length;
    const places = Uint16Array.from(kept, (_, i) => kept[(i % rows) * code.columns + Math.floor(i / rows)]);
    this.order = { codedBits, places };
    this.crcTable = Int32Array.from({ length: 256 }, (_, octet) => this.shift(octet << 24, 8));
  }

  /** The direct form, from a register of ones, over the null bits too (TS 1-A §4.5.5). */
  crc(info: Uint8Array, bitCount = this.coveredBits): number {
    const { crcBits } = this.code;
    const whole = bitCount >> 3;
    const rest = bitCount & 7;
    let register = -1 << (32 - crcBits);
    for (let i = 0; i < whole; i++)
      register = (register << 8) ^ this.crcTable[(register >>> 24) ^ (i < info.length ? info[i] : 0)];
    if (whole < info.length) register ^= (info[whole] & (0xff00 >> rest)) << 24;
    return this.shift(register, rest) >>> (32 - crcBits);
  }

  private shift(register: number, bits: number): number {
    const polynomial = this.code.crcPolynomial << (32 - this.code.crcBits);
    for (let i = 0; i < bits; i++) register = (register << 1) ^ ((register >> 31) & polynomial);
    return register;
  }

  /** The field's bits, one to each element. Without `info`, a block that fails its CRC. */
  encode(info: Uint8Array | undefined): Uint8Array {
    const octets = info ?? new Uint8Array();
    const plain = unpackBits(octets, this.order.codedBits / 2);
    writeBits(plain, this.coveredBits, this.code.crcBits, info ? this.crc(octets) : ~this.crc(octets));
    const coded = CONVOLUTIONAL.encode(plain);
    const field = new Uint8Array(this.airBits);
    for (let i = 0; i < field.length; i++) field[i] = coded[this.order.places[i]];
    return field;
  }

  /** Decodes the field that starts at `offset` in a descrambled frame. */
  decode(frame: Int8Array, offset: number): DecodedBlock {
    const { code } = this;
    const { octets: plain, correctedBits, doubt } = CONVOLUTIONAL.decode(frame, this.order, offset);
    const octets = plain.slice(0, (code.infoBits + 7) >> 3);
    octets[octets.length - 1] &= 0xff << (-code.infoBits & 7);
    // Running on through a good CRC leaves zero.
    const ok = this.crc(plain, this.coveredBits + code.crcBits) === 0;
    return { channel: this.channel, ok, octets, correctedBits, doubt };
  }
}

const coders: Partial<Record<CodedChannel, ChannelCoder>> = {};

export const coderFor = (channel: CodedChannel): ChannelCoder =>
  (coders[channel] ??= new ChannelCoder(channel));

/** The length of a channel's block on the air. */
export const airBitsOf = (channel: CodedChannel): number => coderFor(channel).airBits;
