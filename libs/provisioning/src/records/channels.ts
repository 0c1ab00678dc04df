/** A channel as one record, gathered from the several lists of its site that name it. P25 channels are a field of their site. */
import { type Channel, channel, Refusal, type Site } from '@talkpath/admin-api';
import { nxdnChannelsOf, type SystemPlan } from '@talkpath/system-plan';
import { type NetworkPart, withNetwork } from './network';
import { replaced } from './subscribers';

/** The channel plan, which is what goes on air, wins over the map. */
export function frequenciesOf({ network, channelMap = [] }: SystemPlan): Map<number, number> {
  const entries = [...channelMap, ...(network.system.channelPlan?.channels ?? [])];
  return new Map(entries.map(({ channel: number, outboundHz }) => [number, outboundHz]));
}

/** Why the map cannot give the channel this frequency. */
export function refuseFrequency(
  { network }: SystemPlan,
  number: number,
  outboundHz: number,
): string | undefined {
  const planned = network.system.channelPlan?.channels.find((entry) => entry.channel === number)?.outboundHz;
  if (planned === undefined || planned === outboundHz) return undefined;
  return `system.channelPlan puts channel ${number} at ${planned} Hz; change that in a system file`;
}

export function withFrequencies(
  plan: SystemPlan,
  given: [channel: number, outboundHz: number][],
): SystemPlan {
  const map = new Map((plan.channelMap ?? []).map(({ channel: number, outboundHz }) => [number, outboundHz]));
  const held = frequenciesOf(plan);
  for (const [number, outboundHz] of given) if (held.get(number) !== outboundHz) map.set(number, outboundHz);
  return { ...plan, channelMap: [...map].map(([number, outboundHz]) => ({ channel: number, outboundHz })) };
}

function channelAt(site: Site, number: number, outboundHz: number | undefined): Channel {
  const marks = site.channels.find((entry) => entry.channel === number);
  const conventional = site.conventional.find((entry) => entry.channel === number);
  const control =
    number === site.controlChannel ? 'control' : number === site.secondControlChannel && 'second-control';
  return {
    site: site.code,
    number,
    role: control || (conventional ? 'conventional' : 'traffic'),
    alternateControl: site.alternateControl.includes(number),
    protected: marks?.protected ?? false,
    subBand: marks?.subBand ?? false,
    serviceMode: marks?.serviceMode ?? false,
    fullRate: marks?.fullRate,
    blocks: marks?.blocks ?? [],
    ran: conventional?.ran,
    group: conventional?.group,
    outboundHz,
  };
}

const refuse = (path: string, message: string) => Refusal.invalid([{ path, message }]);

function withChannel(site: Site, number: number, wanted: Channel | undefined): Site {
  const { role, ran, group, alternateControl, subBand, serviceMode, fullRate, blocks = [] } = wanted ?? {};
  const { controlChannel, secondControlChannel } = site;
  if (number === controlChannel && role !== 'control')
    throw refuse('role', 'a site needs a control channel; give another channel that role first');
  if (role !== 'conventional' && (ran ?? group) !== undefined)
    throw refuse(ran === undefined ? 'group' : 'ran', 'this is for a conventional channel');

  const among = (numbers: number[], member: boolean | undefined) =>
    replaced(numbers, numbers.includes(number) ? number : undefined, member ? number : undefined);
  const entryIn = <Entry extends { channel: number }>(entries: Entry[], entry: Entry | undefined) =>
    replaced(
      entries,
      entries.find((held) => held.channel === number),
      entry,
    );
  const demoted =
    role === 'control' ? controlChannel : role === 'second-control' ? secondControlChannel : undefined;
  const marks = {
    channel: number,
    protected: wanted?.protected ?? false,
    subBand: subBand ?? false,
    serviceMode: serviceMode ?? false,
    fullRate,
    blocks,
  };
  const marked = marks.protected || subBand || serviceMode || fullRate !== undefined || blocks.length > 0;
  const second = secondControlChannel === number ? undefined : secondControlChannel;
  return {
    ...site,
    controlChannel: role === 'control' ? number : controlChannel,
    secondControlChannel: role === 'second-control' ? number : second,
    trafficChannels: among(site.trafficChannels, role === 'traffic').concat(
      demoted && demoted !== number ? demoted : [],
    ),
    alternateControl: among(site.alternateControl, alternateControl && role === 'traffic'),
    channels: entryIn<Site['channels'][number]>(site.channels, marked ? marks : undefined),
    conventional: entryIn<Site['conventional'][number]>(
      site.conventional,
      role === 'conventional' ? { channel: number, ran: ran ?? 1, group } : undefined,
    ),
  };
}

export const channels: NetworkPart<Channel> = {
  noun: 'channel',
  schema: channel,
  keyFields: ['site', 'number'],
  itemsOf(plan) {
    const frequencies = frequenciesOf(plan);
    return plan.network.sites.flatMap((site) =>
      nxdnChannelsOf(site)
        .sort((a, b) => a - b)
        .map((number) => channelAt(site, number, frequencies.get(number))),
    );
  },
  nameOf: ({ role, outboundHz = '' }) => `${role} ${outboundHz}`,
  put(plan, held, wanted) {
    const named = wanted ?? held;
    const site = plan.network.sites.find(({ code }) => code === named?.site);
    if (!named || !site) throw refuse('site', `there is no site ${named?.site}`);
    const changed = withNetwork(plan, {
      sites: replaced(plan.network.sites, site, withChannel(site, named.number, wanted)),
    });
    if (wanted?.outboundHz === undefined) return changed;
    const fault = refuseFrequency(plan, named.number, wanted.outboundHz);
    if (fault) throw refuse('outboundHz', fault);
    return withFrequencies(changed, [[named.number, wanted.outboundHz]]);
  },
};
