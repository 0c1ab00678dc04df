import {
  type CallRules,
  type ChannelTraits,
  CONSOLES_PER_ZONE,
  consoleSite,
  partnerSite,
  type SiteId,
  type SiteRules,
  TRUNK_SITE,
} from '@talkpath/trunking';
import { channelsOf } from './channels';
import type { Network, SitePlan } from './network';
import { homeZoneOf, zonesOf } from './wide-area';

/** A network's plan as the call engine reads it. */
export function rulesOf(network: Network): CallRules {
  const { system, timers, sites, partners } = network;
  const { individualCalls, individualTrunking, authentication, emergency, callBack } = system;
  const [firstZone] = zonesOf(network);
  const bySite = new Map<SiteId, SiteRules & { channels: Map<number, ChannelTraits> }>([
    [TRUNK_SITE, { zone: firstZone, channels: new Map() }],
  ]);
  for (const { number, zone = firstZone } of partners)
    bySite.set(partnerSite(number), { zone, channels: new Map() });
  for (const zone of zonesOf(network))
    for (let number = 1; number <= CONSOLES_PER_ZONE; number++)
      bySite.set(consoleSite(zone, number), { zone, channels: new Map() });
  for (const site of sites) {
    const channels = new Map(
      channelsOf(site).map((channel) => [channel, traitsOf(site, channel, system.bitRate)]),
    );
    bySite.set(site.code, { zone: site.zone, channels, maxIndividualCalls: site.maxIndividualCalls });
  }
  // Blocking goes both ways, though the plan need say it only once.
  for (const { code, channels } of sites)
    for (const { channel, blocks } of channels)
      for (const other of blocks) {
        bySite.get(code)?.channels.get(channel)?.blocks.push(other);
        bySite.get(other.site)?.channels.get(other.channel)?.blocks.push({ site: code, channel });
      }
  return {
    ...timers,
    ...{ individualCalls, individualTrunking, authentication, emergency, callBack },
    sites: bySite,
    homeZone: homeZoneOf(network),
  };
}

function traitsOf(site: SitePlan, channel: number, bitRate: number): ChannelTraits {
  const marks = site.channels.find((entry) => entry.channel === channel);
  return {
    subBand: marks?.subBand ?? false,
    blocks: [],
    protected: marks?.protected ?? false,
    control: site.alternateControl.includes(channel),
    fullRate: marks?.fullRate ?? bitRate === 9600,
    identifies: site.stationId?.morse.includes(channel) ?? false,
    serviceMode: marks?.serviceMode ?? false,
  };
}
