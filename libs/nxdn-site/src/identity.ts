import {
  type BitRate,
  callTimerWithin,
  type ChannelStructure,
  DEFAULT_STRUCTURE,
  FRAME_TIMING,
  type FrameTiming,
  type LocationId,
  type MessageInit,
  ranOfSite,
} from '@talkpath/nxdn-core';
import type { Network, SitePlan } from '@talkpath/system-plan';
import type { SiteId } from '@talkpath/trunking';
import { ChannelNaming } from './channel-naming';

/** What one site's parts need to know of the network's plan. */
export interface SiteIdentity {
  plan: SitePlan;
  system: Network['system'];
  partners: Network['partners'];
  /** At a 4800 bps site, the channels that can also run at 9600 bps. */
  fastChannels: number[];
  naming: ChannelNaming;
  location: LocationId;
  ran: number;
  bitRate: BitRate;
  timing: FrameTiming;
  structure: ChannelStructure;
  timers: Network['timers'];
  callTimerS: number;
  multiSite: boolean;
  neighbours: { location: LocationId; channel: number; p25: SitePlan['p25'] }[];
  /** The channels that may be a control channel, of this site and its neighbours. */
  candidates: { location: LocationId; channel: number }[];
}

export function identityOf({ system, sites, timers, partners }: Network, site: SiteId): SiteIdentity {
  const planOf = (code: SiteId) => {
    const plan = sites.find((candidate) => candidate.code === code);
    if (!plan) throw new Error(`The system has no site ${code}`);
    return plan;
  };
  const locate = (code: SiteId) => ({ category: system.category, system: system.code, site: code });
  const plan = planOf(site);
  const chosen = Object.entries(plan.superframe).filter(([, value]) => value !== undefined);
  return {
    plan,
    system,
    partners,
    fastChannels: plan.channels.flatMap(({ channel, fullRate }) =>
      fullRate && system.bitRate === 4800 ? channel : [],
    ),
    naming: new ChannelNaming(system),
    candidates: [site, ...plan.neighbours].flatMap((code) =>
      [planOf(code).controlChannel, ...planOf(code).alternateControl].map((channel) => ({
        location: locate(code),
        channel,
      })),
    ),
    location: locate(site),
    ran: ranOfSite(site),
    bitRate: system.bitRate,
    timing: FRAME_TIMING[system.bitRate],
    structure: { ...DEFAULT_STRUCTURE[system.bitRate], ...Object.fromEntries(chosen) },
    timers,
    callTimerS: callTimerWithin(timers.callLimitMs),
    multiSite: sites.length > 1,
    neighbours: plan.neighbours.map((code) => ({
      location: locate(code),
      channel: planOf(code).controlChannel,
      p25: planOf(code).p25,
    })),
  };
}

/** The CCH_INFO messages that bring radios' hunt lists from one plan to the next (TS 1-C §14.3). */
export function candidateChanges(before: SiteIdentity, after: SiteIdentity): MessageInit[] {
  const only = (notice: 'add' | 'delete', { candidates, naming }: SiteIdentity, other: SiteIdentity) =>
    candidates
      .filter(
        ({ location, channel }) =>
          !other.candidates.some(
            (known) => known.location.site === location.site && known.channel === channel,
          ),
      )
      .map(({ location, channel }): MessageInit => ({
        type: 'CCH_INFO',
        location,
        notice,
        ...naming.controls(channel),
      }));
  return [...only('add', after, before), ...only('delete', before, after)];
}
