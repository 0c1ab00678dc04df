/** The parts of a plan that say what each of a site's channels is for, and at what frequency. */
import { z } from 'zod';
import { HIGHEST_ID } from './id-range';
import type { Complain, Network, SitePlan } from './network';
import { checkP25Channels, p25Channel } from './p25';

const number = z.number().int().min(1).max(1023);
const frequencyHz = z.number().int().positive();

/** TS 1-C §16.7. */
const restriction = z.strictObject({
  registration: z.boolean().default(false),
  calls: z.boolean().default(false),
  /** How many of the four access groups those two bar at a time, in rotation. */
  accessGroups: z.number().int().min(1).max(4).default(4),
  /** A radio may ask once in this many frames. */
  accessCycleFrames: z.number().int().min(0).max(300).multipleOf(20).default(0),
  maintenance: z.boolean().default(false),
});

export const siteChannels = {
  /** For radios with even IDs (TS 1-C §5.1.3). */
  secondControlChannel: number.optional(),
  /** The control channel carries a call when no traffic channel is free (TS 1-C §16.3). */
  composite: z.boolean().default(false),
  /** Traffic channels that radios should also hunt over. The control channel moves to these first. */
  alternateControl: z.array(number).max(15).default([]),
  /** Moves the control channel among itself and its alternates this often (TS 1-C §16.5). */
  rotateControlS: z.number().int().min(10).optional(),
  /** Flags the frames that an idle radio need not receive (TS 1-C §16.1.2). */
  intermittent: z.boolean().default(false),
  restriction: restriction.optional(),
  /** Bars access groups while the control channel is swamped. */
  autoRestriction: z.boolean().default(true),
  /** What sets some traffic channels apart. */
  channels: z
    .array(
      z.strictObject({
        channel: number,
        /** Used only when no other is free. */
        protected: z.boolean().default(false),
        subBand: z.boolean().default(false),
        serviceMode: z.boolean().default(false),
        /** It can carry full-rate speech at 9600 bps. By default that is so in a 9600 bps system. */
        fullRate: z.boolean().optional(),
        blocks: z
          .array(z.strictObject({ site: z.number().int(), channel: number }))
          .max(32)
          .default([]),
      }),
    )
    .max(255)
    .default([]),
  maxIndividualCalls: z.number().int().min(0).max(255).optional(),
  stationId: z
    .strictObject({
      callSign: z
        .string()
        .toUpperCase()
        .regex(/^[A-Z0-9/]{1,20}$/, 'expected up to 20 letters, digits and slashes'),
      everyS: z.number().int().min(10).max(3_600).default(1_800),
      /** The traffic channels that send it in Morse. */
      morse: z.array(number).max(255).default([]),
      digital: z.boolean().default(true),
    })
    .refine(
      ({ callSign, digital }) => !digital || callSign.length <= 8,
      'a call sign that is sent digitally has at most 8 characters',
    )
    .optional(),
  conventional: z
    .array(
      z.strictObject({
        channel: number,
        ran: z.number().int().min(1).max(63).default(1),
        group: z.number().int().min(1).max(HIGHEST_ID).optional(),
      }),
    )
    .max(32)
    .default([]),
  p25: z.array(p25Channel).max(8).optional(),
};

/** With this, channels are named on air by frequency, and not by number. */
export const channelPlan = z.strictObject({
  baseHz: z.literal([100e6, 330e6, 400e6, 750e6]),
  stepHz: z.literal([1_250, 3_125]),
  channels: z
    .array(z.strictObject({ channel: number, outboundHz: frequencyHz, inboundHz: frequencyHz }))
    .max(1023),
});

/** Every channel that needs a radio at the site. */
export const channelsOf = (site: SitePlan): number[] => [
  ...nxdnChannelsOf(site),
  ...(site.p25 ?? []).map(({ channel }) => channel),
];

export function nxdnChannelsOf({
  controlChannel,
  secondControlChannel,
  trafficChannels,
  conventional,
}: SitePlan): number[] {
  return [
    controlChannel,
    ...(secondControlChannel === undefined ? [] : [secondControlChannel]),
    ...trafficChannels,
    ...conventional.map(({ channel }) => channel),
  ];
}

export function checkChannels(network: Network, complain: Complain): void {
  const { system, sites } = network;
  checkP25Channels(network, complain);
  const plan = system.channelPlan;
  plan?.channels.forEach((entry, at) => {
    for (const key of ['outboundHz', 'inboundHz'] as const) {
      const steps = (entry[key] - plan.baseHz) / plan.stepHz;
      if (Number.isInteger(steps) && steps >= 0 && steps <= 0xffff) continue;
      complain(
        ['system', 'channelPlan', 'channels', at, key],
        `must be baseHz plus 0 to 65535 steps of ${plan.stepHz} Hz`,
      );
    }
    if (
      plan.channels.findIndex(
        (other) => other.channel === entry.channel || other.outboundHz === entry.outboundHz,
      ) !== at
    ) {
      complain(
        ['system', 'channelPlan', 'channels', at],
        'this channel or its outbound frequency is listed twice',
      );
    }
  });
  const planned = new Set(plan?.channels.map(({ channel }) => channel));
  const byCode = new Map(sites.map((site) => [site.code, site]));
  sites.forEach((site, at) => {
    const used = new Set<number>();
    const use = (channel: number | undefined, ...path: (string | number)[]) => {
      if (channel === undefined) return;
      if (used.has(channel))
        complain(['sites', at, ...path], `channel ${channel} is used twice at site ${site.code}`);
      if (plan && !planned.has(channel))
        complain(['sites', at, ...path], `channel ${channel} is not in the channel plan`);
      used.add(channel);
    };
    use(site.controlChannel, 'controlChannel');
    use(site.secondControlChannel, 'secondControlChannel');
    site.trafficChannels.forEach((channel, index) => use(channel, 'trafficChannels', index));
    site.conventional.forEach(({ channel }, index) => use(channel, 'conventional', index, 'channel'));
    site.p25?.forEach(({ channel }, index) => use(channel, 'p25', index, 'channel'));
    site.alternateControl.forEach((channel, index) => {
      if (!site.trafficChannels.includes(channel))
        complain(
          ['sites', at, 'alternateControl', index],
          `${channel} is not one of the site's traffic channels`,
        );
    });
    const isTraffic = (plan: SitePlan | undefined, channel: number) =>
      plan?.trafficChannels.includes(channel) || plan?.controlChannel === channel;
    site.stationId?.morse.forEach((channel, index) => {
      if (!isTraffic(site, channel))
        complain(
          ['sites', at, 'stationId', 'morse', index],
          `${channel} is not one of the site's traffic channels`,
        );
    });
    site.channels.forEach(({ channel, fullRate, blocks }, index) => {
      const path = ['sites', at, 'channels', index];
      if (
        !isTraffic(site, channel) ||
        site.channels.findIndex((other) => other.channel === channel) !== index
      )
        complain([...path, 'channel'], `${channel} must be one of the site's traffic channels, listed once`);
      if (fullRate && site.composite && system.bitRate === 4800)
        complain([...path, 'fullRate'], 'a composite site has one bit rate');
      blocks.forEach((other, entry) => {
        const blocked = byCode.get(other.site);
        if (other.site === site.code || blocked?.zone !== site.zone || !isTraffic(blocked, other.channel))
          complain([...path, 'blocks', entry], 'expected a traffic channel of another site in the same zone');
      });
    });
    if (site.rotateControlS && site.alternateControl.length === 0)
      complain(['sites', at, 'rotateControlS'], 'rotation needs alternateControl channels');
    if (site.composite && site.secondControlChannel)
      complain(['sites', at, 'composite'], 'a site with two control channels cannot be composite');
  });
}
