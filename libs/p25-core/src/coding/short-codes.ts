/** The short systematic codes, decoded from soft bits. A soft bit is positive for 1, and larger when surer. */
import { countOnes, GOLAY_24, readBits } from '@talkpath/dsp';

export const hardBits = (soft: Int8Array): Uint8Array =>
  Uint8Array.from(soft).map((_, at) => Number(soft[at] > 0));

/** The check bits of a cyclic code. `generator` has its top bit. */
export function remainder(data: bigint, generator: bigint): bigint {
  const degree = generator.toString(2).length - 1;
  let rest = data << BigInt(degree);
  for (let shift = BigInt(data.toString(2).length - 1); shift >= 0; shift--)
    if ((rest >> shift) >> BigInt(degree)) rest ^= generator << shift;
  return rest;
}

export class ShortCode {
  /** `suspects` lists the data that a damaged word may have held. By default that is all data. */
  constructor(
    readonly dataBits: number,
    readonly wordBits: number,
    readonly encode: (data: number) => number,
    private readonly suspects: (word: number, soft: Int8Array) => Iterable<number> = () =>
      Array<number>(1 << dataBits).keys(),
  ) {}

  /** The data of the likeliest word. */
  decode(soft: Int8Array): number {
    const word = readBits(hardBits(soft), 0, this.wordBits);
    let best = word >> (this.wordBits - this.dataBits);
    if (this.encode(best) === word) return best;
    let leastCost = Infinity;
    for (const data of this.suspects(word, soft)) {
      let cost = 0;
      for (let errors = this.encode(data) ^ word; errors !== 0; errors &= errors - 1)
        cost += Math.abs(soft[Math.clz32(errors & -errors) - 32 + this.wordBits]) + 1;
      if (cost < leastCost) [best, leastCost] = [data, cost];
    }
    return best;
  }
}

export const HAMMING_10_6 = new ShortCode(6, 10, (data) =>
  [0b111001, 0b110101, 0b101110, 0b011110].reduce(
    (word, mask) => (word << 1) | (countOnes(data & mask) & 1),
    data,
  ),
);

export const GOLAY_18_6 = new ShortCode(6, 18, (data) => GOLAY_24.encode(data));

/** Chase's method: the words that hard decoding finds with the three weakest bits set every way. */
export const GOLAY_24_12 = new ShortCode(
  12,
  24,
  (data) => GOLAY_24.encode(data),
  (word, soft) =>
    [...soft.keys()]
      .sort((a, b) => Math.abs(soft[a]) - Math.abs(soft[b]))
      .slice(0, 3)
      .reduce((words, at) => words.flatMap((each) => [each, each ^ (1 << (23 - at))]), [word])
      .map((each) => GOLAY_24.decode(each).data),
);

const lowSpeedWords: number[] = [];

export const CYCLIC_16_8 = new ShortCode(
  8,
  16,
  (data) => (lowSpeedWords[data] ??= (data << 8) | Number(remainder(BigInt(data), 0x139n))),
);
