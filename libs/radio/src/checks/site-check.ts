import type { Finding, RadioDriver } from '../driver';
import { driverOf, type RadioFile } from '../radio-file';
import { checkChannelPlan, finding, type SiteUse } from './channel-plan';

/** Checks the file against the plan, if there is one, and against each device. Nothing is transmitted. */
export async function checkSite(file: RadioFile, drivers: RadioDriver[], use?: SiteUse): Promise<Finding[]> {
  const findings: Finding[] = [];
  // In turn, since two entries may be two ports of one device.
  for (const radio of file.radios) {
    const probing = driverOf(radio, drivers).probe?.(radio);
    const own = await probing?.catch(({ message }: Error) => [finding('error', message)]);
    findings.push(...(own ?? []).map(({ level, text }) => finding(level, `${radio.name}: ${text}`)));
  }
  const planned = checkChannelPlan(file, drivers, use);
  if (planned.length === 0)
    planned.push(finding('ok', `The ${file.channels.length} channels are well spaced`));
  return [...findings, ...planned.filter(({ text }) => !findings.some((found) => found.text === text))];
}
