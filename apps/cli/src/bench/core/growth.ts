import type { Benchmark } from '../command';
import type { Chart } from '../plot';
import { progress } from './bench-zone';
import { measureSetup } from './setup';
import { stealWarning } from './steal';
import { SITES_PER_CALL } from './system';

const SHARES = [0.1, 0.2, 0.5, 1];
const SETUPS_PER_SITE_S = 2;

type Figures = Awaited<ReturnType<typeof measureSetup>>;

/** Runs `setup` on zones of several sizes, with the same load at each site. */
export async function benchGrowth(options: { sites: number; seconds: number }): Promise<Benchmark<object>> {
  const zones: Figures[] = [];
  for (const share of SHARES) {
    const sites = Math.max(SITES_PER_CALL, Math.round(share * options.sites));
    progress(`${sites} sites`);
    zones.push(await measureSetup({ sites, rate: sites * SETUPS_PER_SITE_S, seconds: options.seconds }));
  }
  const chart = (title: string, label: string, lines: Record<string, (zone: Figures) => number>): Chart => ({
    title,
    x: { label: 'Sites', range: [0, options.sites] },
    y: { label },
    series: Object.entries(lines).map(([name, valueOf]) => ({
      name,
      points: zones.map((zone) => [zone.sites, valueOf(zone)]),
    })),
  });
  const charts = [
    chart('CPU of call control', 'Cores', {
      [`${SETUPS_PER_SITE_S} calls a second at each site`]: (zone) => zone.callControlCores,
      'No calls': (zone) => zone.idle.callControlCores,
    }),
    chart('Memory of call control', 'MB', { Peak: (zone) => zone.callControlMb }),
    chart('Time to answer', 'ms', { '99th percentile': (zone) => zone.p99Ms, Median: (zone) => zone.p50Ms }),
    chart('All site links', 'kbit/s', {
      'To the sites': (zone) => zone.linkKbps.down,
      'From the sites': (zone) => zone.linkKbps.up,
    }),
  ];
  const text = zones.map(
    ({ sites, radios, setupsPerSecond, callControlCores, idle, callControlMb, p99Ms, linkKbps }) =>
      `${sites} sites, ${radios} radios, ${setupsPerSecond} calls a second: ${callControlCores} cores ` +
      `(${idle.callControlCores} at rest), ${callControlMb} MB, 99% in ${p99Ms} ms, ` +
      `${linkKbps.down} kbit/s down and ${linkKbps.up} up\n`,
  );
  text.push(stealWarning(Math.max(...zones.map(({ stolenCores }) => stolenCores))));
  return { figures: { zones }, text: text.join(''), charts };
}
