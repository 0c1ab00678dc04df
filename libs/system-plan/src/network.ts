import { EMERGENCY_MODES, INDIVIDUAL_FORMS, SITE_DENIALS, TRUNKING_MODES } from '@talkpath/trunking';
import { z } from 'zod';
import { channelPlan, checkChannels, siteChannels } from './channels';
import { checkNumbers, telephoneFields } from './telephone';
import { callBack, checkWideArea, wideAreaFields, zoneId } from './wide-area';
import { whole } from './whole';

/** TS 1-A table 6.5-1. */
const HIGHEST_CODES = {
  local: { system: 131_070, site: 30 },
  regional: { system: 16_382, site: 254 },
  global: { system: 1_022, site: 4_094 },
};

export const MAX_NAME_LENGTH = 100;

/** A name. YAML reads one made of digits as a number. */
export const label = z.union([z.string(), z.number().transform(String)], 'expected a name').pipe(
  z
    .string()
    .trim()
    .max(MAX_NAME_LENGTH)
    .refine((name) => !/[\p{Cc}\p{Cs}]/u.test(name), 'a name has no tab, line break or control character'),
);
export const siteCode = whole(1, HIGHEST_CODES.global.site);
const channelNumber = whole(1, 1023);

/** Channel Structure Information (TS 1-A §6.5.35). What is left out takes the default for the bit rate. */
const superframe = z.strictObject({
  broadcastFrames: whole(1, 3).optional(),
  pagingGroups: whole(1, 7).optional(),
  pagingFrames: whole(1, 15).optional(),
  multipurposeFrames: whole(0, 7).optional(),
  iterations: whole(1, 15).optional(),
});

/** What an operator can hold a site to. Left alone, it gives the best service that it can. */
export const FORCED_MODES = ['site-trunking', 'failsoft', 'off'] as const;
export type ForcedMode = (typeof FORCED_MODES)[number];

const site = z.strictObject({
  code: siteCode,
  name: label.default(''),
  zone: zoneId.default(1),
  controlChannel: channelNumber,
  trafficChannels: z.array(channelNumber).min(1).max(255),
  neighbours: z.array(siteCode).max(15).default([]),
  superframe: superframe.default({}),
  mode: z.enum(FORCED_MODES).optional(),
  ...siteChannels,
});

/** TS 1-C §15.1, with its ranges and defaults. */
const timers = z.strictObject({
  /** Nr_ob */
  repeats: whole(1, 15).default(3),
  /** Tr_ob */
  repeatMs: whole(0, 500).default(250),
  /** Tr_dup */
  lateEntryMs: whole(0, 3_000).default(500),
  /** Tr_hold */
  holdMs: whole(0, 10_000).default(1_000),
  /** Tr_inact */
  inactivityMs: whole(0, 10_000).default(1_000),
  /** Tr_tch */
  callLimitMs: whole(15_000, 600_000).default(60_000),
  /** Tr_tch, for a call with the telephone. Left out, it is `TELEPHONE_LIMIT_MS`. */
  telephoneLimitMs: whole(15_000, 14_400_000).optional(),
  /** Tr_hold, for an individual call */
  individualHoldMs: whole(0, 30_000).default(7_000),
  /** Tr_ack */
  ackMs: whole(500, 600_000).default(5_000),
  /** Tr_ring */
  ringMs: whole(1_000, 600_000).default(60_000),
  /** Nr_ret */
  pageRetries: whole(0, 5).default(0),
  /** A radio that is silent for this long is ordered to register, and forgotten if it does not. 0 for never. */
  silenceMs: whole(0, 7 * 86_400_000).default(4 * 3_600_000),
  individualQueueMs: whole(1_000, 600_000).default(58_000),
  /** Just short of a radio's Ts_busy, so that it hears an answer before it gives up. */
  queueMs: whole(1_000, 600_000).default(28_000),
  /** Tr_hold, for an emergency */
  emergencyHoldMs: whole(0, 3_660_000).default(30_000),
  /** After waiting this long, a request keeps each channel that comes free until it has them all. */
  patienceMs: whole(0, 600_000).default(5_000),
});

export const networkFields = {
  system: z.strictObject({
    name: label.default('Talkpath'),
    category: z.enum(['local', 'regional', 'global']).default('local'),
    code: whole(1, HIGHEST_CODES.local.system),
    bitRate: z.literal([4800, 9600]).default(4800),
    individualCalls: z.enum(INDIVIDUAL_FORMS).default('check'),
    individualTrunking: z.enum(TRUNKING_MODES).default('message'),
    authentication: z.boolean().default(false),
    /** Whether sites tell radios that telephone calls are offered. */
    telephone: z.boolean().default(false),
    channelPlan: channelPlan.optional(),
    emergency: z.enum(EMERGENCY_MODES).default('pre-empt'),
    /** These two are for radios that do not have their own. */
    emergencyAnywhere: z.boolean().default(true),
    siteDenial: z.enum(SITE_DENIALS).default('either'),
    callBack: callBack.optional(),
  }),
  timers: timers.prefault({}),
  sites: z.array(site).min(1).max(HIGHEST_CODES.global.site),
  ...wideAreaFields,
  ...telephoneFields,
};

const unchecked = z.strictObject(networkFields);

/** The fixed network: everything in a system plan but its subscribers. */
export type Network = z.output<typeof unchecked>;
export type SitePlan = Network['sites'][number];
export type Complain = (path: (string | number)[], message: string) => void;

/** Enough for one about each line of the longest list, and few enough to hold in memory. */
const MAX_COMPLAINTS = 100_000;

export const complainTo =
  (context: z.RefinementCtx): Complain =>
  (path, message) => {
    if (context.issues.length < MAX_COMPLAINTS) context.addIssue({ code: 'custom', path, message });
  };

export function checkNetwork(network: Network, complain: Complain): void {
  const { system, sites } = network;
  checkChannels(network, complain);
  checkWideArea(network, complain);
  checkNumbers(network, complain);
  const highest = HIGHEST_CODES[system.category];
  if (system.code > highest.system) {
    complain(['system', 'code'], `a ${system.category} system's code is at most ${highest.system}`);
  }
  const [codes, listed] = [new Set(sites.map(({ code }) => code)), new Set<number>()];
  sites.forEach(({ code, neighbours }, at) => {
    if (code > highest.site) {
      complain(
        ['sites', at, 'code'],
        `a site code in a ${system.category} system is at most ${highest.site}`,
      );
    }
    if (listed.size === listed.add(code).size)
      complain(['sites', at, 'code'], `site ${code} is listed twice`);
    neighbours.forEach((neighbour, index) => {
      if (neighbour === code || !codes.has(neighbour) || neighbours.indexOf(neighbour) !== index) {
        complain(
          ['sites', at, 'neighbours', index],
          `${neighbour} must be another site of this system, listed once`,
        );
      }
    });
  });
}

export const networkSchema = unchecked.superRefine((network, context) =>
  checkNetwork(network, complainTo(context)),
);
