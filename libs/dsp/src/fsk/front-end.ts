import type { LevelFit } from '../detection/level-fit';
import { PhaseTrellis } from '../detection/phase-trellis';
import { kurtosis, presenceOf, weightsOfEnvelope, weightsOfErrors } from '../detection/reliability';
import { ChannelFilter } from '../filters/channel-filter';
import { lowPass, sharedDesign } from '../filters/design';
import type { PolyphaseFilter, SampleSource } from '../filters/polyphase-filter';
import { SampleHistory } from '../filters/sample-history';
import { integratePhase, phaseSteps } from '../fm/phase';
import { checkSampleRate, TIMING_STEPS, type Waveform } from './waveform';

/** A frame's stretch of signal in the form that a `PhaseTrellis` takes. */
export interface Baseband {
  iq: Float32Array;
  /** The carrier's offset within `iq`, in turns for each symbol. */
  offsetTurns: number;
  /** The deviation of the +1 symbol within `iq`, in turns for each symbol; negative if inverted. */
  levelTurns: number;
}

const SAMPLES_PER_SYMBOL = PhaseTrellis.SAMPLES_PER_SYMBOL;
/** How far before time 0, and before the oldest frame in hand, reads may reach; in symbols. */
const LEAD_IN = 32;

/** Takes IQ to the trellis's four samples in a symbol. It need only keep aliases out: the trellis is the matched filter. */
const basebandFilter = sharedDesign((samplesPerSymbol: number) =>
  lowPass(
    Math.min(0.5, 1.7 / samplesPerSymbol),
    1.2 / samplesPerSymbol,
    Math.ceil(TIMING_STEPS / samplesPerSymbol),
  ),
);

/**
 * Keeps the recent input, and gives any part of it as symbols or as baseband. Nothing is filtered until it is
 * asked for, so a receiver in lock pays for one sample in a symbol. Times are in symbols on the input's clock.
 */
export abstract class FrontEnd {
  /** A header that matches less well than this is not worth reading, as noise offers too many such. */
  abstract readonly leastCorrelation: number;
  /** Instantaneous frequency, in any unit. */
  protected readonly frequency: SampleHistory;
  private readonly filter: PolyphaseFilter;

  protected constructor(
    waveform: Waveform,
    protected readonly samplesPerSymbol: number,
    /** The time that each frequency sample is the average of, up to its own instant. */
    private readonly aperture: number,
    deemphasisSymbols: number,
  ) {
    this.filter = waveform.receiveFilter(samplesPerSymbol, aperture, deemphasisSymbols);
    this.frequency = new SampleHistory(1, Math.ceil(LEAD_IN * samplesPerSymbol));
  }

  /** The latest time that can be read. */
  get latest(): number {
    return (this.frequency.end - this.filter.reach - 2) / this.samplesPerSymbol - this.aperture;
  }

  /** Fills `output` from the receive filter, at `time` and every `step` after it. */
  symbols(time: number, step: number, output: Float32Array): Float32Array {
    const { samplesPerSymbol } = this;
    return this.filter.sample(
      this.frequency,
      (time + this.aperture / 2) * samplesPerSymbol,
      step * samplesPerSymbol,
      output,
    );
  }

  /** For each of `count` symbols from `time`: 1, or less in a fade. */
  presence(time: number, count: number): Float32Array {
    const from = Math.round((time - 0.5) * this.samplesPerSymbol);
    return presenceOf(this.frequency.read(from, from + Math.round(count * this.samplesPerSymbol)), count);
  }

  forgetBefore(time: number): void {
    this.frequency.forgetBefore((time - LEAD_IN) * this.samplesPerSymbol);
  }

  abstract push(samples: Float32Array): void;

  /** The signal from the symbol centred on `time` to the last of `count`. */
  abstract baseband(time: number, count: number, fit: LevelFit): Baseband;

  /** A change to `fit.offset` that takes out this drift, in turns for each symbol, of the baseband. */
  abstract offsetOfDrift(driftTurns: number, fit: LevelFit): number;

  /** False if the amplitude over these symbols varies as noise does, and so no carrier is there. */
  abstract mayHoldCarrier(time: number, count: number): boolean;

  /** What each symbol's soft bits are worth beside another receiver's: about the Eb/N0 there, as a ratio. */
  abstract weights(time: number, levels: Int8Array, fit: LevelFit): Float32Array;

  protected resample(iq: SampleSource, position: number, count: number): Float32Array {
    const step = this.samplesPerSymbol / SAMPLES_PER_SYMBOL;
    const output = new Float32Array(2 * SAMPLES_PER_SYMBOL * (count - 1));
    return basebandFilter(this.samplesPerSymbol).sample(iq, position + step / 2, step, output);
  }
}

export class DiscriminatorFrontEnd extends FrontEnd {
  readonly leastCorrelation: number;
  private readonly levelTurns: number;

  constructor(waveform: Waveform, sampleRate: number, deemphasisUs: number) {
    const { symbolRate, levelHz } = waveform.spec;
    super(waveform, sampleRate / symbolRate, 0, (deemphasisUs * symbolRate) / 1e6);
    // De-emphasis has smeared the clicks, so a weak signal is beyond help.
    this.leastCorrelation = deemphasisUs > 0 ? 0.91 : 0.86;
    this.levelTurns = levelHz / symbolRate;
  }

  push(samples: Float32Array): void {
    this.frequency.append(samples);
  }

  /** Modulates a carrier with the audio again. A click is a whole turn of phase, so it vanishes on the way. */
  baseband(time: number, count: number, { gain, offset }: LevelFit): Baseband {
    const { levelTurns, samplesPerSymbol } = this;
    const scale = levelTurns / samplesPerSymbol / gain;
    const read = (from: number, to: number) => {
      const iq = new Float32Array(2 * (to - from));
      integratePhase(this.frequency.read(from, to), scale, -scale * offset, 0, iq);
      return iq;
    };
    // A running sum reaches half a sample past its last term.
    return { iq: this.resample({ read }, time * samplesPerSymbol - 0.5, count), offsetTurns: 0, levelTurns };
  }

  offsetOfDrift(driftTurns: number, { gain }: LevelFit): number {
    return (driftTurns / this.levelTurns) * gain;
  }

  mayHoldCarrier(): boolean {
    return true;
  }

  weights(time: number, levels: Int8Array, fit: LevelFit): Float32Array {
    return weightsOfErrors(this.symbols(time, 1, new Float32Array(levels.length)), levels, fit);
  }
}

const MOST_KURTOSIS = 1.68;
/** A carrier that fades is still steady for this long. */
const FADE_SYMBOLS = 24;

/** Frequency is in turns for each symbol. */
export class IqFrontEnd extends FrontEnd {
  readonly leastCorrelation = 0.8;
  private readonly channel: ChannelFilter;
  private readonly iq = new SampleHistory(2, LEAD_IN * SAMPLES_PER_SYMBOL);
  private steps = new Float32Array();

  constructor(waveform: Waveform, sampleRate: number) {
    super(waveform, SAMPLES_PER_SYMBOL, 1 / SAMPLES_PER_SYMBOL, 0);
    const { channelWidthHz: bandwidthHz, symbolRate } = waveform.spec;
    const outputRate = SAMPLES_PER_SYMBOL * symbolRate;
    this.channel = new ChannelFilter({ sampleRate, bandwidthHz, transitionHz: bandwidthHz / 2, outputRate });
  }

  push(samples: Float32Array): void {
    const { iq } = this;
    const from = iq.end;
    iq.append(this.channel.push(samples));
    const count = iq.end - from;
    if (this.steps.length < count) this.steps = new Float32Array(count + 8);
    const scale = SAMPLES_PER_SYMBOL / (2 * Math.PI);
    this.frequency.append(phaseSteps(iq.read(from - 1, iq.end), scale, this.steps.subarray(0, count)));
  }

  override forgetBefore(time: number): void {
    super.forgetBefore(time);
    this.iq.forgetBefore(Math.min(this.iq.end - 1, (time - LEAD_IN) * SAMPLES_PER_SYMBOL));
  }

  baseband(time: number, count: number, { gain, offset }: LevelFit): Baseband {
    return {
      iq: this.resample(this.iq, time * SAMPLES_PER_SYMBOL, count),
      offsetTurns: offset,
      levelTurns: gain,
    };
  }

  offsetOfDrift(driftTurns: number): number {
    return driftTurns;
  }

  mayHoldCarrier(time: number, count: number): boolean {
    return kurtosis(this.iqOf(time, count), FADE_SYMBOLS * SAMPLES_PER_SYMBOL) < MOST_KURTOSIS;
  }

  weights(time: number, levels: Int8Array): Float32Array {
    return weightsOfEnvelope(this.iqOf(time, levels.length), SAMPLES_PER_SYMBOL);
  }

  private iqOf(time: number, count: number): Float32Array {
    const from = Math.round((time - 0.5) * SAMPLES_PER_SYMBOL);
    return this.iq.read(from, from + count * SAMPLES_PER_SYMBOL);
  }
}

export interface InputOptions {
  sampleRate: number;
  /** Discriminator audio at any level, or interleaved IQ. */
  input: 'discriminator' | 'iq';
  /** `auto`, the default, takes each frame as it comes. */
  polarity?: 'normal' | 'inverted' | 'auto';
  /** The time constant of a de-emphasis that the audio has been through. */
  deemphasisUs?: number;
}

export function openFrontEnd(
  waveform: Waveform,
  { sampleRate, input, deemphasisUs = 0 }: InputOptions,
): FrontEnd {
  checkSampleRate(sampleRate);
  return input === 'iq'
    ? new IqFrontEnd(waveform, sampleRate)
    : new DiscriminatorFrontEnd(waveform, sampleRate, deemphasisUs);
}
