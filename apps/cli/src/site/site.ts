import { ORDERED_MODES } from '@talkpath/proto';
import { table } from '../provision/output';
import { actor, type PlanOptions, withPlanStore } from '../provision/plan-access';

export async function setSiteMode(code: string, word: string, options: PlanOptions): Promise<void> {
  if (!/^\d{1,4}$/.test(code)) throw new Error(`A site is named by its code, not "${code}"`);
  const mode = ORDERED_MODES.find((known) => known === word);
  if (!mode) throw new Error(`The mode must be one of ${ORDERED_MODES.join(', ')}, not "${word}"`);
  const site = Number(code);
  const revision = await withPlanStore(options, (store) => store.setSiteMode(site, mode, actor()));
  process.stdout.write(
    options.json
      ? `${JSON.stringify({ site, mode, revision })}\n`
      : `Site ${site} is set to ${mode} in revision ${revision}. It obeys once it is linked.\n`,
  );
}

export async function listSites(options: PlanOptions): Promise<void> {
  const stored = await withPlanStore(options, (store) => store.loadNetwork());
  if (!stored) throw new Error('Nothing is provisioned yet. Use: talkpath provision FILE');
  const { revision, plan } = stored;
  const sites = plan.network.sites.map((site) => {
    const { code, name, mode = 'auto', controlChannel, secondControlChannel, trafficChannels } = site;
    const conventionalChannels = site.conventional.map(({ channel }) => channel);
    const p25Channels = (site.p25 ?? []).map(({ channel }) => channel);
    return {
      site: code,
      name,
      mode,
      controlChannel,
      secondControlChannel,
      trafficChannels,
      conventionalChannels,
      p25Channels,
    };
  });
  if (options.json) return void process.stdout.write(`${JSON.stringify({ revision, sites })}\n`);

  const heading = ['SITE', 'NAME', 'MODE', 'CONTROL', 'TRAFFIC', 'CONVENTIONAL', 'P25'];
  const rows = [
    heading,
    ...sites.map((site) => {
      const control = [site.controlChannel, site.secondControlChannel ?? []].flat();
      const channels = [control, site.trafficChannels, site.conventionalChannels, site.p25Channels];
      return [site.site, site.name, site.mode, ...channels].map(String);
    }),
  ];
  process.stdout.write(`${table(rows)}\n\nRevision ${revision}\n`);
}
