/** Between the octets of a stream and its channels, a block at a time. Each way delays by `WIDEBAND_DELAY_MS`. */
import {
  Channelizer,
  Combiner,
  phaseSteps,
  type PolyphaseFilter,
  SampleHistory,
  WIDEBAND_DELAY_MS,
} from '@talkpath/dsp';
import { BLOCK_MS, BLOCK_SAMPLES, CHANNEL_SAMPLE_RATE } from '@talkpath/radio-port';
import type { Way } from '../band';
import { iqSignals, type Signal } from '../driver';
import { interpolator } from '../rack/tape';
import { blockSamplesOf, FORMATS, sampleOctetsOf, type StreamSetup, widebandOffsetsOf } from './options';

const SILENT_IQ = new Float32Array(2 * BLOCK_SAMPLES);
/** Of all the carriers together, as in a `Combiner`. The rest is for the filter's overshoot. */
const AMPLITUDE = 0.8;

/** The octet that silence is made of. */
export const silenceOf = ({ options }: StreamSetup): number => Math.round(FORMATS[options.format].zero);

/** What a channel is multiplied by when it is encoded. */
export const levelOf = ({ options, channels }: StreamSetup): number =>
  FORMATS[options.format].width === 2 ? AMPLITUDE / channels.length : 1;

/** What either function returns is good until its next call. The octets must be aligned. */
export function decoderOf(
  setup: StreamSetup,
  way: Way,
  gain = 1,
): (octets: Uint8Array) => Map<number, Signal> {
  const { Values, scale, zero } = FORMATS[setup.options.format];
  const floats = new Float32Array((blockSamplesOf(setup) * sampleOctetsOf(setup)) / Values.BYTES_PER_ELEMENT);
  const split = splitterOf(setup, way);
  const factor = gain / scale;
  return ({ buffer, byteOffset }) => {
    const values = new Values(buffer as ArrayBuffer, byteOffset, floats.length);
    for (let at = 0; at < floats.length; at++) {
      const value = (values[at] - zero) * factor;
      // One value that is no number, or is near the greatest, would spoil every filter that it entered.
      floats[at] = value > -1e9 && value < 1e9 ? value : 0;
    }
    return split(floats);
  };
}

export function encoderOf(
  setup: StreamSetup,
  way: Way,
): (iq: ReadonlyMap<number, Float32Array>) => Uint8Array {
  const { Values, scale, zero } = FORMATS[setup.options.format];
  const values = new Values((blockSamplesOf(setup) * sampleOctetsOf(setup)) / Values.BYTES_PER_ELEMENT);
  const octets = new Uint8Array(values.buffer);
  const join = joinerOf(setup, way);
  return (channels) => {
    const floats = join(channels);
    if (scale === 1) values.set(floats);
    else {
      for (let at = 0; at < floats.length; at++)
        values[at] = Math.floor(Math.max(-1, Math.min(1, floats[at])) * scale + zero + 0.5);
    }
    return octets;
  };
}

function splitterOf(setup: StreamSetup, way: Way): (floats: Float32Array) => Map<number, Signal> {
  const { options, channels } = setup;
  const { sampleRate } = options;
  const offsetsHz = widebandOffsetsOf(setup, way);
  if (offsetsHz) {
    const channelizer = new Channelizer({ sampleRate, offsetsHz });
    return (floats) => iqSignals(channelizer.push(floats));
  }
  const { width } = FORMATS[options.format];
  const resamplers = channels.map(() => new Resampler(width, sampleRate, CHANNEL_SAMPLE_RATE));
  if (width === 2) return (floats) => iqSignals(new Map([[channels[0].channel, resamplers[0].push(floats)]]));
  const one = new Float32Array(blockSamplesOf(setup));
  const fullScaleHz = fullScaleHzOf(setup, way);
  return (floats) =>
    new Map(
      channels.map(({ channel }, place): [number, Signal] => {
        for (let at = 0; at < one.length; at++) one[at] = fullScaleHz * floats[at * channels.length + place];
        return [channel, { kind: 'audio', audio: resamplers[place].push(one) }];
      }),
    );
}

function joinerOf(setup: StreamSetup, way: Way): (iq: ReadonlyMap<number, Float32Array>) => Float32Array {
  const { options, channels } = setup;
  const { sampleRate } = options;
  const offsetsHz = widebandOffsetsOf(setup, way);
  if (offsetsHz) {
    const combiner = new Combiner({ sampleRate, offsetsHz });
    return (iq) => combiner.push(iq);
  }
  const { width } = FORMATS[options.format];
  const resamplers = channels.map(() => new Resampler(width, CHANNEL_SAMPLE_RATE, sampleRate));
  if (width === 2)
    return (iq) =>
      resamplers[0].push(iq.get(channels[0].channel) ?? SILENT_IQ).map((value) => AMPLITUDE * value);
  const perRadian = CHANNEL_SAMPLE_RATE / (2 * Math.PI * fullScaleHzOf(setup, way));
  /** Each channel's block, behind the last sample of the one before. */
  const runs = channels.map(() => new Float32Array(2 * (BLOCK_SAMPLES + 1)));
  const floats = new Float32Array(blockSamplesOf(setup) * channels.length);
  return (iq) => {
    channels.forEach(({ channel }, place) => {
      runs[place].copyWithin(0, 2 * BLOCK_SAMPLES).set(iq.get(channel) ?? SILENT_IQ, 2);
      const audio = resamplers[place].push(phaseSteps(runs[place], perRadian));
      for (let at = 0; at < audio.length; at++) floats[at * channels.length + place] = audio[at];
    });
    return floats;
  };
}

function fullScaleHzOf({ options }: StreamSetup, way: Way): number {
  return (way === 'inbound' ? options.invertInbound : options.invertOutbound)
    ? -options.deviationHz
    : options.deviationHz;
}

/** Changes the rate of one signal, a block at a time. */
class Resampler {
  private readonly filter: PolyphaseFilter;
  private readonly history: SampleHistory;
  private readonly output: Float32Array;
  private readonly delay: number;
  private readonly step: number;

  constructor(width: 1 | 2, fromRate: number, toRate: number) {
    this.delay = (fromRate * WIDEBAND_DELAY_MS) / 1000;
    this.step = fromRate / toRate;
    const cutoff = Math.min(7_500, Math.min(fromRate, toRate) / 2.3) / fromRate;
    this.filter = interpolator(width, cutoff, 8 * Math.floor((this.delay - 1) / 8));
    this.history = new SampleHistory(width, 2 * Math.ceil(this.delay));
    this.output = new Float32Array((width * toRate * BLOCK_MS) / 1000);
  }

  push(block: Float32Array): Float32Array {
    const { history, delay } = this;
    const start = history.end - delay;
    history.forgetBefore(start - delay - 1);
    history.append(block);
    return this.filter.sample(history, start, this.step, this.output);
  }
}
