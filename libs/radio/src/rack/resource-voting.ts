/** Which channels stay in service when some radios have failed. The states are those of ASTRO 25 simulcast. */
import { channelsOf, type SitePlan } from '@talkpath/system-plan';
import { disabledChannels, type RadioEntry, type RadioFile, serves } from '../radio-file';

export const SUBSITE_STATES = ['enabled', 'malfunctioned', 'user-ignored', 'unconfigured'] as const;
export const CHANNEL_STATES = [
  'enabled',
  'impaired',
  'malfunctioned',
  'user-disabled',
  'unconfigured',
] as const;
export type SubsiteState = (typeof SUBSITE_STATES)[number];
export type ChannelState = (typeof CHANNEL_STATES)[number];

export interface Resources {
  subsites: { name: string; state: SubsiteState; availability: number; failedPercent: number }[];
  channels: { channel: number; state: ChannelState }[];
}

type Works = (radio: RadioEntry, channel: number) => boolean;

const ESSENTIAL = 100;
const WAYS = ['receive', 'transmit'] as const;

export function voteResources(file: RadioFile, plan: SitePlan, works: Works): Resources {
  const disabled = disabledChannels(file);
  const on = (channel: number, subsite?: string) =>
    file.radios.filter((radio) => serves(radio, channel) && (subsite ?? radio.subsite) === radio.subsite);
  /** Some radio is meant to receive it, or to transmit it, and none of them does. */
  const lost = (channel: number, subsite?: string) =>
    WAYS.some((way) => {
      const radios = on(channel, subsite).filter((radio) => radio[way]);
      return radios.length > 0 && !radios.some((radio) => works(radio, channel));
    });

  const subsites = file.subsites.map(({ name, availability, ignored }) => {
    const counted = (channels: number[]) =>
      channels.filter((channel) => !disabled.includes(channel) && on(channel, name).length > 0);
    const allLost = (channels: number[]) => channels.length > 0 && channels.every((each) => lost(each, name));
    const all = counted(channelsOf(plan));
    const traffic = counted(plan.trafficChannels);
    const control = counted(
      [plan.controlChannel, plan.secondControlChannel ?? [], plan.alternateControl].flat(),
    );
    const failedPercent = (100 * traffic.filter((each) => lost(each, name)).length) / (traffic.length || 1);
    const failed =
      availability === ESSENTIAL ? allLost(all) : failedPercent >= availability || allLost(control);
    const state: SubsiteState =
      all.length === 0 ? 'unconfigured' : ignored ? 'user-ignored' : failed ? 'malfunctioned' : 'enabled';
    return { name, state, availability, failedPercent };
  });

  // A site that transmits nowhere is only listening. At any other, a call must not be sent to a mute channel.
  const needed = WAYS.filter((way) => file.radios.some((radio) => radio[way]));
  const stateOf = (channel: number): ChannelState => {
    const radios = on(channel);
    if (disabled.includes(channel)) return 'user-disabled';
    if (needed.some((way) => !radios.some((radio) => radio[way]))) return 'unconfigured';
    if (lost(channel) || subsites.some(({ name, state }) => state === 'enabled' && lost(channel, name)))
      return 'malfunctioned';
    return radios.every((radio) => works(radio, channel)) ? 'enabled' : 'impaired';
  };
  return { subsites, channels: channelsOf(plan).map((channel) => ({ channel, state: stateOf(channel) })) };
}
