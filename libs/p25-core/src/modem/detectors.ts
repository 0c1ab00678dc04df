/** From a stretch of signal to soft bits, in ways that suit different faults. Times are in symbols. */
import {
  DIBIT_LEVELS,
  equalise,
  type LevelFit,
  PhaseTrellis,
  refineFit,
  sharedDesign,
  softBitsOfMetrics,
  softBitsOfSamples,
} from '@talkpath/dsp';
import { SYNC, SYNC_BITS } from '../frames/layout';
import { TO_SYMBOL_START, type View } from './phase-view';
import { C4FM, LEVEL_HZ, SYMBOL_RATE } from './waveform';

export const SYNC_LEVELS = new Int8Array(SYNC_BITS / 2).map(
  (_, k) => DIBIT_LEVELS[(SYNC[k >> 2] >> (6 - 2 * (k & 3))) & 3],
);

/** Where a symbol is, and how the levels appear there. */
export interface Place {
  time: number;
  fit: LevelFit;
  /** The time from one symbol to the next: 1, unless a clock is off. */
  pace: number;
}

export interface Detection {
  soft: Int8Array;
  /** The RMS distance of the symbols from their levels, which lie 2 apart. Noise alone gives about 0.75. */
  noise: number;
  /** No other detector could do better. */
  clean: boolean;
}

/** Timing, level and offset are fitted afresh for each piece, as an LDU is too long for one fit. */
const PIECE_SYMBOLS = 144;
const MOST_RETIMING = 0.3;
const MOST_CLOCK_ERROR = 0.005;
/** Below this noise, slicing makes next to no errors. */
const CLEAN_NOISE = 0.25;
/** Detectors that follow the carrier's phase start and end this far outside a piece. */
const RUN_IN = 3;
/** How far past the centre of the last symbol the detectors may look, when every piece is retimed in full. */
export const overhangOf = (count: number) =>
  RUN_IN + 1 + MOST_RETIMING * Math.ceil(count / PIECE_SYMBOLS) + MOST_CLOCK_ERROR * count;

const LEVEL_TURNS = LEVEL_HZ / SYMBOL_RATE;
const PLAIN: LevelFit = { gain: 1, offset: 0 };
const UNKNOWN = new Int8Array();
/** The share of the earlier symbols in the phase that a CQPSK symbol is measured against. */
const PHASE_MEMORY = 0.5;

const within = (value: number, centre: number, reach: number) =>
  Math.min(centre + reach, Math.max(centre - reach, value));
const trellisFor = sharedDesign((step: number) => new PhaseTrellis(step, C4FM.phasePulse));

/** The symbols of a frame, from its sync on. */
export class Stretch {
  /** Where the symbol after the last is. */
  readonly end: Place;
  private readonly pieces: (Place & { from: number; count: number })[] = [];
  /** One for each symbol, scaled to the levels. */
  private readonly samples: Float32Array;

  constructor(
    private readonly view: View,
    place: Place,
    count: number,
  ) {
    this.samples = new Float32Array(count);
    for (let from = 0; from < count; from += PIECE_SYMBOLS) {
      const samples = this.samples.subarray(from, from + PIECE_SYMBOLS);
      const { time, fit, pace, noise } = this.align(place, samples, from === 0 ? SYNC_LEVELS : UNKNOWN);
      for (let k = 0; k < samples.length; k++) samples[k] = (samples[k] - fit.offset) / fit.gain;
      // The detectors of phase keep the nominal pace, so for them the middle of the piece is put right.
      this.pieces.push({
        time: time + ((pace - 1) * samples.length) / 2,
        fit,
        pace,
        from,
        count: samples.length,
      });
      const learnt = ((noise < 0.4 ? 0.5 : 0.1) * (time - place.time)) / PIECE_SYMBOLS;
      place = { time: time + pace * samples.length, fit, pace: within(pace + learnt, 1, MOST_CLOCK_ERROR) };
    }
    this.end = place;
  }

  get start(): Place {
    return this.pieces[0];
  }

  /** The cheapest first. */
  *detections(audio: boolean): Generator<Detection> {
    const plain = sliced(this.samples);
    yield plain;
    if (audio) yield sliced(equalise(this.samples, SYNC_LEVELS));
    yield sliced(this.phaseChanges());
    yield { soft: this.likeliestSequence(plain.noise), noise: plain.noise, clean: false };
  }

  private align(guess: Place, samples: Float32Array, known: Int8Array): Place & { noise: number } {
    const { view } = this;
    const { pace } = guess;
    let { time } = guess;
    let fit = refineFit(view.symbols(time, pace, samples), known, guess.fit);
    for (let round = 0; round < 2 && Math.abs(fit.lateness) > 0.02; round++) {
      time = within(time - fit.lateness, guess.time, MOST_RETIMING);
      fit = refineFit(view.symbols(time, pace, samples), known, fit);
    }
    // A fade or a cut has no levels to fit, and must not spoil the pieces after it.
    const sound = Math.abs(fit.gain / guess.fit.gain - 1) < 0.3;
    return { time, fit: sound ? fit : guess.fit, pace, noise: fit.noise };
  }

  /** For CQPSK, whose amplitude dips between symbols: the turn from each symbol's start to its end, in levels. */
  private phaseChanges(): Float32Array {
    const changes = new Float32Array(this.samples.length);
    const step = 2 * PhaseTrellis.SAMPLES_PER_SYMBOL;
    for (const { time, fit, from, count } of this.pieces) {
      const { iq, offsetTurns, levelTurns } = this.view.baseband(
        time - RUN_IN - TO_SYMBOL_START,
        count + RUN_IN + 2,
        fit,
      );
      const levelAngle = 2 * Math.PI * LEVEL_TURNS * Math.sign(levelTurns);
      let [re, im] = iq;
      for (let k = -RUN_IN, at = step; k < count; k++, at += step) {
        const turn = Math.atan2(iq[at + 1] * re - iq[at] * im, iq[at] * re + iq[at + 1] * im);
        const level = (turn - 2 * Math.PI * offsetTurns) / levelAngle;
        const wrapped = level - 8 * Math.round(level / 8);
        if (k >= 0) changes[from + k] = wrapped;
        const due = (2 * Math.floor(wrapped / 2) + 1) * levelAngle + 2 * Math.PI * offsetTurns;
        const [cos, sin] = [PHASE_MEMORY * Math.cos(due), PHASE_MEMORY * Math.sin(due)];
        [re, im] = [iq[at] + re * cos - im * sin, iq[at + 1] + re * sin + im * cos];
      }
    }
    return changes;
  }

  /** For weak C4FM. */
  private likeliestSequence(noise: number): Int8Array {
    const soft = new Int8Array(2 * this.samples.length);
    for (const { time, fit, from, count } of this.pieces) {
      const allowed = new Uint8Array(count + 2 * RUN_IN).fill(0b1111);
      const { iq, offsetTurns, levelTurns } = this.view.baseband(time - RUN_IN, allowed.length, fit);
      // The nominal deviation is a better guess than a noisy measurement, unless that is far from it.
      const measured = within(Math.abs(levelTurns) / LEVEL_TURNS, 1, 0.4);
      const turns = LEVEL_TURNS * (Math.abs(measured - 1) < noise / 6 ? 1 : measured);
      const { metrics } = trellisFor(Math.round(16 * PhaseTrellis.PHASES * turns) / 8).detect(
        iq,
        offsetTurns,
        allowed,
      );
      softBitsOfMetrics(
        metrics.subarray(4 * RUN_IN, -4 * RUN_IN),
        Math.sign(levelTurns),
        soft.subarray(2 * from),
      );
    }
    return soft;
  }
}

function sliced(samples: Float32Array): Detection {
  const soft = new Int8Array(2 * samples.length);
  const fit = refineFit(samples, SYNC_LEVELS, PLAIN);
  softBitsOfSamples(samples, fit, soft);
  // The measure of noise makes light of a click, which still spoils its symbol.
  const clean = fit.noise < CLEAN_NOISE && samples.every((sample) => Math.abs(sample) < 4.2);
  return { soft, noise: fit.noise, clean };
}
