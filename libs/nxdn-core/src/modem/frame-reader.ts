import {
  equalise,
  PhaseTrellis,
  refineFit,
  sharedDesign,
  softBitsOfMetrics,
  softBitsOfSamples,
  type FrontEnd,
  type LevelFit,
  type RefinedFit,
} from '@talkpath/dsp';
import { decodeFrame, decodeFrameAs, type DecodedFrame } from '../frames/decode';
import { BURST_BITS, FRAME_BITS } from '../frames/layout';
import {
  HEADER_SYMBOLS,
  headerUnder,
  likeliestHeader,
  SYNC_LEVELS,
  SYNC_SYMBOLS,
  type Header,
  type HeaderMatch,
} from './header';
import { phasePulse } from './waveform';

/** A place where a frame may begin. */
export interface Candidate extends HeaderMatch {
  /** The centre of the first symbol, in symbols. */
  time: number;
}

export interface Reading extends DecodedFrame {
  time: number;
  fit: LevelFit;
  /** The RMS distance of the symbols from their levels, which lie 2 apart. Noise alone gives about 0.75. */
  noise: number;
  /** The soft bits, as sent. Kept only when the eye is not clean, since nothing can improve on one that is. */
  soft: Int8Array | undefined;
}

interface Alignment {
  time: number;
  fit: RefinedFit;
  /** Keeps the symbols in a fade from pulling the fit. A clean frame has none. */
  presence: Float32Array | undefined;
}

/** Each of the two detectors may move the timing by this much, in symbols. */
const MOST_RETIMING = 0.25;
/** The phase after a symbol is half the evidence for it, so the trellis runs on past the frame's last. */
const RUN_OUT = 2;
/** How far past the centre of a frame's last symbol a reader may look. */
export const OVERHANG = RUN_OUT + 2 * MOST_RETIMING;
/** Below this noise, slicing makes less than one error in a thousand frames. */
export const CLEAN_NOISE = 0.21;

/** A reading that is worse than both of these is what noise gives, and gets no further round. */
const HOPELESS_COHERENCE = 0.86;
const HOPELESS_DOUBT = 0.055;

const PLAIN_LEVELS: LevelFit = { gain: 1, offset: 0 };
const trellisFor = sharedDesign((step: number) => new PhaseTrellis(step, phasePulse));

// Reused by every reader: no frame is left half read.
const soft = new Int8Array(FRAME_BITS);
const frameSamples = new Float32Array(FRAME_BITS / 2);
const burstSamples = frameSamples.subarray(0, BURST_BITS / 2);

/** Turns a candidate into a frame, trying the dearer detectors only when the cheap one leaves doubt. */
export class FrameReader {
  constructor(
    private readonly frontEnd: FrontEnd,
    /** The nominal modulation index. */
    private readonly index: number,
    /** The signal may have been through audio stages. */
    private readonly equalising: boolean,
  ) {}

  read(candidate: Candidate): Reading {
    const samples = candidate.header.frameSymbols === burstSamples.length ? burstSamples : frameSamples;
    const { time, fit, presence } = this.align(candidate, samples);
    // Parity covers only half of the LICH, so it is read again now that the timing is settled.
    const header = ifItFits(headerUnder(samples, fit), candidate.header);
    let best = slice(samples, header, fit, time);
    if (best.noise < CLEAN_NOISE) return best;

    if (this.equalising && (candidate.familiar || candidate.correlation > 0.9)) {
      const equalised = sliceEqualised(samples, header, fit, time);
      if (equalised.noise < 0.8 * best.noise || passes(equalised) > passes(best))
        best = better(best, equalised);
      if (best.noise < CLEAN_NOISE) return best;
    }
    return better(best, this.detectSequence(header, samples, { time, fit, presence }));
  }

  /** The control frame that is due at `time`, if it is there, clean and whole. */
  readCleanControl(time: number, expected: LevelFit): Reading | undefined {
    const fit = refineFit(this.frontEnd.symbols(time, 1, frameSamples), SYNC_LEVELS, expected);
    if (!(fit.noise < CLEAN_NOISE)) return undefined;
    softBitsOfSamples(frameSamples, fit, soft);
    const decoded = decodeFrame(soft);
    if (decoded?.frame.kind !== 'control-outbound' || !decoded.frame.cac) return undefined;
    const { frame, blocks } = decoded;
    return { frame, blocks, time: time - fit.lateness, fit, noise: fit.noise, soft: undefined };
  }

  /** Settles timing, level and offset on the whole frame, and leaves its symbols in `samples`. */
  private align(candidate: Candidate, samples: Float32Array): Alignment {
    let { time } = candidate;
    let fit = refineFit(this.frontEnd.symbols(time, 1, samples), candidate.header.levels, candidate.fit);
    const presence = fit.noise < CLEAN_NOISE ? undefined : this.frontEnd.presence(time, samples.length);
    if (presence) fit = refineFit(samples, candidate.header.levels, candidate.fit, presence);
    for (let round = 0; round < 3; round++) {
      if (fit.noise < CLEAN_NOISE && Math.abs(fit.lateness) < 0.02) break;
      if (Math.abs(fit.lateness) >= 0.02) {
        time = retime(time - fit.lateness, candidate.time);
        this.frontEnd.symbols(time, 1, samples);
      }
      fit = refineFit(samples, candidate.header.levels, fit, presence);
    }
    return { time, fit, presence };
  }

  /** Each round's decisions are better than the slicer's, and so give the next round a better fit. */
  private detectSequence(
    header: Header,
    samples: Float32Array,
    { time: start, fit: sliced, presence }: Alignment,
  ): Reading {
    const { frontEnd } = this;
    const count = samples.length;
    let [time, fit]: [number, LevelFit] = [start, sliced];
    for (let round = 0; ; round++) {
      const { iq, offsetTurns, levelTurns } = frontEnd.baseband(time, count + RUN_OUT, fit);
      const polarity = levelTurns < 0 ? -1 : 1;
      const found = this.trellis(levelTurns, sliced.noise).detect(
        iq,
        offsetTurns,
        allowedLevels(count + RUN_OUT, polarity),
      );
      softBitsOfMetrics(found.metrics.subarray(0, 4 * count), polarity, soft);
      if (presence) discountFades(presence);
      const { shape } = ifItFits(
        likeliestHeader((k) => -soft[2 * k]),
        header,
      );
      const { frame, blocks } = decodeFrameAs(shape, soft);

      const levels = found.levels.subarray(0, count);
      if (polarity < 0) for (let k = 0; k < count; k++) levels[k] = -levels[k];
      const { gain, lateness } = refineFit(samples, levels, fit, presence);
      fit = { gain, offset: fit.offset + frontEnd.offsetOfDrift(found.driftTurns, fit) };
      const hopeless = found.coherence < HOPELESS_COHERENCE && blocks[0].doubt > HOPELESS_DOUBT;
      if (round === 2 || hopeless || blocks.every((block) => block.ok)) {
        return { frame, blocks, time, fit, noise: sliced.noise, soft: soft.slice(0, 2 * count) };
      }
      time = retime(time - lateness, start);
      frontEnd.symbols(time, 1, samples);
    }
  }

  /** The nominal deviation is a better guess than a noisy measurement, unless that is far from it. */
  private trellis(levelTurns: number, noise: number): PhaseTrellis {
    const ratio = Math.min(1.4, Math.max(0.6, (2 * Math.abs(levelTurns)) / this.index));
    const nominal = Math.abs(ratio - 1) < noise / 6;
    // To an eighth, so that few trellises are ever built.
    return trellisFor(Math.round(8 * PhaseTrellis.PHASES * this.index * (nominal ? 1 : ratio)) / 8);
  }
}

/** Rounded outwards, so that an uncoded bit keeps its sign. */
function discountFades(presence: Float32Array): void {
  const LEAST = 0.1;
  for (let i = 0; i < 2 * presence.length; i++) {
    const share = presence[i >> 1];
    if (share < 1) soft[i] = Math.sign(soft[i]) * Math.ceil(Math.abs(soft[i]) * Math.max(LEAST, share));
  }
}

const retime = (time: number, anchor: number) =>
  Math.min(anchor + MOST_RETIMING, Math.max(anchor - MOST_RETIMING, time || anchor));

const ifItFits = (reread: Header, first: Header) =>
  reread.frameSymbols <= first.frameSymbols ? reread : first;

function slice(samples: Float32Array, header: Header, fit: RefinedFit, time: number): Reading {
  softBitsOfSamples(samples, fit, soft);
  const { frame, blocks } = decodeFrameAs(header.shape, soft);
  const kept = fit.noise < CLEAN_NOISE ? undefined : soft.slice(0, 2 * samples.length);
  return { frame, blocks, time: time - fit.lateness, fit, noise: fit.noise, soft: kept };
}

function sliceEqualised(samples: Float32Array, header: Header, fit: RefinedFit, time: number): Reading {
  const scaled = new Float32Array(samples.length);
  for (let k = 0; k < samples.length; k++) scaled[k] = (samples[k] - fit.offset) / fit.gain;
  const equalised = equalise(scaled, header.levels);
  return { ...slice(equalised, header, refineFit(equalised, header.levels, PLAIN_LEVELS), time), time, fit };
}

/** The sync word is known, and the LICH uses the outer levels only (TS 1-A §4.5.3). */
const allowedLevels = sharedDesign((count: number, polarity: number) => {
  const allowed = new Uint8Array(count).fill(0b1111).fill(0b1001, SYNC_SYMBOLS, HEADER_SYMBOLS);
  SYNC_LEVELS.forEach((level, k) => (allowed[k] = 1 << ((polarity * level + 3) / 2)));
  return allowed;
});

const passes = ({ blocks }: Reading) =>
  blocks.reduce((sum, block) => sum + (block.ok ? block.octets.length : 0), 0);
const corrections = ({ blocks }: Reading) => blocks.reduce((sum, block) => sum + block.correctedBits, 0);

/** The coded blocks show which detector did better, and so whose uncoded bits to believe. */
function better(first: Reading, second: Reading): Reading {
  return (passes(second) - passes(first) || corrections(first) - corrections(second)) >= 0 ? second : first;
}
