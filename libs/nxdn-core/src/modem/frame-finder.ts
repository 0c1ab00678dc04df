import { openFrontEnd, SyncCorrelator, type FrontEnd, type InputOptions, type LevelFit } from '@talkpath/dsp';
import { frameBitsOf } from '../frames/decode';
import type { BitRate } from '../frames/frame';
import { FRAME_BITS } from '../frames/layout';
import { isFrame, judge } from './evidence';
import { FrameReader, OVERHANG, type Candidate, type Reading } from './frame-reader';
import { HEADER_SYMBOLS, matchHeader, SYNC_LEVELS } from './header';
import { LEVEL_HZ, waveformOf } from './waveform';

export interface DemodulatorOptions extends InputOptions {
  bitRate: BitRate;
}

/** The reading of a place where a frame may begin. */
export interface Sighting {
  candidate: Candidate;
  reading: Reading;
  /** A reported frame came a whole number of frames before it. */
  following: boolean;
  /** It is a frame, by its own evidence. */
  reported: boolean;
}

/** Where the next frame of a transmission is due. */
interface Track {
  time: number;
  fit: LevelFit;
  control: boolean;
  /** A frame of this transmission has been reported. */
  confirmed: boolean;
  misses: number;
}

type Pending = Candidate & { track: Track | undefined };

const FRAME_SYMBOLS = FRAME_BITS / 2;
/** The search looks at this many instants in a symbol, and at this many symbols at a time. */
const GRID = 4;
const STRETCH = 128;
/** Least correlations: of a sync word, and of a header where one was due. */
const LEAST_SYNC = 0.75;
const LEAST_DUE = 0.5;
/** A header this good is taken to be real, and the search rests until its frame has been read. */
const CONVINCING = 0.96;
/** Frames that may be missed in a row before a transmission is given up. */
const MOST_MISSES = 4;
/** Input is taken in slices of this length, which bounds the history. */
const SLICE_MS = 250;

const correlator = new SyncCorrelator(SYNC_LEVELS, GRID);
const searched = new Float32Array(STRETCH * GRID + correlator.span + 2);
const headerSamples = new Float32Array(HEADER_SYMBOLS);

/**
 * Finds the frames in a stream. Every frame is acquired from its own header, so a lone burst needs no preamble;
 * the frame before only helps. Times within are in symbols.
 */
export class FrameFinder {
  readonly frontEnd: FrontEnd;
  readonly reader: FrameReader;
  private readonly channels: number;
  /** The signal from this time on stays in the front end, even when the search is done with it. */
  keepFrom = Infinity;
  /** Headers whose frames have yet to end. */
  private pending: Pending[] = [];
  private track: Track | undefined;
  /** The last frame, if that was of a clean control channel. The next is then read where it is due, with no search. */
  private lock: Sighting | undefined;
  /** The search has covered everything before this. It stays on the grid. */
  private cursor = -1;
  private lastReported = { time: -Infinity, end: -Infinity };

  constructor(
    private readonly options: DemodulatorOptions,
    private readonly sighted: (sighting: Sighting) => void,
  ) {
    const { bitRate, input } = options;
    this.channels = input === 'iq' ? 2 : 1;
    this.frontEnd = openFrontEnd(waveformOf(bitRate), options);
    this.reader = new FrameReader(this.frontEnd, (4 * LEVEL_HZ[bitRate]) / bitRate, input !== 'iq');
  }

  /** Takes any number of samples. */
  push(samples: Float32Array): void {
    const slice = this.channels * Math.ceil((this.options.sampleRate * SLICE_MS) / 1000);
    for (let done = 0; done < samples.length; done += slice) {
      this.frontEnd.push(samples.length <= slice ? samples : samples.subarray(done, done + slice));
      while (
        this.lock ? this.keepLock(this.lock) : this.readPending() || this.followTrack() || this.search()
      );
      this.frontEnd.forgetBefore(Math.min(this.keepFrom, this.oldestNeeded()));
    }
  }

  /** Ends the stream with silence, which brings out a frame that ran right up to its end. */
  flush(): void {
    const TAIL_SYMBOLS = 16;
    const { sampleRate, bitRate } = this.options;
    this.loseLock();
    this.push(new Float32Array(this.channels * Math.ceil((2 * TAIL_SYMBOLS * sampleRate) / bitRate + 8)));
  }

  /** A header that is probably real lies between these times, and its frame has yet to end. */
  isReading(from: number, to: number): boolean {
    return this.pending.some(
      ({ time, familiar, correlation }) => time > from && time < to && (familiar || correlation > CONVINCING),
    );
  }

  /** Follows on from a frame that was recovered with other receivers' help. */
  adopt(reading: Reading): void {
    if (!this.lock && reading.time > this.lastReported.time + 2)
      this.accept(reading, frameBitsOf(reading.frame) / 2, false);
  }

  private oldestNeeded(): number {
    if (this.lock) return this.lock.reading.time + FRAME_SYMBOLS - 2;
    let oldest = Math.min(this.cursor, this.track?.time ?? Infinity);
    for (const { time } of this.pending) oldest = Math.min(oldest, time);
    return oldest;
  }

  private readPending(): boolean {
    const latest = this.frontEnd.latest - OVERHANG;
    const index = this.pending.findIndex(({ time, header }) => time + header.frameSymbols - 1 <= latest);
    if (index < 0) return false;
    const [candidate] = this.pending.splice(index, 1);
    const { time, header, correlation, familiar, track } = candidate;
    if (!familiar && correlation < CONVINCING) {
      // The data in a frame offers headers just as noise does.
      if (time < this.lastReported.end || !this.frontEnd.mayHoldCarrier(time, header.frameSymbols))
        return true;
    }

    const reading = this.reader.read(candidate);
    const following =
      track?.confirmed === true && track.control === (reading.frame.kind === 'control-outbound');
    const verdict = judge(candidate, reading, following);
    const reported = isFrame(verdict);
    if (reported) this.accept(reading, header.frameSymbols, verdict === 'solid');
    else if (verdict === 'possible' && !this.track?.confirmed) this.expectAfter(reading, false);
    const sighting = { candidate, reading, following, reported };
    if (verdict === 'solid' && !reading.soft && reading.frame.kind === 'control-outbound')
      this.lock = sighting;
    this.sighted(sighting);
    return true;
  }

  private keepLock({ candidate, reading: last }: Sighting): boolean {
    const time = last.time + FRAME_SYMBOLS;
    if (time + FRAME_SYMBOLS - 1 > this.frontEnd.latest - OVERHANG) return false;
    const reading = this.reader.readCleanControl(time, last.fit);
    if (reading) {
      this.sighted((this.lock = { candidate, reading, following: true, reported: true }));
    } else {
      this.loseLock();
    }
    return true;
  }

  private loseLock(): void {
    if (this.lock) this.accept(this.lock.reading, FRAME_SYMBOLS, true);
    this.lock = undefined;
  }

  private accept(reading: Reading, frameSymbols: number, solid: boolean): void {
    const { time } = reading;
    this.lastReported = { time, end: time + frameSymbols - 2 };
    const clear = time + (solid ? frameSymbols - 2 : 2);
    this.pending = this.pending.filter((other) => other.time >= clear);
    this.cursor = Math.max(this.cursor, Math.ceil(clear));
    this.expectAfter(reading, true);
  }

  private expectAfter({ frame, time, fit }: Reading, confirmed: boolean): void {
    // The next slot is most often another radio's, with its own timing and offset.
    this.track =
      frame.kind === 'control-inbound'
        ? undefined
        : {
            time: time + FRAME_SYMBOLS,
            fit,
            control: frame.kind === 'control-outbound',
            confirmed,
            misses: 0,
          };
  }

  private followTrack(): boolean {
    const { track } = this;
    if (!track || track.time > this.cursor + 3 || track.time + HEADER_SYMBOLS > this.frontEnd.latest)
      return false;
    this.consider(track.time, track);
    track.time += FRAME_SYMBOLS;
    if (++track.misses > (track.confirmed ? MOST_MISSES : 0)) this.track = undefined;
    return true;
  }

  private search(): boolean {
    if (this.pending.some(({ correlation }) => correlation > CONVINCING)) return false;
    const { cursor, frontEnd } = this;
    const end = Math.min(
      cursor + STRETCH,
      frontEnd.latest - HEADER_SYMBOLS,
      (this.track?.time ?? Infinity) - 1,
    );
    const count = Math.floor((end - cursor) * GRID);
    if (count < GRID) return false;

    const first = cursor - 1 / GRID;
    const samples = frontEnd.symbols(first, 1 / GRID, searched.subarray(0, count + correlator.span + 2));
    for (const peak of correlator.findPeaks(samples, LEAST_SYNC)) this.consider(first + peak / GRID);
    this.cursor += count / GRID;
    return true;
  }

  private consider(time: number, track?: Track): void {
    if (time < this.lastReported.time + 2) return;
    const { header, fit, correlation, familiar } = matchHeader(
      this.frontEnd.symbols(time, 1, headerSamples),
      track?.fit,
    );
    if (correlation < (familiar ? LEAST_DUE : track ? CONVINCING : this.frontEnd.leastCorrelation)) return;
    if (this.options.polarity === (fit.gain < 0 ? 'normal' : 'inverted')) return;
    this.pending.push({ time, header, fit, correlation, familiar, track });
  }
}
