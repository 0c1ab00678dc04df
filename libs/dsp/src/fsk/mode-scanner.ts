import { findCarriers } from '../detection/carrier-search';
import { SampleHistory } from '../filters/sample-history';
import { mix } from '../fm/phase';
import type { InputOptions } from './front-end';
import { checkSampleRate } from './waveform';

export interface ScannedFrame {
  startMs: number;
  offsetHz: number;
}

/** One protocol at one bit rate. */
export interface Mode<Frame extends ScannedFrame> {
  /** By this long after a frame's end, the frame after it has come out. */
  overdueMs: number;
  open(options: InputOptions): { push(samples: Float32Array): Frame[]; flush(): Frame[] };
  durationMs(frame: Frame): number;
  /** No other guess could read it better. */
  isGood(frame: Frame): boolean;
  /** Of two readings of one frame, the one with fewer is kept. */
  faults(frame: Frame): number;
}

export interface ScanOptions extends Omit<InputOptions, 'deemphasisUs'> {
  /** In IQ, listen here alone and do not search for the carrier. */
  offsetHz?: number;
}

/** One guess at what the signal is. */
interface Guess<Frame extends ScannedFrame> {
  mode: Mode<Frame>;
  offsetHz: number;
  deemphasisUs: number;
}

/** None, and two that between them and the equaliser cover the usual 75 to 750 µs. */
const DEEMPHASES_US = [0, 150, 600];
const STEP_MS = 400;
/** A lane starts this long before the signal that it is to read. */
const RUN_UP_MS = 5;
/** The carrier is looked for in pieces of this length, near the centre and anywhere. */
const SURVEY_MS = 100;
const NEAR_HZ = 12_500;
const SIGNAL_WIDTH_HZ = 8000;
/** A demodulator takes this much offset at no loss. */
const PULL_IN_HZ = 500;
const MOST_CARRIERS = 3;

/** A demodulator that follows one guess, from any point of the recording. */
class Lane<Frame extends ScannedFrame> {
  private readonly demodulator: ReturnType<Mode<Frame>['open']>;
  private readonly originMs: number;
  private turns = 0;

  constructor(
    readonly guess: Guess<Frame>,
    private readonly options: ScanOptions,
    private next: number,
  ) {
    const { sampleRate, input, polarity } = options;
    this.demodulator = guess.mode.open({ sampleRate, input, polarity, deemphasisUs: guess.deemphasisUs });
    this.originMs = (1000 * next) / sampleRate;
  }

  catchUp(history: SampleHistory, ending: boolean): Heard<Frame>[] {
    const { offsetHz } = this.guess;
    let samples = history.read(this.next, history.end);
    this.next = history.end;
    if (offsetHz !== 0)
      this.turns = mix((samples = samples.slice()), -offsetHz / this.options.sampleRate, this.turns);
    const frames = this.demodulator.push(samples);
    if (ending) frames.push(...this.demodulator.flush());
    return frames.map((received) => {
      received.startMs += this.originMs;
      received.offsetHz += offsetHz;
      return { received, lane: this };
    });
  }
}

interface Heard<Frame extends ScannedFrame> {
  received: Frame;
  lane: Lane<Frame>;
}

/**
 * A receiver for a recording of which nothing is known. It runs a demodulator for each guess at mode,
 * carrier and audio response, and keeps the best reading of each frame. While one of them reads every frame
 * well the others rest; when it falters they start again from its last good frame, so that nothing is missed.
 */
export class ModeScanner<Frame extends ScannedFrame> {
  private readonly history: SampleHistory;
  private lanes: Lane<Frame>[] = [];
  private resting = false;
  /** Newest first. */
  private carriersHz: number[] = [];
  private surveyed = 0;
  private last = { startMs: -Infinity, endMs: 0, overdueMs: 0 };
  private readonly keptMs: number;

  /** The likeliest of the `modes` comes first. */
  constructor(
    private readonly options: ScanOptions,
    private readonly modes: readonly Mode<Frame>[],
  ) {
    checkSampleRate(options.sampleRate);
    this.keptMs = SURVEY_MS + Math.max(...modes.map(({ overdueMs }) => overdueMs)) + 2 * RUN_UP_MS;
    this.history = new SampleHistory(options.input === 'iq' ? 2 : 1, 0);
  }

  /** Takes any number of samples, and returns the frames that they complete, in order. */
  push(samples: Float32Array): Frame[] {
    const frames: Frame[] = [];
    const step = this.history.channels * this.samplesIn(STEP_MS);
    for (let done = 0; done < samples.length; done += step) {
      this.history.forgetBefore(Math.max(this.history.end - this.samplesIn(this.keptMs), this.resumeAt()));
      this.history.append(samples.subarray(done, done + step));
      this.advance(frames, false);
    }
    return frames;
  }

  flush(): Frame[] {
    const frames: Frame[] = [];
    this.advance(frames, true);
    return frames;
  }

  private samplesIn(durationMs: number): number {
    return Math.floor((durationMs * this.options.sampleRate) / 1000);
  }

  /** Where a new lane would start. */
  private resumeAt(): number {
    return this.samplesIn(this.last.endMs - RUN_UP_MS);
  }

  private advance(frames: Frame[], ending: boolean): void {
    const heard: Heard<Frame>[] = [];
    for (const lane of this.lanes) {
      for (const next of lane.catchUp(this.history, ending)) {
        const inLock = this.resting && heard.length === 0 && next.received.startMs < this.last.endMs + 1;
        if (inLock && isGood(next)) this.deliver(next, frames);
        else heard.push(next);
      }
    }
    // What is left at the end is not searched if it is shorter than the frame before it.
    const { startMs, endMs } = this.last;
    const more = ending ? this.history.end > this.samplesIn(2 * endMs - startMs) : this.isOverdue();
    if (!this.resting || heard.length > 0 || more) this.tryEveryGuess(heard, frames, ending);
  }

  private tryEveryGuess(heard: Heard<Frame>[], frames: Frame[], ending: boolean): void {
    const from = Math.max(this.history.oldest, this.resumeAt());
    const running = this.lanes;
    this.lanes = [];
    for (const guess of this.guesses(from)) {
      let lane = running.find((other) => isSame(other.guess, guess));
      if (!lane) {
        if (this.isCovered(heard, from)) continue;
        heard.push(...(lane = new Lane(guess, this.options, from)).catchUp(this.history, ending));
      }
      this.lanes.push(lane);
    }

    let latest: Heard<Frame> | undefined;
    for (const best of bestOfEach(heard)) {
      if (best.received.startMs < this.last.startMs + SAME_FRAME_MS) continue;
      this.deliver(best, frames);
      latest = best;
    }
    this.resting = latest !== undefined && isGood(latest) && !this.isOverdue();
    if (latest && this.resting) this.lanes = [latest.lane];
  }

  /** Good frames fill the time from sample `from` until now, so another guess has nothing to add. */
  private isCovered(heard: Heard<Frame>[], from: number): boolean {
    const best = bestOfEach(heard);
    const goodMs = best.reduce(
      (sum, one) => sum + (isGood(one) ? one.lane.guess.mode.durationMs(one.received) : NaN),
      0,
    );
    return goodMs > 0 && this.history.end - from < this.samplesIn(goodMs + best[0].lane.guess.mode.overdueMs);
  }

  private deliver({ received, lane }: Heard<Frame>, frames: Frame[]): void {
    const { mode } = lane.guess;
    frames.push(received);
    this.last = {
      startMs: received.startMs,
      endMs: received.startMs + mode.durationMs(received),
      overdueMs: mode.overdueMs,
    };
  }

  private isOverdue(): boolean {
    return this.history.end > this.samplesIn(this.last.endMs + this.last.overdueMs);
  }

  private guesses(from: number): Guess<Frame>[] {
    const { input, offsetHz } = this.options;
    const offsetsHz = input !== 'iq' ? [0] : offsetHz !== undefined ? [offsetHz] : [0, ...this.survey(from)];
    // The likeliest first.
    return (input === 'iq' ? [0] : DEEMPHASES_US).flatMap((deemphasisUs) =>
      offsetsHz.flatMap((offset) => this.modes.map((mode) => ({ mode, offsetHz: offset, deemphasisUs }))),
    );
  }

  /** The carriers, off centre, that have been seen most lately. */
  private survey(from: number): number[] {
    const { history } = this;
    const piece = this.samplesIn(SURVEY_MS);
    for (
      this.surveyed = Math.max(this.surveyed, from);
      this.surveyed + piece <= history.end;
      this.surveyed += piece
    ) {
      const iq = history.read(this.surveyed, this.surveyed + piece);
      for (const foundHz of findCarriers(iq, this.options.sampleRate, SIGNAL_WIDTH_HZ, [Infinity, NEAR_HZ])) {
        if (!(Math.abs(foundHz) > PULL_IN_HZ)) continue;
        const carrierHz =
          this.carriersHz.find((knownHz) => Math.abs(knownHz - foundHz) < PULL_IN_HZ) ?? foundHz;
        this.carriersHz = [carrierHz, ...this.carriersHz.filter((otherHz) => otherHz !== carrierHz)].slice(
          0,
          MOST_CARRIERS,
        );
      }
    }
    return this.carriersHz;
  }
}

const SAME_FRAME_MS = 2;

const isSame = <Frame extends ScannedFrame>(a: Guess<Frame>, b: Guess<Frame>) =>
  a.mode === b.mode && a.offsetHz === b.offsetHz && a.deemphasisUs === b.deemphasisUs;

const isGood = <Frame extends ScannedFrame>({ lane, received }: Heard<Frame>) =>
  lane.guess.mode.isGood(received);
const faults = <Frame extends ScannedFrame>({ lane, received }: Heard<Frame>) =>
  lane.guess.mode.faults(received);

/** One reading of each frame, in order of time. */
function bestOfEach<Frame extends ScannedFrame>(heard: Heard<Frame>[]): Heard<Frame>[] {
  const kept: Heard<Frame>[] = [];
  for (const next of heard.sort((a, b) => a.received.startMs - b.received.startMs)) {
    const rival = kept.at(-1);
    if (!rival || next.received.startMs - rival.received.startMs >= SAME_FRAME_MS) kept.push(next);
    else if (faults(next) < faults(rival)) kept[kept.length - 1] = next;
  }
  return kept;
}
