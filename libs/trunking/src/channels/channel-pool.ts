import { type CallId, type ChannelNumber, type GroupId, isRadioSite, type SiteId } from '../ids';
import type { CallLeg, SiteReport } from '../link/messages';
import type { CallRules } from '../time/timers';
import { marksOf, type Need, type Place, suitable } from './traits';

/** What is on a channel. */
export interface ChannelUse {
  channel: ChannelNumber;
  callId: CallId;
  level: number;
  individual: boolean;
  /** It has been told to end. */
  clearing: boolean;
}

export const useOf = ({
  channel,
  callId,
  level,
  kind,
}: Pick<CallLeg, 'channel' | 'callId' | 'level' | 'kind'>): ChannelUse => ({
  channel,
  callId,
  level,
  individual: kind === 'individual',
  clearing: false,
});

export const clearingUse = (channel: ChannelNumber): ChannelUse => ({
  channel,
  callId: '',
  level: 0,
  individual: false,
  clearing: true,
});

/** One zone's part of a site's report. `others` are the channels that other zones are using. */
export type SharedReport = SiteReport & { others?: ChannelUse[] };

interface SiteChannels {
  /** Longest idle first, which spreads wear and steps over a channel with interference. */
  all: ChannelNumber[];
  own: Map<ChannelNumber, ChannelUse>;
  composite: ChannelNumber | undefined;
}

/** The traffic channels of the linked sites. A channel is free only when its site has said so. */
export class ChannelPool {
  private readonly bySite = new Map<SiteId, SiteChannels>();
  /** Calls that other zones control. */
  private readonly others = new Map<SiteId, ChannelUse[]>();
  private readonly tied = new Map<SiteId, Set<GroupId>>();

  /** A site that is `alone` sets no channel aside for servicing. */
  constructor(
    private readonly rules: () => CallRules,
    private readonly alone: boolean,
  ) {}

  get sites(): SiteId[] {
    return [...this.bySite.keys()];
  }

  /** Without the telephone trunk, the borders and the consoles. */
  get radioSites(): SiteId[] {
    return this.sites.filter(isRadioSite);
  }

  isLinked(site: SiteId): boolean {
    return this.bySite.has(site);
  }

  link(site: SiteId, { channels, clearing, calls, composite, tiedGroups, others = [] }: SharedReport): void {
    this.setOthers(site, others);
    const uses = [...clearing.map(clearingUse), ...calls.map(useOf)];
    this.bySite.set(site, {
      all: [...channels],
      own: new Map(uses.map((use) => [use.channel, use])),
      composite,
    });
    if (tiedGroups.length > 0) this.tied.set(site, new Set(tiedGroups));
    else this.tied.delete(site);
  }

  unlink(site: SiteId): void {
    for (const table of [this.bySite, this.others, this.tied]) table.delete(site);
  }

  setOthers(site: SiteId, uses: ChannelUse[]): void {
    this.others.set(
      site,
      uses.map((use) => ({ ...use })),
    );
  }

  isTied(site: SiteId, group: GroupId): boolean {
    return this.tied.get(site)?.has(group) ?? false;
  }

  sitesTiedTo(group: GroupId): SiteId[] {
    const sites: SiteId[] = [];
    for (const [site, groups] of this.tied) if (groups.has(group)) sites.push(site);
    return sites;
  }

  /** Whether it has channels, and something is on each. */
  isFull(site: SiteId): boolean {
    const { all = [], own } = this.bySite.get(site) ?? {};
    const used = (own?.size ?? 0) + (this.others.get(site)?.length ?? 0);
    return (
      all.length > 0 &&
      used >= all.length &&
      all.every((channel) => own?.has(channel) || this.useAt({ site, channel }))
    );
  }

  /** Whether the site can carry calls at all. */
  serves(site: SiteId): boolean {
    return this.channelsAt(site).length > 0;
  }

  channelsAt(site: SiteId): ChannelNumber[] {
    return this.bySite.get(site)?.all ?? [];
  }

  /** Without what other zones have there. */
  ownUsesAt(site: SiteId): ReadonlyMap<ChannelNumber, ChannelUse> | undefined {
    return this.bySite.get(site)?.own;
  }

  useAt({ site, channel }: Place): ChannelUse | undefined {
    return (
      this.bySite.get(site)?.own.get(channel) ?? this.others.get(site)?.find((use) => use.channel === channel)
    );
  }

  /** Those that could ever carry the call, best first. The control channel is the last resort (TS 1-C §16.3). */
  suitable(need: Need, fromFarEnd = false): readonly ChannelNumber[] {
    const { all = [], composite } = this.bySite.get(need.site) ?? {};
    const rules = this.rules().sites.get(need.site);
    const fit = suitable(need, fromFarEnd ? all.toReversed() : all, rules, !this.alone);
    const { costs } = marksOf(rules);
    if (costs.size === 0 && composite === undefined) return fit;
    const cost = (channel: ChannelNumber) => (channel === composite ? 1e3 : (costs.get(channel) ?? 0));
    return fit.toSorted((a, b) => cost(a) - cost(b));
  }

  /** The channel itself, and those whose use would block it. */
  contenders({ site, channel }: Place): Place[] {
    return [{ site, channel }, ...(this.rules().sites.get(site)?.channels.get(channel)?.blocks ?? [])];
  }

  atIndividualLimit(site: SiteId): boolean {
    const most = this.rules().sites.get(site)?.maxIndividualCalls;
    if (most === undefined) return false;
    return (
      [...(this.bySite.get(site)?.own.values() ?? []), ...(this.others.get(site) ?? [])].filter(
        (use) => use.individual,
      ).length >= most
    );
  }

  occupy(site: SiteId, use: ChannelUse): void {
    this.bySite.get(site)?.own.set(use.channel, use);
  }

  markClearing(site: SiteId, callId: CallId): void {
    const mark = (use: ChannelUse) => (use.clearing ||= use.callId === callId);
    this.bySite.get(site)?.own.forEach(mark);
    this.others.get(site)?.forEach(mark);
  }

  /** Word of an earlier call does not free the channel of a later one. */
  giveBack(site: SiteId, channel: ChannelNumber, callId: CallId): void {
    const channels = this.bySite.get(site);
    if ((channels?.own.get(channel)?.callId || callId) !== callId) return;
    const at = channels?.own.delete(channel) ? channels.all.indexOf(channel) : -1;
    if (channels && at >= 0) channels.all.copyWithin(at, at + 1).fill(channel, -1);
  }
}
