/** What a radio or a group may do: set on it, or on the profiles that it names. */
import {
  GROUP_CODECS,
  INTERRUPT_MODES,
  LEVELS,
  PRIVILEGES,
  SERVICES,
  SITE_DENIALS,
  START_MODES,
  TRUNKING_MODES,
} from '@talkpath/trunking';
import { z } from 'zod';
import { HIGHEST_ID } from './id-range';

const sites = z.array(z.number().int().min(1).max(4_094)).max(4_094);
const numbers = z
  .array(z.string('expected digits, in quotes').regex(/^[\d*#]{0,18}$/, 'expected up to 18 of 0-9, * and #'))
  .max(100);

const common = {
  sites: sites.optional(),
  barred: z.array(z.enum(SERVICES)).default([]),
  priority: z.number().int().min(LEVELS.highest).max(LEVELS.lowest).optional(),
  subBand: z.boolean().optional(),
};

export const unitSettings = {
  ...common,
  privileges: z.array(z.enum(PRIVILEGES)).optional(),
  siteDenial: z.enum(SITE_DENIALS).optional(),
  emergencyAnywhere: z.boolean().optional(),
  mayDial: numbers.optional(),
  mayNotDial: numbers.optional(),
};

export const groupSettings = {
  ...common,
  trunking: z.enum(TRUNKING_MODES).optional(),
  priorityMonitor: z.boolean().optional(),
  start: z.enum(START_MODES).optional(),
  criticalSites: sites.optional(),
  requestedSites: sites.optional(),
  interrupt: z.enum(INTERRUPT_MODES).optional(),
  codec: z.enum(GROUP_CODECS).optional(),
  serviceMode: z.boolean().optional(),
  record: z.boolean().optional(),
  talkers: z.array(z.int().min(1).max(HIGHEST_ID)).max(1_000).optional(),
};

const profileName = z
  .string()
  .regex(
    /^[\p{L}\p{N}][\p{L}\p{N} ._-]{0,39}$/u,
    'expected a name of up to 40 letters, digits, spaces, dots and dashes',
  );
export const profileNames = z.array(profileName).max(10);

/** One profile serves radios and groups alike; each takes the settings that apply to it. */
export const profile = z.strictObject({ name: profileName, ...unitSettings, ...groupSettings });
export type Profile = z.output<typeof profile>;

export const profilesByName = (profiles: Profile[]) => new Map(profiles.map((each) => [each.name, each]));

/** The entry's own settings come first, then those of its later profiles. Bars and privileges add up. */
export function withProfiles<Entry extends { profiles?: string[] }>(
  { profiles: names = [], ...entry }: Entry,
  profiles: ReadonlyMap<string, Profile>,
  settings: typeof unitSettings | typeof groupSettings,
): Omit<Entry, 'profiles'> {
  const merged: Record<string, unknown> = entry;
  for (const name of names.toReversed()) {
    const source: Record<string, unknown> = profiles.get(name) ?? {};
    for (const key in source) {
      if (!(key in settings) || source[key] === undefined) continue;
      const adds = key === 'barred' || key === 'privileges';
      merged[key] = adds
        ? [...new Set([merged[key] ?? [], source[key]].flat())]
        : (merged[key] ?? source[key]);
    }
  }
  return entry;
}
