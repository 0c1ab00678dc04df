import { DIBIT_LEVELS, fitKnownLevels, SyncCorrelator } from '@talkpath/dsp';
import { FRAME_BITS } from '../frames/layout';
import { isFrame, judge } from '../modem/evidence';
import { FrameFinder, type DemodulatorOptions, type Sighting } from '../modem/frame-finder';
import { OVERHANG } from '../modem/frame-reader';
import { HEADER_SYMBOLS, likeliestHeader } from '../modem/header';
import { LEVEL_HZ } from '../modem/waveform';
import type { Opinion } from './opinion';

/** How far apart two receivers' copies of a signal may be: the paths, and what calibration has left of the links' delays. */
const SPREAD_MS = 3;
/** The signal is kept for this long after a frame has ended, in case the frame is asked for. */
const KEEP_MS = 60;
/** Another receiver's frame is looked for at this many instants in a symbol, and must correlate this well. */
const GRID = 4;
const LEAST_LIKENESS = 0.2;

/** One receiver of samples among those that vote. */
export class Branch {
  private readonly finder: FrameFinder;
  private readonly symbolMs: number;
  /** Of the +1 level. IQ has the nominal deviation; the level of audio is learnt from its frames. */
  private gain: number | undefined;

  constructor(
    private readonly receiver: string,
    readonly options: DemodulatorOptions,
    private readonly originMs: number,
    offer: (opinion: Opinion) => void,
  ) {
    const { bitRate, input } = options;
    this.symbolMs = 2000 / bitRate;
    if (input === 'iq') this.gain = (2 * LEVEL_HZ[bitRate]) / bitRate;
    this.finder = new FrameFinder(options, (sighting) => {
      const { gain } = sighting.reading.fit;
      if (sighting.reported && input !== 'iq') this.gain = 0.8 * (this.gain ?? gain) + 0.2 * gain;
      offer(this.opinionOf(sighting));
    });
  }

  /** It may yet have something to say of that frame: its copy is later, or by its own header the frame is longer. */
  isBehind({ startMs, endMs }: Opinion): boolean {
    const { finder } = this;
    return (
      finder.frontEnd.latest - OVERHANG < this.timeOf(endMs + SPREAD_MS) + 0.5 ||
      finder.isReading(this.timeOf(startMs - SPREAD_MS), this.timeOf(startMs + SPREAD_MS))
    );
  }

  push(samples: Float32Array): void {
    const { finder } = this;
    finder.keepFrom = finder.frontEnd.latest - FRAME_BITS / 2 - KEEP_MS / this.symbolMs;
    finder.push(samples);
  }

  /**
   * Reads a frame whose sync word this receiver missed. It is found by its likeness to another receiver's bits, all of
   * which together are a far longer sync word.
   */
  readLike(bits: Float32Array, startMs: number): Opinion | undefined {
    const { frontEnd, reader, keepFrom } = this.finder;
    const count = bits.length / 2;
    const first = Math.max(this.timeOf(startMs - SPREAD_MS) - 0.5, keepFrom, 0);
    const last = Math.min(this.timeOf(startMs + SPREAD_MS) + 0.5, frontEnd.latest - OVERHANG - count);
    if (last < first + 1) return undefined;

    const levels = levelsOf(bits);
    const pattern = Float32Array.from(
      levels,
      (level, k) => level * Math.sqrt(Math.abs(bits[2 * k]) + Math.abs(bits[2 * k + 1])),
    );
    const correlator = new SyncCorrelator(pattern, GRID);
    const samples = new Float32Array(Math.floor((last - first) * GRID) + correlator.span);
    const presence = frontEnd.presence(first, Math.ceil(samples.length / GRID));
    const { mean, spread } = limit(frontEnd.symbols(first, 1 / GRID, samples), presence);
    const likeness = (peak: number) => {
      let sum = 0;
      for (let k = 0; k < count; k++) sum += pattern[k] * samples[Math.round(peak) + GRID * k];
      return sum;
    };
    const peak = correlator
      .findPeaks(samples, LEAST_LIKENESS)
      .sort((a, b) => likeness(b) - likeness(a))
      .at(0);
    if (peak === undefined || likeness(peak) <= 0) return undefined;

    const time = first + peak / GRID;
    // The four levels lie 2 from their mean, on average.
    const gain = this.gain ?? spread / 2;
    const fit = { gain, offset: mean };
    const header = likeliestHeader((k) => -bits[2 * k]);
    if (header.frameSymbols > count) return undefined;
    const { correlation } = fitKnownLevels(
      frontEnd.symbols(time, 1, new Float32Array(HEADER_SYMBOLS)),
      header.levels,
    );
    const candidate = { time, header, fit, correlation, familiar: false };
    return this.opinionOf({ candidate, reading: reader.read(candidate), following: false, reported: false });
  }

  /** The centre of the symbol that starts then, on the front end's clock. */
  private timeOf(startMs: number): number {
    return (startMs - this.originMs) / this.symbolMs + 0.5;
  }

  private opinionOf({ candidate, reading, following, reported }: Sighting): Opinion {
    const { frame, blocks, time, fit, noise, soft } = reading;
    const startMs = this.originMs + (time - 0.5) * this.symbolMs;
    let weighted: Float32Array | undefined;
    const weigh = (bits: Int8Array) => {
      const weights = this.finder.frontEnd.weights(time, levelsOf(bits), fit);
      return new Float32Array(bits).map((bit, i) => bit * weights[i >> 1]);
    };
    return {
      receiver: this.receiver,
      frame,
      blocks,
      startMs,
      endMs: startMs + candidate.header.frameSymbols * this.symbolMs,
      leewayMs: SPREAD_MS + this.symbolMs,
      reported,
      noise,
      clean: !soft,
      weighted: () => (weighted ??= soft && weigh(soft)),
      bearsOut: (combined) => isFrame(judge(candidate, { ...reading, ...combined }, following)),
      confirm: (combined) => this.finder.adopt({ ...reading, ...combined }),
    };
  }
}

function levelsOf(bits: Int8Array | Float32Array): Int8Array {
  const levels = new Int8Array(bits.length / 2);
  for (let k = 0; k < levels.length; k++)
    levels[k] = DIBIT_LEVELS[2 * Number(bits[2 * k] > 0) + Number(bits[2 * k + 1] > 0)];
  return levels;
}

/** Takes out the mean, and cuts down fades and clicks, which would outweigh the rest. Returns what it measured. */
function limit(samples: Float32Array, presence: Float32Array): { mean: number; spread: number } {
  const weightAt = (i: number) => presence[Math.floor(i / GRID)];
  const total = samples.reduce((sum, _, i) => sum + weightAt(i), 0);
  const mean = samples.reduce((sum, sample, i) => sum + weightAt(i) * sample, 0) / total;
  const spread = samples.reduce((sum, sample, i) => sum + weightAt(i) * Math.abs(sample - mean), 0) / total;
  for (let i = 0; i < samples.length; i++)
    samples[i] = weightAt(i) * Math.max(-2 * spread, Math.min(2 * spread, samples[i] - mean));
  return { mean, spread };
}
