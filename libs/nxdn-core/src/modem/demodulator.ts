import type { DecodedFrame } from '../frames/decode';
import type { BitRate } from '../frames/frame';
import { FrameFinder, type DemodulatorOptions } from './frame-finder';
import type { Reading } from './frame-reader';
import { LEVEL_HZ } from './waveform';

export type { DemodulatorOptions };

export interface ReceivedFrame extends DecodedFrame {
  /** The start of the first symbol, on the input's own clock. */
  startMs: number;
  bitRate: BitRate;
  inverted: boolean;
  /** The carrier's offset. From audio it is the DC level, on the scale that the nominal deviation gives. */
  offsetHz: number;
  /** The RMS distance of the symbols from their levels, which lie 2 apart. Noise alone gives about 0.75. */
  symbolNoise: number;
}

/** A streaming NXDN receiver. */
export class Demodulator {
  private readonly finder: FrameFinder;
  private readonly frames: ReceivedFrame[] = [];

  constructor(private readonly options: DemodulatorOptions) {
    this.finder = new FrameFinder(options, ({ reading, reported }) => {
      if (reported) this.frames.push(this.report(reading));
    });
  }

  /** Takes any number of samples, and returns the frames that they complete, in order. */
  push(samples: Float32Array): ReceivedFrame[] {
    this.finder.push(samples);
    return this.frames.splice(0);
  }

  /** Ends the stream, and returns a frame that ran right up to its end. */
  flush(): ReceivedFrame[] {
    this.finder.flush();
    return this.frames.splice(0);
  }

  private report({ frame, blocks, time, fit, noise }: Reading): ReceivedFrame {
    const { bitRate, input } = this.options;
    const offsetHz = fit.offset * (input === 'iq' ? bitRate / 2 : LEVEL_HZ[bitRate] / Math.abs(fit.gain));
    const startMs = ((time - 0.5) * 2000) / bitRate;
    return { startMs, bitRate, frame, blocks, inverted: fit.gain < 0, offsetHz, symbolNoise: noise };
  }
}
