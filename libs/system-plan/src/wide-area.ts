/** The parts of a plan that reach beyond one site: zones, partner systems, profiles and call-back. */
import { z } from 'zod';
import { HIGHEST_ID, idSpan, rangeOf } from './id-range';
import type { Complain, Network } from './network';
import { profile, profileNames } from './profiles';
import { whole } from './whole';

export const zoneId = whole(1, 64);

export const callBack = z
  .strictObject({
    requestStatus: whole(1, 207).default(200),
    cancelStatus: whole(1, 207).default(201),
    retentionMs: whole(1_000, 600_000).default(30_000),
    recallMs: whole(1_000, 120_000).default(20_000),
    durationMs: whole(5_000, 3_600_000).default(1_800_000),
    maxForCaller: whole(1, 5).default(5),
    maxForTarget: whole(1, 5).default(5),
  })
  .refine(
    ({ requestStatus, cancelStatus }) => requestStatus !== cancelStatus,
    'the two statuses must differ',
  );

export const wideAreaFields = {
  /** The home zone of each group. One that is not listed is at home in the lowest zone. */
  homeZones: z
    .array(z.strictObject({ zone: zoneId, groups: z.array(idSpan).min(1).max(2_048) }))
    .max(64)
    .default([]),
  profiles: z.array(profile).max(1_000).default([]),
  /** With these, radios or groups that are not provisioned are admitted under the named profiles. */
  defaults: z.strictObject({ units: profileNames.optional(), groups: profileNames.optional() }).default({}),
  partners: z
    .array(
      z.strictObject({
        /** Names its border, and must not change. */
        number: whole(1, 64),
        category: z.enum(['local', 'regional', 'global']).default('local'),
        code: whole(1, 131_070),
        zone: zoneId.optional(),
        /** The IDs that are lent to its radios and groups. */
        unitIds: idSpan,
        groupIds: idSpan,
        profiles: profileNames.default([]),
      }),
    )
    .max(64)
    .default([]),
};

/** In order. */
export const zonesOf = ({ sites }: Pick<Network, 'sites'>) =>
  [...new Set(sites.map(({ zone }) => zone))].sort((a, b) => a - b);

/** The home zone of each group. */
export function homeZoneOf(network: Network): (group: number) => number {
  const [firstZone] = zonesOf(network);
  if (network.homeZones.length === 0) return () => firstZone;
  const homes = new Uint8Array(HIGHEST_ID + 1);
  for (const { zone, groups } of network.homeZones)
    for (const { first, last } of groups.map(rangeOf)) homes.fill(zone, first, last + 1);
  return (group) => homes[group] || firstZone;
}

/** What the lists of radios, groups and profiles may name. */
export const namesIn = ({ sites, profiles }: Network) => ({
  sites: new Set(sites.map(({ code }) => code)),
  profiles: new Set(profiles.map(({ name }) => name)),
});
type Names = ReturnType<typeof namesIn>;

export function checkProfileNames(
  known: Names,
  names: string[] | undefined,
  path: (string | number)[],
  complain: Complain,
): void {
  names?.forEach((name, at) => {
    if (!known.profiles.has(name)) complain([...path, at], `there is no profile called ${name}`);
  });
}

export function checkSiteLists(
  known: Names,
  entry: { sites?: number[]; criticalSites?: number[]; requestedSites?: number[] },
  path: (string | number)[],
  complain: Complain,
): void {
  for (const key of ['sites', 'criticalSites', 'requestedSites'] as const)
    entry[key]?.forEach((site, at) => {
      if (!known.sites.has(site)) complain([...path, key, at], `there is no site ${site}`);
    });
}

const overlap = (a: string, b: string) =>
  rangeOf(a).first <= rangeOf(b).last && rangeOf(b).first <= rangeOf(a).last;

function checkOneHomeEach({ homeZones }: Network, complain: Complain): void {
  const housed = new Uint8Array(HIGHEST_ID + 1);
  const housedUpTo = new Uint16Array(HIGHEST_ID + 1);
  homeZones.forEach(({ groups }, at) => {
    groups.map(rangeOf).forEach(({ first, last }, index) => {
      if (housedUpTo[last] > housedUpTo[first - 1])
        complain(['homeZones', at, 'groups', index], 'some of these groups already have a home zone');
      housed.fill(1, first, last + 1);
    });
    for (let id = 1; id <= HIGHEST_ID; id++) housedUpTo[id] = housedUpTo[id - 1] + housed[id];
  });
}

export function checkWideArea(network: Network, complain: Complain): void {
  const { system, homeZones, profiles, defaults, partners } = network;
  const [zones, known] = [zonesOf(network), namesIn(network)];
  const checkZone = (zone: number | undefined, ...path: (string | number)[]) => {
    if (zone !== undefined && !zones.includes(zone))
      complain([...path, 'zone'], `no site is in zone ${zone}`);
  };
  homeZones.forEach(({ zone }, at) => checkZone(zone, 'homeZones', at));
  if (homeZones.length > 1) checkOneHomeEach(network, complain);
  profiles.forEach((entry, at) => {
    if (profiles.findIndex(({ name }) => name === entry.name) !== at)
      complain(['profiles', at, 'name'], `profile ${entry.name} is listed twice`);
    checkSiteLists(known, entry, ['profiles', at], complain);
  });
  for (const kind of ['units', 'groups'] as const)
    checkProfileNames(known, defaults[kind], ['defaults', kind], complain);
  partners.forEach((partner, at) => {
    const earlier = partners.slice(0, at);
    checkZone(partner.zone, 'partners', at);
    checkProfileNames(known, partner.profiles, ['partners', at, 'profiles'], complain);
    if (earlier.some(({ number }) => number === partner.number))
      complain(['partners', at, 'number'], `partner ${partner.number} is listed twice`);
    if (
      [system, ...earlier].some(
        ({ category, code }) => category === partner.category && code === partner.code,
      )
    )
      complain(['partners', at, 'code'], 'this is the system itself, or an earlier partner');
    for (const key of ['unitIds', 'groupIds'] as const)
      if (earlier.some((other) => overlap(other[key], partner[key])))
        complain(['partners', at, key], 'some of these are lent to another partner');
  });
}
