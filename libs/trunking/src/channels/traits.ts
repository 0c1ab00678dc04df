import type { ChannelNumber, SiteId, ZoneId } from '../ids';

export interface Place {
  site: SiteId;
  channel: ChannelNumber;
}

export interface ChannelTraits {
  subBand: boolean;
  /** Channels at other sites that may not carry a call while this one does. */
  blocks: Place[];
  protected: boolean;
  /** The control channel may move here. */
  control: boolean;
  fullRate: boolean;
  /** It sends the station's identification. */
  identifies: boolean;
  serviceMode: boolean;
}

export interface SiteRules {
  zone: ZoneId;
  channels: ReadonlyMap<ChannelNumber, ChannelTraits>;
  maxIndividualCalls?: number;
}

/** What a call needs of its channel at one site. */
export interface Need {
  site: SiteId;
  subBand: boolean;
  fullRate: boolean;
  serviceMode: boolean;
  /** It counts against the site's limit on individual calls. */
  individual: boolean;
  emergency: boolean;
}

/** A call gets the channel that is least needed for anything else. Each of these outweighs all that follow it. */
function costOf(traits: ChannelTraits): number {
  const { subBand, blocks, control, fullRate, identifies } = traits;
  return [subBand, blocks.length > 0, traits.protected, control, fullRate, identifies].reduce(
    (cost, has) => 2 * cost + Number(has),
    0,
  );
}

/** What a site's channels have among them. */
export interface Marks {
  subBand: boolean;
  serviceMode: boolean;
  blocks: boolean;
  /** Of the channels that cost anything. */
  costs: ReadonlyMap<ChannelNumber, number>;
}

const NO_MARKS: Marks = { subBand: false, serviceMode: false, blocks: false, costs: new Map() };
const marksBySite = new WeakMap<SiteRules, Marks>();

/** Every request asks, so it is worked out once for each plan. */
export function marksOf(rules: SiteRules | undefined): Marks {
  if (!rules) return NO_MARKS;
  let marks = marksBySite.get(rules);
  if (marks) return marks;
  const all = [...rules.channels];
  marks = {
    subBand: all.some(([, traits]) => traits.subBand),
    serviceMode: all.some(([, traits]) => traits.serviceMode),
    blocks: all.some(([, traits]) => traits.blocks.length > 0),
    costs: new Map(
      all.flatMap(([channel, traits]) => (costOf(traits) > 0 ? [[channel, costOf(traits)]] : [])),
    ),
  };
  marksBySite.set(rules, marks);
  return marks;
}

/** Those of a site's channels that could ever carry the call. A mark that none of them has steers nothing. */
export function suitable(
  need: Need,
  channels: readonly ChannelNumber[],
  rules: SiteRules | undefined,
  steering: boolean,
): readonly ChannelNumber[] {
  const marks = marksOf(rules);
  const subBand = need.subBand && marks.subBand;
  if (!rules || !(subBand || need.fullRate || marks.serviceMode)) return channels;
  const has = (channel: ChannelNumber, trait: 'subBand' | 'fullRate' | 'serviceMode') =>
    rules.channels.get(channel)?.[trait] ?? false;
  const serviceMode = need.serviceMode && channels.some((channel) => has(channel, 'serviceMode'));
  return channels.filter(
    (channel) =>
      (!subBand || has(channel, 'subBand')) &&
      (!need.fullRate || has(channel, 'fullRate')) &&
      (!steering || need.emergency || serviceMode === has(channel, 'serviceMode')),
  );
}
