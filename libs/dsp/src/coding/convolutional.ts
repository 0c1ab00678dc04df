import { openWorkspace } from '../kernels/workspace';
import { countOnes } from './bits';

export interface ViterbiResult {
  /** The likeliest input, tail included, packed. */
  octets: Uint8Array;
  /** Soft bits that disagree with its code word. */
  correctedBits: number;
  /** Their share of the weight of all the soft bits. */
  doubt: number;
}

export interface BitOrder {
  /** Before puncturing. */
  codedBits: number;
  /** For each bit on air, its place among those. */
  places: Uint16Array;
}

/** A rate-1/2 convolutional code of constraint length 5. */
export class ConvolutionalCode {
  static readonly TAIL_BITS = 4;
  /** The two coded bits for each content of the register. */
  private readonly outputs: Uint8Array;
  private readonly signs: Int16Array;

  /** Bit d of a generator taps the input d steps back. Both must tap bits 0 and 4. */
  constructor(first: number, second: number) {
    if ((first & second & 0x11) !== 0x11) throw new RangeError('Both generators must tap bits 0 and 4');
    const output = (generator: number, register: number) => countOnes(generator & register) & 1;
    this.outputs = Uint8Array.from({ length: 32 }, (_, r) => 2 * output(first, r) + output(second, r));
    this.signs = Int16Array.from(
      { length: 16 },
      (_, i) => 2 * output(i < 8 ? first : second, 2 * (i & 7)) - 1,
    );
  }

  /** `bits` must end with the zero tail. */
  encode(bits: Uint8Array): Uint8Array {
    const coded = new Uint8Array(2 * bits.length);
    const { outputs } = this;
    let register = 0;
    for (let n = 0; n < bits.length; n++) {
      register = ((register << 1) | bits[n]) & 31;
      coded[2 * n] = outputs[register] >> 1;
      coded[2 * n + 1] = outputs[register] & 1;
    }
    return coded;
  }

  /**
   * A soft bit is positive for 1, negative for 0, and 0 when erased.
   *
   * @param order undoes interleaving and puncturing, for the bits from `offset` on
   */
  decode(soft: Int8Array, order?: BitOrder, offset = 0): ViterbiResult {
    const space = openWorkspace();
    const { kernels, floats } = space;
    const steps = (order ? order.codedBits : soft.length) >> 1;
    let coded = space.putOctets(soft);
    if (order) {
      const received = coded + offset;
      coded = space.reserve(2 * steps);
      kernels.scatter(received, space.table(order.places), order.places.length, coded, 2 * steps);
    }
    const size = (steps + 7) >> 3;
    const result = space.reserve(size);
    const tally = space.reserve(4 * 3);
    kernels.viterbi(space.table(this.signs), coded, steps, space.reserve(2 * steps), result, tally);
    const at = tally >> 2;
    return {
      octets: space.octets.slice(result, result + size),
      correctedBits: floats[at] | 0,
      doubt: floats[at + 1] / Math.max(1, floats[at + 2]),
    };
  }
}
