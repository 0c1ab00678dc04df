import { integratePhase } from '../fm/phase';
import { checkSampleRate, DIBIT_LEVELS, TRANSMIT_REACH, type Waveform } from './waveform';

interface Scheduled {
  /** The start of the first symbol period, in symbols on the transmitter's clock. */
  start: number;
  symbols: number;
  /** Each symbol's deviation, with `PADDING` zeros at both ends. */
  deviationsHz: Float32Array;
}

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
    this.scheduled.push({ start: (startMs * symbolRate) / 1000, symbols, deviationsHz });
  }

  /** The next `count` samples of frequency and of amplitude, 0 to 1. */
  render(count: number): { deviationHz: Float32Array; envelope: Float32Array } {
    const deviationHz = new Float32Array(count);
    const envelope = new Float32Array(count);
    for (const frame of this.scheduled) this.addFrame(frame, deviationHz, envelope);
    this.skip(count);
    return { deviationHz, envelope };
  }

  /** The next `count` samples as interleaved IQ, of unit amplitude while keyed. */
  renderIq(count: number, iq: Float32Array = new Float32Array(2 * count)): Float32Array {
    if (this.idle) {
      this.skip(count);
      return iq.fill(0);
    }
    const { deviationHz, envelope } = this.render(count);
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
    if (this.idle) return;
    const now = this.rendered * this.symbolsPerSample;
    this.scheduled = this.scheduled.filter(({ start, symbols }) => start + symbols + MARGIN > now);
  }

  /** The filter is linear, so frames are shaped one by one and summed; neighbours then join without a seam. */
  private addFrame(
    { start, symbols, deviationsHz }: Scheduled,
    deviationHz: Float32Array,
    envelope: Float32Array,
  ): void {
    const step = this.symbolsPerSample;
    const origin = this.rendered * step - start;
    const sampleAt = (time: number) =>
      Math.min(envelope.length, Math.max(0, Math.ceil((time - origin) / step)));
    const from = sampleAt(-MARGIN);
    const to = sampleAt(symbols + MARGIN);
    if (from === to) return;

    const source = { read: (first: number, end: number) => deviationsHz.subarray(first, end) };
    const shaped = this.waveform
      .pulseShaper()
      .sample(source, PADDING + origin + from * step - 0.5, step, new Float32Array(to - from));
    for (let i = from; i < to; i++) deviationHz[i] += shaped[i - from];

    const ramp = (first: number, end: number) => {
      for (let i = first; i < end; i++) {
        const time = origin + i * step;
        const risen = (MARGIN + Math.min(time, symbols - time)) / RAMP;
        envelope[i] = Math.max(envelope[i], Math.sin((Math.PI / 2) * risen) ** 2);
      }
    };
    const [full, fading] = [sampleAt(RAMP - MARGIN), sampleAt(symbols + MARGIN - RAMP)];
    ramp(from, full);
    envelope.fill(1, full, fading);
    ramp(fading, to);
  }
}
