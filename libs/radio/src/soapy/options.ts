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
import { finding, megahertz } from '../checks/channel-plan';
import type { Finding, RadioSetup } from '../driver';

/** The share of its rate that a device passes without droop or aliases. */
const USABLE = 0.8;
/** A device's own carrier leaks at its centre, and the channel filter reaches this far. */
const CLEAR_OF_CENTRE_HZ = 10_000;
const HALF_CHANNEL_HZ = 6_250;

const text = z.string().min(1).max(500);
const side = z
  .strictObject({
    /** Which of the device's receivers, or transmitters. */
    port: z.int().min(0).max(63).default(0),
    antenna: text.optional(),
    gainDb: z.number().min(-100).max(150).optional(),
    bandwidthHz: z.int().positive().optional(),
    streamArgs: text.optional(),
  })
  .prefault({});

export const soapyOptions = z.strictObject({
  // With no driver named, SoapySDR would search every bus and the network, and take whatever it found first.
  device: text.regex(
    /(^|,)\s*driver\s*=\s*[^\s,]/,
    'expected a driver=NAME among the arguments, such as driver=lime',
  ),
  ...bandOptions,
  ppm: z.number().min(-200).max(200).default(0),
  clockSource: text.optional(),
  timeSource: text.optional(),
  inbound: side,
  outbound: side,
});

export type SoapyOptions = z.output<typeof soapyOptions>;
export type SoapySetup = RadioSetup<SoapyOptions>;

export const waysOf = ({ transmit }: SoapySetup): Way[] => (transmit ? ['inbound', 'outbound'] : ['inbound']);

/** Unless it is given: beside all the channels, so that no image falls on one; or else between two of them. */
export function centreOf({ options, channels }: SoapySetup, way: Way): number {
  const all = frequenciesOf(channels, way);
  const middleHz = middleOf(all);
  const between = all.slice(1).map((hz, at) => Math.round((hz + all[at]) / 2));
  between.sort((a, b) => Math.abs(a - middleHz) - Math.abs(b - middleHz));
  const suits = (centreHz: number) =>
    all.every((hz) => inPassband(hz - centreHz, options) && Math.abs(hz - centreHz) >= CLEAR_OF_CENTRE_HZ);
  const candidates = [all[0] - 2.5 * CLEAR_OF_CENTRE_HZ, all[0] - CLEAR_OF_CENTRE_HZ, ...between];
  return options[`${way}CentreHz`] ?? candidates.find(suits) ?? between.at(0) ?? middleHz;
}

const inPassband = (offsetHz: number, { sampleRate }: SoapyOptions) =>
  Math.abs(offsetHz) + HALF_CHANNEL_HZ <= (USABLE * sampleRate) / 2;

export function soapyFaults(setup: SoapySetup): string[] {
  const { options, channels, leadMs, clock } = setup;
  const faults = waysOf(setup).flatMap((way) =>
    widebandFaults(options.sampleRate, offsetsOf(channels, way, centreOf(setup, way), options.ppm)),
  );
  if (clock !== undefined && !(options.clockSource && options.timeSource))
    faults.push('a shared clock needs a clockSource and a timeSource, such as external or gpsdo');
  if (setup.transmit && options.outbound.gainDb === undefined)
    faults.push('a radio that transmits needs outbound.gainDb, since a device may start at full power');
  return [...new Set(faults), ...latencyFaults(options, leadMs)];
}

export function placementFindings(setup: SoapySetup, way: Way): Finding[] {
  const centreHz = centreOf(setup, way);
  const offsets = [...offsetsOf(setup.channels, way, centreHz)];
  const bandwidthHz = setup.options[way].bandwidthHz ?? Infinity;
  const those = (level: Finding['level'], test: (distanceHz: number) => boolean, words: string) => {
    const numbers = offsets.flatMap(([channel, offsetHz]) => (test(Math.abs(offsetHz)) ? channel : []));
    return numbers.length > 0 ? [finding(level, `${way}, channel ${numbers.join(', ')}: ${words}`)] : [];
  };
  return [
    ...those('warning', (hz) => hz < CLEAR_OF_CENTRE_HZ, `on the leak at the centre, ${megahertz(centreHz)}`),
    ...those('warning', (hz) => !inPassband(hz, setup.options), 'at the edge of the band; raise sampleRate'),
    ...those('error', (hz) => hz + HALF_CHANNEL_HZ > bandwidthHz / 2, 'outside bandwidthHz'),
  ];
}
