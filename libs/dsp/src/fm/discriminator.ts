import { ChannelFilter, type ChannelFilterOptions } from '../filters/channel-filter';
import { SampleHistory } from '../filters/sample-history';
import { phaseSteps } from './phase';

/** An FM receiver: streaming IQ in, frequency in Hz out. Output n is the phase gained from sample n - 1 to n. */
export class Discriminator {
  private readonly filter: ChannelFilter;
  private readonly filtered = new SampleHistory(2, 1);
  private readonly hzPerRadian: number;

  constructor(options: ChannelFilterOptions) {
    this.filter = new ChannelFilter(options);
    this.hzPerRadian = (options.outputRate ?? options.sampleRate) / (2 * Math.PI);
  }

  /** The filter's delay is taken out, so the first call returns a little less than it was given. */
  push(iq: Float32Array): Float32Array {
    const { filtered } = this;
    const last = filtered.end - 1;
    filtered.forgetBefore(last);
    filtered.append(this.filter.push(iq));
    return phaseSteps(filtered.read(last, filtered.end), this.hzPerRadian);
  }

  /** The samples still held back when the stream ends. */
  flush(): Float32Array {
    return this.push(new Float32Array(2 * this.filter.lag));
  }
}
