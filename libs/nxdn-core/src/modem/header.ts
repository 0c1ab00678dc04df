import { DIBIT_LEVELS, fitKnownLevels, type LevelFit } from '@talkpath/dsp';
import { frameBitsOf } from '../frames/decode';
import { LICH_BITS, LICH_OFFSET, SYNC_BITS, SYNC_WORD } from '../frames/layout';
import { shapeOf, withParity, type FrameShape } from '../frames/lich';
import { SCRAMBLER } from '../frames/scrambler';

export const SYNC_SYMBOLS = SYNC_BITS / 2;
const LICH_SYMBOLS = LICH_BITS / 2;
export const HEADER_SYMBOLS = SYNC_SYMBOLS + LICH_SYMBOLS;

export const SYNC_LEVELS = Int8Array.from(
  { length: SYNC_SYMBOLS },
  (_, k) => DIBIT_LEVELS[(SYNC_WORD >> (SYNC_BITS - 2 - 2 * k)) & 3],
);

/** One of the ways in which a frame can begin: the sync word and a valid LICH. */
export interface Header {
  shape: FrameShape;
  levels: Int8Array;
  /** The length of the frame that it begins. */
  frameSymbols: number;
}

/** By the eight LICH bits as sent. */
const HEADERS = new Map<number, Header>();
for (let lich = 0; lich < 128; lich++) {
  const shape = shapeOf(lich);
  if (!shape) continue;
  const levels = new Int8Array(HEADER_SYMBOLS);
  levels.set(SYNC_LEVELS);
  let sent = 0;
  for (let k = 0; k < LICH_SYMBOLS; k++) {
    const bit = ((withParity(lich) >> (7 - k)) & 1) ^ SCRAMBLER[LICH_OFFSET + 2 * k];
    levels[SYNC_SYMBOLS + k] = bit ? -3 : 3;
    sent = (sent << 1) | bit;
  }
  HEADERS.set(sent, { shape, levels, frameSymbols: frameBitsOf(shape) / 2 });
}

const ALL_HEADERS = [...HEADERS.values()];
const ALL_SENT = Uint8Array.from(HEADERS.keys());
const weights = new Float64Array(LICH_SYMBOLS);
/** For each pattern of errors in the first four LICH symbols, then in the last four, their total weight. */
const costs = new Float64Array(32);

/** The valid header nearest to the evidence, which for each symbol is positive for a positive level. */
export function likeliestHeader(evidence: (symbol: number) => number): Header {
  let sent = 0;
  for (let k = 0; k < LICH_SYMBOLS; k++) {
    weights[k] = evidence(SYNC_SYMBOLS + k);
    sent = (sent << 1) | Number(weights[k] < 0);
  }
  const exact = HEADERS.get(sent);
  if (exact) return exact;

  // Noise comes this way hundreds of times a second, hence the table.
  for (let errors = 1; errors < 16; errors++) {
    const k = Math.clz32(errors & -errors) - 28;
    const rest = errors & (errors - 1);
    costs[errors] = costs[rest] + Math.abs(weights[k]);
    costs[16 + errors] = costs[16 + rest] + Math.abs(weights[4 + k]);
  }
  let best = 0;
  let leastCost = Infinity;
  for (let i = 0; i < ALL_SENT.length; i++) {
    const errors = ALL_SENT[i] ^ sent;
    const cost = costs[errors >> 4] + costs[16 + (errors & 15)];
    if (cost < leastCost) {
      leastCost = cost;
      best = i;
    }
  }
  return ALL_HEADERS[best];
}

export interface HeaderMatch {
  header: Header;
  fit: LevelFit;
  /** Of the 18 symbols with the header's: 1 is perfect. */
  correlation: number;
  /** The signal has the level and offset that were expected. */
  familiar: boolean;
}

/** Reads a header from one sample of each symbol. `expected` is the fit of the frame before, if there was one. */
export function matchHeader(samples: Float32Array, expected?: LevelFit): HeaderMatch {
  if (expected) {
    const header = headerUnder(samples, expected);
    const { gain, offset, correlation } = fitKnownLevels(samples, header.levels);
    // The noisier the header, the less its own fit can be held against a whole frame's.
    const leeway = 0.1 + 0.9 * Math.sqrt(Math.max(0, 1 - correlation ** 2));
    const familiar =
      Math.abs(gain / expected.gain - 1) < leeway &&
      Math.abs((offset - expected.offset) / expected.gain) < 2 * leeway;
    if (familiar) return { header, fit: expected, correlation, familiar };
  }
  const header = headerUnder(samples, fitKnownLevels(samples, SYNC_LEVELS));
  const { gain, offset, correlation } = fitKnownLevels(samples, header.levels);
  return { header, fit: { gain, offset }, correlation, familiar: false };
}

export const headerUnder = (samples: Float32Array, { gain, offset }: LevelFit) =>
  likeliestHeader((k) => (samples[k] - offset) / gain);
