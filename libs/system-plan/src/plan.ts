import { groupId, type GroupRecord, JOINING_MODES, unitId, type UnitRecord } from '@talkpath/trunking';
import { z } from 'zod';
import { checkFamilies } from './families';
import { countOf, HIGHEST_ID, type IdRange, idRange, idsOf, rangeOf } from './id-range';
import {
  checkNetwork,
  type Complain,
  complainTo,
  label,
  MAX_NAME_LENGTH,
  type Network,
  networkFields,
} from './network';
import { checkP25Subscribers } from './p25';
import { groupSettings, profileNames, unitSettings } from './profiles';
import { checkSize } from './size';
import { checkProfileNames, checkSiteLists, namesIn } from './wide-area';

/** A radio that may use more groups than this is given them all by leaving its list out. */
const MAX_GROUPS_PER_UNIT = 1_000;
const MAX_MEMBERS = 255;

const esn = z
  .string('expected 12 hex digits, in quotes')
  .regex(/^[0-9a-f]{12}$/i, 'expected 12 hex digits')
  .toUpperCase();

const subscription = {
  id: idRange,
  /** `{id}` stands for the ID, which is of use with a range. */
  alias: label.default(''),
  enabled: z.boolean().default(true),
  profiles: profileNames.optional(),
};

const written = z.strictObject({
  ...networkFields,
  /** The frequency of each channel number, for scanners. It changes nothing on air. */
  channelMap: z
    .array(z.strictObject({ channel: z.int().min(1).max(1023), outboundHz: z.int().min(25e6).max(1e9) }))
    .max(1023)
    .refine(
      (map) => new Set(map.map(({ channel }) => channel)).size === map.length,
      'a channel is listed twice',
    )
    .optional(),
  units: z
    .array(
      z.strictObject({
        ...subscription,
        groups: z.array(idRange).optional(),
        ...unitSettings,
        esn: esn.optional(),
      }),
    )
    .max(HIGHEST_ID)
    .default([]),
  groups: z
    .array(
      z.strictObject({
        ...subscription,
        ...groupSettings,
        members: z.array(idRange).min(1).optional(),
        joins: z.enum(JOINING_MODES).optional(),
      }),
    )
    .max(HIGHEST_ID)
    .default([]),
});
type Written = z.output<typeof written>;

/** A record as it was provisioned, before its profiles are applied. */
export type Provisioned<Record> = Record & { profiles?: string[] };

/** A whole system, as an operator provisions it. */
export interface SystemPlan {
  network: Network;
  /** A plan that has none leaves the stored one as it is. */
  channelMap?: Written['channelMap'];
  units: Provisioned<UnitRecord>[];
  groups: Provisioned<GroupRecord>[];
}

/** Reads the contents of a system file. */
export const systemPlanSchema = written.transform((plan, context): SystemPlan => {
  let sound = true;
  const complain: Complain = (path, message) => {
    sound = false;
    complainTo(context)(path, message);
  };
  checkNetwork(plan, complain);
  checkSubscribers(plan, complain);
  if (sound) checkSize(plan, complain);
  if (!sound) return z.NEVER;
  const expanded = expand(plan);
  const entryOf = new Map(plan.groups.map(({ id }, at) => [id.first, at]));
  checkFamilies(expanded, (group, message) =>
    complain(['groups', entryOf.get(group) ?? 0, 'members'], message),
  );
  return sound ? expanded : z.NEVER;
});

function checkSubscribers(plan: Written, complain: Complain): void {
  const listed = { units: new Set<number>(), groups: new Set<number>() };
  const known = namesIn(plan);
  for (const kind of ['groups', 'units'] as const) {
    plan[kind].forEach((entry, at) => {
      const repeated = findId(entry.id, (id) => listed[kind].size === listed[kind].add(id).size);
      if (repeated) complain([kind, at, 'id'], `ID ${repeated} is listed twice`);
      if (named(entry.alias, entry.id.last).length > MAX_NAME_LENGTH)
        complain([kind, at, 'alias'], `with {id} written out, this is over ${MAX_NAME_LENGTH} characters`);
      checkSiteLists(known, entry, [kind, at], complain);
      checkProfileNames(known, entry.profiles, [kind, at, 'profiles'], complain);
    });
    const key = kind === 'units' ? 'unitIds' : 'groupIds';
    plan.partners.forEach((partner, at) => {
      const taken = findId(rangeOf(partner[key]), (id) => listed[kind].has(id));
      if (taken) complain(['partners', at, key], `ID ${taken} is provisioned, so it cannot be lent`);
    });
  }
  checkP25Subscribers(plan, listed, complain);
  plan.sites.forEach(({ conventional }, at) =>
    conventional.forEach(({ group }, index) => {
      if (group && !listed.groups.has(group))
        complain(['sites', at, 'conventional', index, 'group'], `there is no group ${group}`);
    }),
  );
  plan.groups.forEach(({ id, members = [], joins }, at) => {
    const count = countOf(members);
    if (count > MAX_MEMBERS) complain(['groups', at, 'members'], `at most ${MAX_MEMBERS} members`);
    if (count > 0 && id.first !== id.last)
      complain(['groups', at, 'members'], 'members belong to one group, not a range');
    if (joins && count === 0) complain(['groups', at, 'joins'], 'this is for a group that has members');
  });
  plan.units.forEach(({ id, esn: serial, groups = [] }, at) => {
    if (serial && id.first !== id.last)
      complain(['units', at, 'esn'], 'a serial number belongs to one radio, not a range');
    if (countOf(groups) > MAX_GROUPS_PER_UNIT) {
      return complain(
        ['units', at, 'groups'],
        `at most ${MAX_GROUPS_PER_UNIT} groups; leave the list out to allow all`,
      );
    }
    groups.forEach((range, index) => {
      const unknown = findId(range, (id) => !listed.groups.has(id));
      if (unknown) complain(['units', at, 'groups', index], `there is no group ${unknown}`);
    });
  });
}

function findId({ first, last }: IdRange, test: (id: number) => boolean): number | undefined {
  for (let id = first; id <= last; id++) if (test(id)) return id;
  return undefined;
}

const named = (alias: string, id: number) => alias.replaceAll('{id}', String(id));

function expand({ units, groups, channelMap, ...network }: Written): SystemPlan {
  return {
    network,
    ...(channelMap && { channelMap }),
    units: units.flatMap((entry) => {
      const allowed = entry.groups && [...new Set(entry.groups.flatMap(idsOf))].map(groupId);
      return idsOf(entry.id).map((id) => ({
        ...entry,
        id: unitId(id),
        alias: named(entry.alias, id),
        groups: allowed,
      }));
    }),
    groups: groups.flatMap((entry) =>
      idsOf(entry.id).map((id) => ({
        ...entry,
        id: groupId(id),
        alias: named(entry.alias, id),
        talkers: entry.talkers?.map(unitId),
        members: entry.members && [...new Set(entry.members.flatMap(idsOf))].map(groupId),
      })),
    ),
  };
}
