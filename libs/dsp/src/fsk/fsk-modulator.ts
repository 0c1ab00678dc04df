import type { SampleSource } from '../filters/polyphase-filter';
import { integratePhase } from '../fm/phase';
import { checkSampleRate, DIBIT_LEVELS, TRANSMIT_REACH, type Waveform } from './waveform';

interface Scheduled {
  /** The start of the first symbol period, in symbols on the transmitter's clock. */
  start: number;
  symbols: number;
  /** Each symbol's deviation, with `PADDING` zeros at both ends. */
  deviationsHz: SampleSource;
}

type Work = Record<'deviationHz' | 'envelope' | 'shaped', Float32Array>;

const blank = (count: number): Work => ({
  deviationHz: new Float32Array(count),
  envelope: new Float32Array(count),
  shaped: new Float32Array(count),
});

/** The carrier is on for this many symbols either side of a frame: full power by the sync word (TS 1-A §5.5.3.2). */
const MARGIN = 10;
const RAMP = 8;
const PADDING = MARGIN + TRANSMIT_REACH + 2;

/** A four-level FSK transmitter on a sample clock that starts at 0. */
export class FskModulator {
  /** A frame must be sent this long before its start is rendered, or it loses some of its ramp and precursor. */
  static readonly LOOKAHEAD_MS = 5;
  private readonly symbolsPerSample: number;
  private scheduled: Scheduled[] = [];
  private rendered = 0;
  private turns = 0;
  /** Kept from block to block, since a site renders thousands of them a second. */
  private work = blank(0);

  constructor(
    private readonly waveform: Waveform,
    private readonly sampleRate: number,
  ) {
    checkSampleRate(sampleRate);
    this.symbolsPerSample = waveform.spec.symbolRate / sampleRate;
  }

  /** Nothing is scheduled or still ringing. */
  get idle(): boolean {
    return this.scheduled.length === 0;
  }

  /** Schedules packed bits, such as a frame or a preamble, whose first symbol period begins at `startMs`. */
  send(bits: Uint8Array, startMs: number): void {
    if (!Number.isFinite(startMs)) throw new RangeError(`A frame cannot start at ${startMs} ms`);
    const { levelHz, symbolRate } = this.waveform.spec;
    const symbols = 4 * bits.length;
    const deviationsHz = new Float32Array(symbols + 2 * PADDING);
    for (let k = 0; k < symbols; k++) {
      deviationsHz[PADDING + k] = levelHz * DIBIT_LEVELS[(bits[k >> 2] >> (6 - 2 * (k & 3))) & 3];
    }
    const source = { read: (first: number, end: number) => deviationsHz.subarray(first, end) };
    this.scheduled.push({ start: (startMs * symbolRate) / 1000, symbols, deviationsHz: source });
  }

  /** The next `count` samples of frequency and of amplitude, 0 to 1. */
  render(count: number): { deviationHz: Float32Array; envelope: Float32Array } {
    const { deviationHz, envelope } = this.shape(count);
    return { deviationHz: deviationHz.slice(), envelope: envelope.slice() };
  }

  /** The next `count` samples as interleaved IQ, of unit amplitude while keyed. */
  renderIq(count: number, iq: Float32Array = new Float32Array(2 * count)): Float32Array {
    if (this.idle) {
      this.skip(count);
      return iq.fill(0);
    }
    const { deviationHz, envelope } = this.shape(count);
    this.turns = integratePhase(deviationHz, 1 / this.sampleRate, 0, this.turns, iq);
    for (let i = 0; i < count; i++) {
      if (envelope[i] === 1) continue;
      iq[2 * i] *= envelope[i];
      iq[2 * i + 1] *= envelope[i];
    }
    return iq;
  }

  /** Advances the clock without making samples. */
  skip(count: number): void {
    if (!Number.isInteger(count) || count < 0) throw new RangeError(`Cannot advance by ${count} samples`);
    this.rendered += count;
    const now = this.rendered * this.symbolsPerSample;
    for (let i = this.scheduled.length - 1; i >= 0; i--) {
      const { start, symbols } = this.scheduled[i];
      if (start + symbols + MARGIN <= now) this.scheduled.splice(i, 1);
    }
  }

  private shape(count: number): Work {
    if (this.work.envelope.length !== count) this.work = blank(count);
    this.work.deviationHz.fill(0);
    this.work.envelope.fill(0);
    for (const frame of this.scheduled) this.addFrame(frame);
    this.skip(count);
    return this.work;
  }

  /** The filter is linear, so frames are shaped one by one and summed; neighbours then join without a seam. */
  private addFrame({ start, symbols, deviationsHz }: Scheduled): void {
    const { deviationHz, envelope, shaped } = this.work;
    const step = this.symbolsPerSample;
    const origin = this.rendered * step - start;
    const from = this.sampleAt(-MARGIN - origin);
    const to = this.sampleAt(symbols + MARGIN - origin);
    if (from === to) return;

    const part = to - from === shaped.length ? shaped : shaped.subarray(from, to);
    this.waveform.pulseShaper().sample(deviationsHz, PADDING + origin + from * step - 0.5, step, part);
    for (let i = from; i < to; i++) {
      deviationHz[i] += shaped[i];
      if (envelope[i] === 1) continue;
      const time = origin + i * step;
      const risen = (MARGIN + Math.min(time, symbols - time)) / RAMP;
      envelope[i] = risen >= 1 ? 1 : Math.max(envelope[i], Math.sin((Math.PI / 2) * risen) ** 2);
    }
  }

  /** The first sample of the block being shaped that is at least this many symbols into it. */
  private sampleAt(symbols: number): number {
    return Math.min(this.work.envelope.length, Math.max(0, Math.ceil(symbols / this.symbolsPerSample)));
  }
}
