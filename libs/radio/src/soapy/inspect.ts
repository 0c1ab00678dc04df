import type { Way } from '../band';
import { finding, megahertz } from '../checks/channel-plan';
import type { Finding } from '../driver';
import type { Device } from './device';
import { DIRECTION, type Range } from './library';
import { centreOf, waysOf } from './options';

/** Holds the setup against what the device says that it can do. It sets nothing, and opens no stream. */
export function inspect(device: Device): Finding[] {
  const { setup } = device;
  const { clockSource, timeSource } = setup.options;
  const findings = [
    finding('ok', `The device is ${device.call<string>('getHardwareKey')}`),
    ...waysOf(setup).flatMap((way) => inspectSide(device, way)),
    ...among('clockSource', clockSource, () => device.names('listClockSources')),
    ...among('timeSource', timeSource, () => device.names('listTimeSources')),
  ];
  const needs = (has: unknown, what: string, why: string) =>
    findings.push(has ? finding('ok', `It has ${what}`) : finding('error', `It lacks ${what}, ${why}`));
  if (setup.transmit) {
    needs(device.on('inbound', 'getFullDuplex'), 'full duplex', 'and a site must receive while it transmits');
    needs(device.call('hasHardwareTime', ''), 'hardware time', 'by which frames are sent');
  }
  if (setup.clock !== undefined)
    needs(device.call('hasHardwareTime', 'PPS'), 'a pulse-per-second input', 'by which a clock is shared');
  return findings;
}

function inspectSide(device: Device, way: Way): Finding[] {
  const { options } = device.setup;
  const { port, antenna, gainDb, bandwidthHz } = options[way];
  const ports = Number(device.call('getNumChannels', DIRECTION[way]));
  if (port >= ports) {
    const part = way === 'inbound' ? 'receiver' : 'transmitter';
    return [finding('error', ports === 0 ? `It has no ${part}` : `It has no ${part} at port ${port}`)];
  }
  const within = (
    key: string,
    value: number | undefined,
    ranges: () => Range[],
    shown = (n: number) => `${n}`,
  ) => {
    if (value === undefined) return [];
    const all = ranges();
    const what = `The ${way} ${key}, ${shown(value)},`;
    if (all.length === 0) return [finding('warning', `${what} cannot be checked: the device gives no range`)];
    if (all.some(({ minimum, maximum }) => value >= minimum && value <= maximum))
      return [finding('ok', `${what} is in range`)];
    const spans = all.map(({ minimum, maximum }) => [...new Set([minimum, maximum])].map(shown).join(' to '));
    return [finding('error', `${what} is out of range. The device takes ${spans.join(', ')}`)];
  };
  return [
    ...within(
      'centre',
      centreOf(device.setup, way),
      () => device.ranges(way, 'getFrequencyRange'),
      megahertz,
    ),
    ...within('sampleRate', options.sampleRate, () => device.ranges(way, 'getSampleRateRange')),
    ...within('bandwidthHz', bandwidthHz, () => device.ranges(way, 'getBandwidthRange')),
    ...within('gainDb', gainDb, () => [device.on<Range>(way, 'getGainRange')]),
    ...among(`${way} antenna`, antenna, () => device.names('listAntennas', way)),
  ];
}

function among(key: string, value: string | undefined, list: () => string[]): Finding[] {
  if (value === undefined) return [];
  const names = list();
  if (names.includes(value)) return [finding('ok', `It has the ${key} ${value}`)];
  return [finding('error', `It has no ${key} named ${value}. It has ${names.join(', ') || 'none'}`)];
}
