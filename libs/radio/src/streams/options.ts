import { parseAddress } from '@talkpath/platform';
import { BLOCK_MS } from '@talkpath/radio-port';
import { z } from 'zod';
import {
  bandOptions,
  frequenciesOf,
  latencyFaults,
  middleOf,
  offsetsOf,
  type Way,
  widebandFaults,
} from '../band';
import type { RadioSetup } from '../driver';

/** All little-endian, under the names that SDR tools give them. */
export const FORMATS = {
  cf32: { width: 2, Values: Float32Array, scale: 1, zero: 0 },
  cs16: { width: 2, Values: Int16Array, scale: 32_767, zero: 0 },
  cs8: { width: 2, Values: Int8Array, scale: 127, zero: 0 },
  cu8: { width: 2, Values: Uint8Array, scale: 127, zero: 127.5 },
  f32: { width: 1, Values: Float32Array, scale: 1, zero: 0 },
  s16: { width: 1, Values: Int16Array, scale: 32_767, zero: 0 },
} as const;

export const UDP_HEADER_OCTETS = { none: 0, sequence: 8 };
const MOST_NARROW_RATE = 192_000;

function isAddress(text: string): boolean {
  try {
    return parseAddress(text).port > 0;
  } catch {
    return false;
  }
}

const pipe = z.strictObject({ pipe: z.string().min(1) });
const udp = z.strictObject({
  udp: z.string().refine(isAddress, 'expected host:port, such as 127.0.0.1:2000'),
  header: z.enum(['none', 'sequence']).default('none'),
  /** With the header, as in GNU Radio. */
  payloadOctets: z.int().min(16).max(65_504).default(1_472),
});
const zmq = z.strictObject({
  zmq: z.string().regex(/^(tcp:\/\/\S+:\d{1,5}|ipc:\/\/.+)$/, 'expected tcp://HOST:PORT or ipc://PATH'),
  pattern: z.enum(['pub-sub', 'push-pull']).default('pub-sub'),
  /** By default the end that sends binds, as in GNU Radio. */
  bind: z.boolean().optional(),
});
const endpoint = z.union([pipe, udp, zmq]);

export const streamOptions = z.strictObject({
  format: z.enum(Object.keys(FORMATS) as (keyof typeof FORMATS)[]),
  ...bandOptions,
  inbound: endpoint,
  outbound: endpoint.optional(),
  /** Of audio: the deviation at full scale. */
  deviationHz: z.number().min(1_000).max(12_000).default(5_000),
  invertInbound: z.boolean().default(false),
  invertOutbound: z.boolean().default(false),
  /** The far end holds its clock for samples that are late, as a simulator can and a device cannot. */
  waits: z.boolean().default(false),
});

export type StreamOptions = z.output<typeof streamOptions>;
export type StreamSetup = RadioSetup<StreamOptions>;
export type Endpoint = z.output<typeof endpoint>;
export type UdpEndpoint = z.output<typeof udp>;
export type ZmqEndpoint = z.output<typeof zmq>;

/** Audio has a value for each channel, as stereo has two. */
export function sampleOctetsOf({ options, channels }: StreamSetup): number {
  const { width, Values } = FORMATS[options.format];
  return Values.BYTES_PER_ELEMENT * (width === 2 ? 2 : channels.length);
}

export const blockSamplesOf = ({ options }: StreamSetup): number => (options.sampleRate * BLOCK_MS) / 1000;

/** `undefined` for audio, and for a stream that is just one channel. */
export function widebandOffsetsOf(
  { options, channels }: StreamSetup,
  way: Way,
): Map<number, number> | undefined {
  if (FORMATS[options.format].width === 1) return undefined;
  const offsetsHz = offsetsOf(
    channels,
    way,
    options[`${way}CentreHz`] ?? middleOf(frequenciesOf(channels, way)),
  );
  const narrow = String([...offsetsHz.values()]) === '0' && options.sampleRate < 48_000;
  return narrow ? undefined : offsetsHz;
}

export function streamFaults(setup: StreamSetup): string[] {
  const { options, transmit, clock, leadMs } = setup;
  const { sampleRate } = options;
  const faults = latencyFaults(options, leadMs);
  if (clock !== undefined) faults.push('a stream carries no time, so it cannot share a clock');
  if (transmit && !options.outbound) faults.push('a stream that transmits needs an outbound end');
  for (const way of transmit ? (['inbound', 'outbound'] as const) : (['inbound'] as const)) {
    const [end, offsetsHz] = [options[way], widebandOffsetsOf(setup, way)];
    if (offsetsHz) faults.push(...widebandFaults(sampleRate, offsetsHz));
    else if (!Number.isInteger(blockSamplesOf(setup)) || sampleRate > MOST_NARROW_RATE)
      faults.push(`sampleRate must be a multiple of 100, up to ${MOST_NARROW_RATE}`);
    if (
      end &&
      'udp' in end &&
      (end.payloadOctets - UDP_HEADER_OCTETS[end.header]) % sampleOctetsOf(setup) !== 0
    )
      faults.push(`payloadOctets, less the header, must be whole samples of ${sampleOctetsOf(setup)} octets`);
  }
  return [...new Set(faults)];
}
