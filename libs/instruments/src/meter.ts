import { errorCounter, type ErrorCounter } from './bit-errors';
import { joined, samplesIn, type Signal } from './capture';
import { eyeOf } from './eye';
import type { Errors, Reading, Trace, Waveform } from './jobs';
import { spectrumOf } from './spectrum';

/** Half a second. */
const READING_BLOCKS = 50;

/** Follows the transmitter, or one receiver. */
class Tracer {
  private readonly counters: Map<Waveform, ErrorCounter>;
  private readonly errors: Errors = {
    frames: 0,
    failedBlocks: 0,
    coded: { bits: 0, errors: 0 },
    pattern: { bits: 0, errors: 0 },
  };
  /** The one that was last heard. */
  private waveform: Waveform;
  private readonly samples: Float32Array[] = [];
  private fed = false;

  constructor(
    private readonly first: Signal,
    waveforms: Waveform[],
  ) {
    // A radio that has its own modem knows only one.
    const possible = first.kind === 'frames' ? waveforms.slice(0, 1) : waveforms;
    this.counters = new Map(possible.map((waveform) => [waveform, errorCounter(waveform, first.kind)]));
    this.waveform = waveforms[0];
  }

  push(signal: Signal): void {
    this.fed = true;
    this.samples.push(samplesIn(signal));
    for (const [waveform, count] of this.counters) {
      const { frames } = this.errors;
      count(signal, this.errors);
      if (this.errors.frames > frames) this.waveform = waveform;
    }
  }

  /** `undefined` if the receiver has given nothing since the last. */
  read(): Trace | undefined {
    if (!this.fed) return undefined;
    this.fed = false;
    const { waveform, errors } = this;
    const { direction, receiver, kind } = this.first;
    const samples = joined(this.samples.splice(0));
    return {
      direction,
      receiver: receiver || undefined,
      waveform,
      errors: { ...errors, coded: { ...errors.coded }, pattern: { ...errors.pattern } },
      spectrum: kind === 'iq' ? spectrumOf(samples) : undefined,
      eye: kind === 'frames' ? undefined : eyeOf(samples, kind, waveform),
    };
  }
}

/** Turns a channel's signals into readings. */
export class Meter {
  private readonly tracers = new Map<string, Tracer>();
  private blocks = 0;

  constructor(private readonly waveforms: Waveform[]) {}

  /** Takes one block, and returns the reading that it completes. */
  push(signals: Signal[]): Reading | undefined {
    for (const signal of signals) {
      const tracer = this.tracers.get(signal.receiver) ?? new Tracer(signal, this.waveforms);
      this.tracers.set(signal.receiver, tracer);
      tracer.push(signal);
    }
    if (++this.blocks % READING_BLOCKS !== 0) return undefined;
    return { traces: [...this.tracers.values()].flatMap((tracer) => tracer.read() ?? []) };
  }
}
