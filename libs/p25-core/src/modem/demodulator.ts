import {
  fitKnownLevels,
  type FrontEnd,
  type InputOptions,
  type Mode,
  openFrontEnd,
  SyncCorrelator,
} from '@talkpath/dsp';
import {
  type DecodedFrame,
  decodeFrameAs,
  decodeHeading,
  type Heading,
  HEADING_BITS,
  isLastTsbk,
} from '../frames/decode';
import { airBitsOf, frameMsOf, MOST_TSBKS } from '../frames/layout';
import { overhangOf, type Place, Stretch, SYNC_LEVELS } from './detectors';
import { PhaseView, type View } from './phase-view';
import { C4FM, LEVEL_HZ, SYMBOL_RATE } from './waveform';

export interface ReceivedFrame extends DecodedFrame {
  /** The start of the first symbol, on the input's own clock. */
  startMs: number;
  inverted: boolean;
  /** The carrier's offset. From audio it is the DC level, on the scale that the nominal deviation gives. */
  offsetHz: number;
  /** The RMS distance of the symbols from their levels, which lie 2 apart. Noise alone gives about 0.75. */
  symbolNoise: number;
}

/** A sync and a NID whose frame has yet to be read. */
interface Candidate extends Place {
  view: View;
  heading: Heading;
  correlation: number;
  /** It comes where the last frame ended, and has that frame's NAC. */
  follows: boolean;
  /** Of a TSDU: how many blocks to try next, and the best reading of fewer. */
  tsbks: number;
  shorter?: Reading;
}

type Reading = DecodedFrame & { symbolNoise: number; stretch: Stretch };

const HEADING_SYMBOLS = HEADING_BITS / 2;
/** The search looks at this many instants in a symbol, and at this many symbols at a time. */
const GRID = 4;
const SEARCH_SYMBOLS = 256;
/** Least correlations of a sync: to be tried at all, to be worth the dearer detectors, and to be beyond doubt. */
const LEAST_SYNC = 0.7;
const FAIR_SYNC = 0.8;
const SURE_SYNC = 0.9;
/** Input is taken in slices of this length, which bounds the history. */
const SLICE_MS = 250;

const correlator = new SyncCorrelator(SYNC_LEVELS, GRID);
const searched = new Float32Array(SEARCH_SYMBOLS * GRID + correlator.span + 2);
const syncSamples = new Float32Array(SYNC_LEVELS.length);

/** A streaming receiver of P25 Phase 1, C4FM or CQPSK. Every frame is acquired from its own sync. Times are in symbols. */
export class Demodulator {
  private readonly frontEnd: FrontEnd;
  private readonly phase: PhaseView | undefined;
  private readonly views: View[];
  private readonly channels: number;
  private received = 0;
  private candidate: Candidate | undefined;
  /** Where the next frame is due, until that place has been tried. */
  private due: (Place & { nac: number }) | undefined;
  /** The search has covered everything before this. */
  private cursor = -1;
  /** Once the stream has ended, what follows this is padding. */
  private endTime = Infinity;

  constructor(private readonly options: InputOptions) {
    this.frontEnd = openFrontEnd(C4FM, options);
    this.phase = options.input === 'iq' ? new PhaseView(this.frontEnd) : undefined;
    this.views = this.phase ? [this.frontEnd, this.phase] : [this.frontEnd];
    this.channels = options.input === 'iq' ? 2 : 1;
  }

  /** Takes any number of samples, and returns the frames that they complete, in order. */
  push(samples: Float32Array): ReceivedFrame[] {
    const frames: ReceivedFrame[] = [];
    this.received += samples.length / this.channels;
    const slice = this.channels * Math.ceil((this.options.sampleRate * SLICE_MS) / 1000);
    for (let done = 0; done < samples.length; done += slice) {
      this.frontEnd.push(samples.subarray(done, done + slice));
      while (this.candidate ? this.read(this.candidate, frames) : this.search());
      this.frontEnd.forgetBefore(this.candidate?.time ?? this.cursor);
    }
    return frames;
  }

  /** Ends the stream, and returns what can be read of the frame in which it ended. */
  flush(): ReceivedFrame[] {
    const samplesPerSymbol = this.options.sampleRate / SYMBOL_RATE;
    this.endTime = this.received / samplesPerSymbol;
    const padding = new Float32Array(this.channels * Math.ceil(HEADING_SYMBOLS * samplesPerSymbol));
    const frames = this.push(padding);
    while (this.candidate) frames.push(...this.push(padding));
    return frames;
  }

  private search(): boolean {
    const { cursor, due, frontEnd } = this;
    const latest = frontEnd.latest - HEADING_SYMBOLS - overhangOf(HEADING_SYMBOLS);
    // The sync itself gives better timing than the frame before, so the search gets its chance first.
    const dueBy = due ? due.time + 1 : Infinity;
    if (due && dueBy < cursor + 1 && due.time < latest) {
      this.consider(due.time);
      this.due = undefined;
      return true;
    }
    const count = Math.floor((Math.min(cursor + SEARCH_SYMBOLS, latest, dueBy) - cursor) * GRID);
    if (count < GRID) return false;

    const first = cursor - 1 / GRID;
    const samples = searched.subarray(0, count + correlator.span + 2);
    const peaks = this.views.flatMap((view) =>
      correlator.findPeaks(view.symbols(first, 1 / GRID, samples), LEAST_SYNC),
    );
    this.cursor += count / GRID;
    peaks.sort((a, b) => a - b).some((peak) => this.consider(first + peak / GRID));
    return true;
  }

  private consider(time: number): boolean {
    if (time > this.endTime - SYNC_LEVELS.length) return false;
    const due = this.due && Math.abs(time - this.due.time) < 2 ? this.due : undefined;
    const syncs = this.views
      .map((view) => ({ view, ...fitKnownLevels(view.symbols(time, 1, syncSamples), SYNC_LEVELS) }))
      .sort((a, b) => b.correlation - a.correlation);
    for (const { view, correlation, ...own } of syncs) {
      const fit = due && correlation < SURE_SYNC ? due.fit : own;
      const barred = this.options.polarity === (fit.gain < 0 ? 'normal' : 'inverted');
      if (!fit.gain || barred || (!due && correlation < LEAST_SYNC - 0.05)) continue;
      const place = { time, fit, pace: due?.pace ?? 1 };
      const heading = this.headingAt(view, place, due !== undefined || correlation > FAIR_SYNC, due?.nac);
      if (!heading) continue;
      this.candidate = { ...place, view, heading, correlation, follows: heading.nac === due?.nac, tsbks: 1 };
      this.cursor = time + 1;
      this.due = undefined;
      return true;
    }
    return false;
  }

  private headingAt(
    view: View,
    place: Place,
    thorough: boolean,
    dueNac: number | undefined,
  ): Heading | undefined {
    for (const { soft } of new Stretch(view, place, HEADING_SYMBOLS).detections(this.channels === 1)) {
      const heading = decodeHeading(soft);
      // One word of noise in two hundred is within reach of a NID, and nearly all of those only just.
      if (heading && (heading.nac === dueNac || heading.correctedBits < 10)) return heading;
      if (!thorough) break;
    }
    return undefined;
  }

  private read(candidate: Candidate, frames: ReceivedFrame[]): boolean {
    const { heading, time, shorter } = candidate;
    const count = airBitsOf(heading.unit, candidate.tsbks) / 2;
    if (time + count + overhangOf(count) > this.frontEnd.latest) return false;
    let reading = this.bestReading(candidate, count);
    if (heading.unit === 'TSDU') {
      // A failed block cannot say whether it was the last, so what follows it counts only if it passes.
      const [before, newest] = [reading.blocks.at(-2), reading.blocks.at(-1)];
      const ended = reading.blocks.some(isLastTsbk);
      if (shorter && !before?.ok && !newest?.ok) reading = shorter;
      candidate.shorter = reading;
      if (!ended && time + count < this.endTime && candidate.tsbks++ < MOST_TSBKS) return true;
    }

    this.candidate = undefined;
    if (!isFrame(candidate, reading)) return true;
    frames.push(this.report(reading));
    const { frame, blocks, stretch } = reading;
    this.due = { ...stretch.end, nac: frame.nac };
    if (this.phase) this.phase.centre = stretch.end.fit.offset;
    // A frame that was cut short may have another inside it.
    const whole = blocks.every(({ ok }) => ok) && reading.symbolNoise < 0.45;
    this.cursor = whole ? stretch.end.time - 4 : time + SYNC_LEVELS.length;
    return true;
  }

  private bestReading(candidate: Candidate, count: number): Reading {
    const stretch = new Stretch(candidate.view, candidate, count);
    const readings: Reading[] = [];
    for (const { soft, noise, clean } of stretch.detections(this.channels === 1)) {
      soft.fill(0, 2 * Math.max(0, Math.round(this.endTime - candidate.time)));
      const reading = { ...decodeFrameAs(candidate.heading, soft), symbolNoise: noise, stretch };
      readings.unshift(reading);
      if (clean && reading.blocks.every(({ ok }) => ok)) break;
    }
    // The coded blocks show which detector did best, and so whose voice bits to believe.
    return readings.reduce((best, other) => (faultsOf(other) < faultsOf(best) ? other : best));
  }

  private report({ stretch, ...reading }: Reading): ReceivedFrame {
    const { time, fit } = stretch.start;
    const offsetHz = fit.offset * (this.channels === 2 ? SYMBOL_RATE : LEVEL_HZ / Math.abs(fit.gain));
    return { ...reading, startMs: ((time - 0.5) * 1000) / SYMBOL_RATE, inverted: fit.gain < 0, offsetHz };
  }
}

/** A block of zeros is no evidence, since a steady level reads as one. */
function isFrame({ follows, correlation, heading }: Candidate, { blocks }: Reading): boolean {
  return (
    follows ||
    blocks.some(({ ok, octets }) => ok && octets.some(Boolean)) ||
    (correlation > SURE_SYNC && heading.correctedBits <= 5)
  );
}

/** Lower is better: failed blocks count most, then corrected bits, then noise. */
export const faultsOf = ({ blocks, symbolNoise }: Pick<ReceivedFrame, 'blocks' | 'symbolNoise'>): number =>
  blocks.reduce((sum, { ok, correctedBits }) => sum + (ok ? correctedBits - 1000 : 0), symbolNoise);

/** For a `ModeScanner`. */
export const P25_MODE: Mode<ReceivedFrame> = {
  overdueMs: 200,
  open: (options) => new Demodulator(options),
  durationMs: ({ frame }) => frameMsOf(frame),
  isGood: ({ blocks, symbolNoise }) => symbolNoise < 0.4 && blocks.every(({ ok }) => ok),
  faults: faultsOf,
};
