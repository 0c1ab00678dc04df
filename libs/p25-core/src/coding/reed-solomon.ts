/** Reed-Solomon codes over GF(64), built on x^6 + x + 1. The first symbol of a word is its highest power. */
const ORDER = 63;
const POWERS = new Uint8Array(2 * ORDER);
const LOGS = new Uint8Array(ORDER + 1);
for (let exponent = 0, value = 1; exponent < ORDER; exponent++) {
  POWERS[exponent] = POWERS[exponent + ORDER] = value;
  LOGS[value] = exponent;
  value = (value << 1) ^ (value & 0x20 ? 0x43 : 0);
}

const times = (a: number, b: number) => a && b && POWERS[LOGS[a] + LOGS[b]];
const over = (a: number, b: number) => a && POWERS[LOGS[a] + ORDER - LOGS[b]];

/** `terms` has the lowest power first. */
function valueAt(terms: ArrayLike<number>, x: number): number {
  let sum = 0;
  for (let i = terms.length - 1; i >= 0; i--) sum = times(sum, x) ^ terms[i];
  return sum;
}

export class ReedSolomon {
  readonly checkSymbols: number;

  constructor(
    readonly wordSymbols: number,
    readonly dataSymbols: number,
  ) {
    this.checkSymbols = wordSymbols - dataSymbols;
  }

  /** (x + α)(x + α²) and so on, highest power first. */
  get generator(): number[] {
    let product = [1];
    for (let root = 1; root <= this.checkSymbols; root++)
      product = [...product, 0].map((term, at) => term ^ times(product[at - 1] ?? 0, POWERS[root]));
    return product;
  }

  encode(data: Uint8Array): Uint8Array {
    const { generator } = this;
    const word = new Uint8Array(this.wordSymbols);
    word.set(data);
    for (let at = 0; at < this.dataSymbols; at++)
      for (let i = 1; i < generator.length; i++) word[at + i] ^= times(word[at], generator[i]);
    word.set(data);
    return word;
  }

  /** The code word within half the check symbols of this one, if there is one. */
  correct(word: Uint8Array): Uint8Array | undefined {
    const terms = word.toReversed();
    const syndromes = new Uint8Array(this.checkSymbols).map((_, at) => valueAt(terms, POWERS[at + 1]));
    const { locator, errors } = findLocator(syndromes);
    if (errors === 0) return word;
    if (2 * errors > this.checkSymbols) return undefined;

    // Chien's search, and Forney's formula.
    const evaluator = syndromes.map((_, at) => convolved(locator, syndromes, at));
    const slope = locator.subarray(1).map((term, at) => (at % 2 === 0 ? term : 0));
    let found = 0;
    for (let power = 0; power < terms.length; power++) {
      const x = POWERS[ORDER - power];
      if (valueAt(locator, x) !== 0) continue;
      terms[power] ^= over(valueAt(evaluator, x), valueAt(slope, x));
      found++;
    }
    return found === errors ? terms.reverse() : undefined;
  }
}

function convolved(locator: Uint8Array, syndromes: Uint8Array, at: number): number {
  let sum = 0;
  for (let i = 0; i <= at; i++) sum ^= times(locator[i], syndromes[at - i]);
  return sum;
}

/** Berlekamp and Massey's algorithm. */
function findLocator(syndromes: Uint8Array): { locator: Uint8Array; errors: number } {
  const locator = new Uint8Array(syndromes.length + 1).fill(1, 0, 1);
  let earlier = { locator: locator.slice(), discrepancy: 1, at: -1 };
  let errors = 0;
  for (let at = 0; at < syndromes.length; at++) {
    const discrepancy = convolved(locator, syndromes, at);
    if (discrepancy === 0) continue;
    const before = { locator: locator.slice(), discrepancy, at };
    const scale = over(discrepancy, earlier.discrepancy);
    for (let i = at - earlier.at; i < locator.length; i++)
      locator[i] ^= times(scale, earlier.locator[i - at + earlier.at]);
    if (2 * errors > at) continue;
    errors = at + 1 - errors;
    earlier = before;
  }
  return { locator, errors };
}

export const RS_24_12 = new ReedSolomon(24, 12);
export const RS_24_16 = new ReedSolomon(24, 16);
export const RS_36_20 = new ReedSolomon(36, 20);
