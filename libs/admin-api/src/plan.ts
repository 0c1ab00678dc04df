/** The records that are edited one at a time. Their keys are those of a system file. */
import {
  groupSettings,
  HIGHEST_ID,
  idSpan,
  label,
  networkFields,
  profile,
  profileNames,
  siteCode,
  telephoneNumber,
  unitSettings,
  zoneId,
} from '@talkpath/system-plan';
import { JOINING_MODES } from '@talkpath/trunking';
import { z } from 'zod';

const id = z.int().min(1).max(HIGHEST_ID);
const channelNumber = z.int().min(1).max(1023);

const subscription = {
  id,
  alias: label.default(''),
  enabled: z.boolean().default(true),
  profiles: profileNames.optional(),
};

export const radio = z.strictObject({
  ...subscription,
  groups: z.array(id).max(1_000).optional().describe('Left out, it may use every group'),
  ...unitSettings,
  esn: z
    .string()
    .regex(/^[0-9a-f]{12}$/i, 'expected 12 hex digits')
    .toUpperCase()
    .optional()
    .describe('Shown to administrators only'),
});
export type Radio = z.output<typeof radio>;

export const group = z.strictObject({
  ...subscription,
  ...groupSettings,
  members: z.array(id).min(1).max(255).optional(),
  joins: z.enum(JOINING_MODES).optional(),
});
export type Group = z.output<typeof group>;

export const site = networkFields.sites.element;
export type Site = z.output<typeof site>;

export { profile };
export type Profile = z.output<typeof profile>;

export const zone = z.strictObject({
  id: zoneId,
  sites: z.array(siteCode).min(1).max(4_094).describe('Naming a site moves it here from its present zone'),
  homeGroups: z.array(idSpan).max(2_048).default([]),
});
export type Zone = z.output<typeof zone>;

export const CHANNEL_ROLES = ['control', 'second-control', 'traffic', 'conventional'] as const;

/** Its key in a path is `SITE-NUMBER`. */
export const channel = z.strictObject({
  site: siteCode,
  number: channelNumber,
  role: z
    .enum(CHANNEL_ROLES)
    .default('traffic')
    .describe('The channel that had a control role before becomes a traffic channel'),
  alternateControl: z.boolean().default(false),
  protected: z.boolean().default(false),
  subBand: z.boolean().default(false),
  serviceMode: z.boolean().default(false),
  fullRate: z.boolean().optional(),
  blocks: z
    .array(z.strictObject({ site: siteCode, channel: channelNumber }))
    .max(32)
    .default([]),
  ran: z.int().min(1).max(63).optional().describe('For a conventional channel'),
  group: id.optional().describe('For a conventional channel'),
  outboundHz: z
    .int()
    .min(25e6)
    .max(1e9)
    .optional()
    .describe('From the channel map, which all sites share. Left out, it stays as it is'),
});
export type Channel = z.output<typeof channel>;

/** By the name of each collection under /api/v1. */
export const PLAN_RECORDS = {
  zones: zone,
  sites: site,
  channels: channel,
  radios: radio,
  groups: group,
  profiles: profile,
  numbers: telephoneNumber,
};
