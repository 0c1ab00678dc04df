/** What an operator can ask of a site's instruments, and what comes back. */
import type { Direction } from '@talkpath/nxdn-core';

/** TS 1-A §3.6, §7.2.1 and §7.2.2. */
export const TEST_PATTERNS = ['deviation', 'tone', 'silence', 'full-rate-tone', 'full-rate-silence'] as const;
export type TestPattern = (typeof TEST_PATTERNS)[number];

export const WAVEFORMS = ['nxdn4800', 'nxdn9600', 'p25'] as const;
export type Waveform = (typeof WAVEFORMS)[number];

export const MAX_PATTERN_S = 300;
export const MAX_RECORDING_S = 300;

export interface MeasureJob {
  type: 'measure';
  channel: number;
}

export interface RecordJob {
  type: 'record';
  channel: number;
  direction: Direction;
  /** By default, the channel's first. */
  receiver?: string;
  seconds: number;
}

export interface PatternJob {
  type: 'start-pattern';
  channel: number;
  pattern: TestPattern;
  seconds: number;
}

export type Job =
  { type: 'survey' } | MeasureJob | RecordJob | PatternJob | { type: 'stop-pattern'; channel: number };

export interface ChannelState {
  channel: number;
  /** What it may carry, the usual one first. */
  waveforms: Waveform[];
  /** Those that work now. */
  receivers: string[];
  /** Those that suit it. */
  patterns: TestPattern[];
  /** Why it cannot send one now, in words. */
  hindrance?: string;
  sending?: { pattern: TestPattern; remainingMs: number };
}

export interface Spectrum {
  /** In dB from a full-scale carrier, at even steps from `-spanHz / 2`. */
  levelsDb: number[];
  spanHz: number;
  powerDb: number;
  /** What holds 99% of the power. */
  occupiedHz: number;
}

/** In JSON, the picture is base64 text. */
export interface Eye<Picture = Uint8Array> {
  /**
   * How often the filtered signal passed through each cell, from 0 to 255, row by row from the top. A row is one symbol
   * period that starts at the sampling instant. The order of the symbols, and so the speech, cannot be got from it.
   */
  density: Picture;
  columns: number;
  /** The top edge, in symbol levels; the bottom is as far below 0. */
  topLevel: number;
  /** The RMS distance of the symbols from their levels, as a share of the outer level. */
  fskError: number;
  /** Of the outer symbols. Absent, as the two below are, for discriminator audio, whose scale is unknown. */
  symbolDeviationHz?: number;
  /** Before the receive filter. */
  peakDeviationHz?: number;
  offsetHz?: number;
}

export interface BitCount {
  bits: number;
  errors: number;
}

/** Totals since the job began, of the frames that were found. */
export interface Errors {
  frames: number;
  /** Coded blocks that could not be corrected. */
  failedBlocks: number;
  /** The bits of the other coded blocks, and how many had to be corrected. */
  coded: BitCount;
  /** The bits of a tone or silence pattern, each compared with the standard's. */
  pattern: BitCount;
}

/** One signal. The spectrum and the eye are of the time since the reading before. */
export interface Trace<Picture = Uint8Array> {
  direction: Direction;
  receiver?: string;
  waveform: Waveform;
  /** Only of IQ. */
  spectrum?: Spectrum;
  /** Only of samples, and only if they held a carrier. */
  eye?: Eye<Picture>;
  errors: Errors;
}

export interface Reading<Picture = Uint8Array> {
  traces: Trace<Picture>[];
}

export const REFUSAL_KINDS = ['missing', 'conflict', 'overloaded'] as const;

/** A job's answers come in order, and the last is `done` or `refused`. */
export type Answer =
  | { type: 'survey'; channels: ChannelState[] }
  | ({ type: 'reading' } & Reading)
  /** 16-bit samples, low octet first, at the channel's rate: IQ in 2 tracks, or discriminator audio in 1. */
  | { type: 'samples'; tracks: number; pcm: Uint8Array }
  /** A measurement or a recording has begun. */
  | { type: 'started' }
  | { type: 'done' }
  | { type: 'refused'; reason: (typeof REFUSAL_KINDS)[number]; message: string };

export const isLast = ({ type }: Answer) => type === 'done' || type === 'refused';
