/** Where a radio's channels lie about the frequency that it is tuned to. */
import { checkWideband } from '@talkpath/dsp';
import { z } from 'zod';
import type { RadioChannel } from './driver';
import { frequencyHz } from './radio-file';

export const WAYS = ['inbound', 'outbound'] as const;
export type Way = (typeof WAYS)[number];

/** The keys that every driver of samples has. */
export const bandOptions = {
  sampleRate: z.int().min(16_000).max(10_000_000),
  inboundCentreHz: frequencyHz.optional(),
  outboundCentreHz: frequencyHz.optional(),
  /** From transmitter to receiver, outside the gateway. Samples are sent this much early. */
  latencyUs: z.number().min(-2_000).max(35_000).default(0),
};
export type BandOptions = z.output<z.ZodObject<typeof bandOptions>>;

export const frequenciesOf = (channels: RadioChannel[], way: Way): number[] =>
  channels.map((channel) => channel[`${way}Hz`]).sort((a, b) => a - b);

export const middleOf = (sortedHz: number[]): number =>
  Math.round((sortedHz[0] + sortedHz[sortedHz.length - 1]) / 2);

/** `ppm` is how fast the device's reference runs. */
export const offsetsOf = (
  channels: RadioChannel[],
  way: Way,
  centreHz: number,
  ppm = 0,
): Map<number, number> =>
  new Map(channels.map((each) => [each.channel, each[`${way}Hz`] / (1 + ppm / 1e6) - centreHz]));

export function widebandFaults(sampleRate: number, offsetsHz: Map<number, number>): string[] {
  try {
    checkWideband({ sampleRate, offsetsHz });
    return [];
  } catch (error) {
    return [(error as Error).message];
  }
}

/** A block needs some of the lead for its own making and passage. */
export function latencyFaults({ latencyUs }: BandOptions, leadMs: number): string[] {
  const mostUs = 1000 * (leadMs - 15);
  return latencyUs > mostUs ? [`with a leadMs of ${leadMs}, latencyUs is at most ${mostUs}`] : [];
}
