import { openWorkspace, PIECE } from '../kernels/workspace';

export interface FilterShape {
  /** The response at a time, in input samples, after an impulse. It is taken as 0 beyond `reach`. */
  impulse: (samples: number) => number;
  reach: number;
  /** Positions are rounded to this many to a sample. */
  phases: number;
  /** 2 for interleaved IQ. */
  channels: 1 | 2;
}

/** Anything that holds samples by number. */
export interface SampleSource {
  read(from: number, to: number): Float32Array;
}

/** A FIR filter without delay or state, whose output can be taken between input samples as well as at them. */
export class PolyphaseFilter {
  /** The output at position p reads samples floor(p) - reach + 1 to floor(p) + reach. */
  readonly reach: number;
  private readonly phases: number;
  private readonly channels: number;
  private readonly bank: Float32Array;

  constructor({ impulse, reach, phases, channels }: FilterShape) {
    // The kernel takes 16 values at a time.
    const unit = 8 / channels;
    this.reach = unit * Math.ceil(reach / unit);
    this.phases = phases;
    this.channels = channels;
    const taps = 2 * this.reach;
    this.bank = new Float32Array((phases + 1) * taps * channels);
    for (let i = 0; i < (phases + 1) * taps; i++) {
      const time = Math.floor(i / taps) / phases + this.reach - 1 - (i % taps);
      this.bank.fill(Math.abs(time) < reach ? impulse(time) : 0, i * channels, (i + 1) * channels);
    }
  }

  /** Fills `output` with the filtered signal at `position`, `position + step` and so on. */
  sample(source: SampleSource, position: number, step: number, output: Float32Array): Float32Array {
    const { bank, channels, phases, reach } = this;
    const total = output.length / channels;
    const most = Math.ceil(PIECE / Math.max(1, step));
    for (let done = 0; done < total; done += most) {
      const count = Math.min(most, total - done);
      const first = position + done * step;
      const whole = Math.floor(first);
      const last = Math.floor(position + (done + count - 1) * step);
      const space = openWorkspace();
      const input = space.putFloats(source.read(whole - reach + 1, last + reach + 1));
      const result = space.reserve(4 * count * channels);
      space.kernels.polyphase(
        space.table(bank),
        2 * reach * channels,
        phases,
        channels,
        input,
        first - whole,
        step,
        count,
        result,
      );
      output.set(space.floatsAt(result, count * channels), done * channels);
    }
    return output;
  }
}
