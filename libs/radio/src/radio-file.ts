/** A site's radio file: its frequencies, its subsites, and the devices that serve them. */
import { dirname, resolve } from 'node:path';
import { readYamlFile } from '@talkpath/documents';
import { BLOCK_MS } from '@talkpath/radio-port';
import { label } from '@talkpath/system-plan';
import { z } from 'zod';
import type { RadioChannel, RadioDriver, RadioSetup } from './driver';

export interface Subsite {
  name: string;
  /** The percentage of its traffic channels that must fail before it counts as malfunctioned. 100 is essential. */
  availability: number;
  ignored: boolean;
}

export interface RadioEntry extends RadioSetup {
  driver: string;
  subsite: string;
  receive: boolean;
  delayUs: number;
}

export interface RadioFile {
  leadMs: number;
  maxKeyedS: number;
  channels: (RadioChannel & { disabled: boolean })[];
  subsites: Subsite[];
  radios: RadioEntry[];
}

const MAIN_SUBSITE: Subsite = { name: 'main', availability: 50, ignored: false };
const DEFAULT_MAX_KEYED_S = 1_800;
/** Resampling onto another clock, or by a delay, uses up a block of the lead. */
const LEAD_FOR_RESAMPLING_MS = 40;

export const frequencyHz = z.int().min(1_000_000, 'expected a frequency in Hz, such as 451012500').max(6e9);
const channelNumber = z.int().min(1).max(1023);
const name = label.transform((text) => text.normalize()).refine((text) => text !== '', 'expected a name');

const common = z.strictObject({
  name,
  driver: z.string(),
  subsite: name.optional(),
  channels: z.array(channelNumber).min(1).max(256).optional(),
  receive: z.boolean().default(true),
  transmit: z.boolean().default(false),
  clock: name.optional(),
  delayUs: z.number().min(0).max(2_000).default(0),
});

const site = z.strictObject({
  leadMs: z.int().min(20).max(50).multipleOf(BLOCK_MS, 'expected 20, 30, 40 or 50').default(40),
  maxKeyedS: z.int().min(10).max(86_400).default(DEFAULT_MAX_KEYED_S),
  channels: z
    .array(
      z.strictObject({
        channel: channelNumber,
        outboundHz: frequencyHz,
        inboundHz: frequencyHz,
        disabled: z.boolean().default(false),
      }),
    )
    .min(1)
    .max(256),
  subsites: z
    .array(
      z.strictObject({
        name,
        availability: z.int().min(1).max(100).default(MAIN_SUBSITE.availability),
        ignored: z.boolean().default(false),
      }),
    )
    .min(1)
    .max(32)
    .default([MAIN_SUBSITE]),
});

type Written = z.output<typeof site> & { radios: z.output<typeof common>[] };
type Complain = (path: (string | number)[], message: string) => void;

/** Throws a `DocumentError` that lists the file's problems. It touches no device. */
export const readRadioFile = (file: string, drivers: RadioDriver[]): RadioFile =>
  readYamlFile(file, radioFileSchema(drivers, dirname(resolve(file))));

/** For a site that has no file: a driver that serves every channel, or no radio at all. */
export function impliedRadioFile(leadMs: number, only?: { driver: string; options: unknown }): RadioFile {
  const rest = { subsite: MAIN_SUBSITE.name, channels: [], receive: true, transmit: true, delayUs: 0 };
  const radios = only ? [{ ...only, ...rest, name: only.driver, leadMs, folder: '.' }] : [];
  return { leadMs, maxKeyedS: DEFAULT_MAX_KEYED_S, channels: [], subsites: [MAIN_SUBSITE], radios };
}

export function radioFileSchema(drivers: RadioDriver[], folder: string): z.ZodType<RadioFile> {
  const [first, ...others] = drivers.map(({ name, options }) =>
    common.extend({ ...options.shape, driver: z.literal(name) }),
  );
  const names = drivers.map(({ name }) => name).join(', ');
  const radio = z.discriminatedUnion('driver', [first, ...others], `expected a driver, one of ${names}`);
  return site.extend({ radios: z.array(radio).min(1).max(64) }).transform((written, context) => {
    const complain: Complain = (path, message) => context.addIssue({ code: 'custom', path, message });
    const file = resolved(written, folder, complain);
    checkTwins(file, complain);
    if (context.issues.length === 0) checkRadios(file, drivers, complain);
    return file;
  });
}

function resolved(written: Written, folder: string, complain: Complain): RadioFile {
  const { leadMs, subsites } = written;
  const radios = written.radios.map((radio, at): RadioEntry => {
    const { name, driver, subsite, channels, receive, transmit, clock, delayUs, ...options } = radio;
    if (subsite === undefined ? subsites.length > 1 : !subsites.some((each) => each.name === subsite))
      complain(['radios', at, 'subsite'], `expected one of ${subsites.map((each) => each.name).join(', ')}`);
    const own = channels?.flatMap((number, index) => {
      const found = written.channels.find(({ channel }) => channel === number);
      if (found && channels.indexOf(number) === index) return found;
      complain(
        ['radios', at, 'channels', index],
        `${number} must be one of the file's channels, listed once`,
      );
      return [];
    });
    return {
      ...{ name, driver, receive, transmit, clock, delayUs, options, leadMs, folder },
      subsite: subsite ?? subsites[0].name,
      channels: own ?? written.channels,
    };
  });
  return { ...written, radios };
}

function checkTwins(file: RadioFile, complain: Complain): void {
  const unique = <Item>(list: string, items: Item[], key: keyof Item & string) =>
    items.forEach((item, at) => {
      if (items.findIndex((other) => other[key] === item[key]) !== at)
        complain([list, at, key], `${String(item[key])} is listed twice`);
    });
  for (const key of ['channel', 'outboundHz', 'inboundHz'] as const) unique('channels', file.channels, key);
  unique('subsites', file.subsites, 'name');
  unique('radios', file.radios, 'name');
}

function checkRadios({ radios, leadMs }: RadioFile, drivers: RadioDriver[], complain: Complain): void {
  const sampled = radios.filter((radio) => driverOf(radio, drivers).carries === 'samples');
  radios.forEach((radio, at) => {
    const refuse = (message: string) => complain(['radios', at], message);
    driverOf(radio, drivers).faults?.(radio).forEach(refuse);
    if (!sampled.includes(radio) && (radio.clock !== undefined || radio.delayUs > 0))
      refuse(`a radio of the ${radio.driver} driver cannot keep time, so it takes no clock or delayUs`);
    // Two transmitters that are not in step jam each other wherever both are heard.
    const rival = radios
      .slice(0, at)
      .find(
        (other) =>
          sharedChannels(radio, [other], 'transmit').length > 0 &&
          (radio.clock === undefined || radio.clock !== other.clock),
      );
    if (rival) refuse(`it transmits on a channel of ${rival.name}, so both must name the same clock`);
  });
  if (leadMs < LEAD_FOR_RESAMPLING_MS && (sampled.length > 1 || radios.some(({ delayUs }) => delayUs > 0)))
    complain(['leadMs'], `must be at least ${LEAD_FOR_RESAMPLING_MS} with several radios or a delayUs`);
}

export function driverOf(radio: RadioEntry, drivers: RadioDriver[]): RadioDriver {
  const driver = drivers.find(({ name }) => name === radio.driver);
  if (!driver) throw new Error(`There is no driver named ${radio.driver}`);
  return driver;
}

export const disabledChannels = ({ channels }: RadioFile): number[] =>
  channels.flatMap(({ channel, disabled }) => (disabled ? channel : []));

export const serves = ({ channels }: RadioEntry, number: number): boolean =>
  channels.length === 0 || channels.some(({ channel }) => channel === number);

/** Those that only radios with their own modems receive. */
export const modemChannels = ({ channels, radios }: RadioFile, drivers: RadioDriver[]): number[] =>
  channels
    .map(({ channel }) => channel)
    .filter((channel) =>
      radios.every(
        (radio) => !radio.receive || !serves(radio, channel) || driverOf(radio, drivers).carries === 'frames',
      ),
    );

/** The channels on which both `radio` and another of `radios` do this. */
export function sharedChannels(
  radio: RadioEntry,
  radios: RadioEntry[],
  way: 'receive' | 'transmit',
): number[] {
  const others = radios.filter((other) => other !== radio && other[way] && radio[way]);
  return radio.channels
    .map(({ channel }) => channel)
    .filter((number) => others.some((other) => serves(other, number)));
}
