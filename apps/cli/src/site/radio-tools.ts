import { readYamlFile } from '@talkpath/documents';
import { checkSite, driverOf, measureLatency, readRadioFile, type SiteUse } from '@talkpath/radio';
import { RADIO_DRIVERS } from '@talkpath/site-gateway';
import { systemPlanSchema } from '@talkpath/system-plan';
import { print, table } from '../provision/output';

export interface CheckOptions {
  config?: string;
  site?: string;
  json?: boolean;
}

export interface CalibrateOptions {
  radio?: string;
  json?: boolean;
}

export async function check(file: string, options: CheckOptions): Promise<void> {
  const findings = await checkSite(readRadioFile(file, RADIO_DRIVERS), RADIO_DRIVERS, useOf(options));
  const errors = findings.filter(({ level }) => level === 'error').length;
  print(options, { ok: errors === 0, findings }, () =>
    table(findings.map(({ level, text }) => [level, text])),
  );
  if (errors > 0)
    throw new Error(`${file} cannot work as it is: ${errors} ${errors === 1 ? 'error' : 'errors'}`);
}

export async function calibrate(path: string, options: CalibrateOptions): Promise<void> {
  const file = readRadioFile(path, RADIO_DRIVERS);
  const radio = theOne(file.radios, ({ name }) => name, options.radio, '--radio');
  const latency = await measureLatency(file, radio, driverOf(radio, RADIO_DRIVERS));
  print(
    options,
    { radio: radio.name, ...latency },
    () =>
      `Give ${radio.name} "latencyUs: ${latency.latencyUs}". The rounds agreed to ${latency.spreadUs} µs.`,
  );
}

function useOf({ config, site }: CheckOptions): SiteUse | undefined {
  if (config === undefined && site !== undefined)
    throw new Error('--site needs the system file, with --config FILE');
  if (config === undefined) return undefined;
  const { system, sites } = readYamlFile(config, systemPlanSchema).network;
  return { system, plan: theOne(sites, ({ code }) => String(code), site, '--site') };
}

/** The one that is named, or the only one. */
function theOne<Item>(
  items: Item[],
  nameOf: (item: Item) => string,
  name: string | undefined,
  flag: string,
): Item {
  const found = items.filter((item) => name === undefined || nameOf(item) === name);
  if (found.length !== 1) throw new Error(`Give ${flag} one of ${items.map(nameOf).join(', ')}`);
  return found[0];
}
