/** Which sites a call is for, and what it needs at each. */
import { marksOf, type Need } from '../channels/traits';
import {
  ALL_GROUPS,
  type GroupId,
  isConsoleSite,
  isRadioSite,
  type SiteId,
  TRUNK_SITE,
  type UnitId,
} from '../ids';
import type { CallRequest } from '../link/messages';
import { allows } from '../registers/site-denial';
import type { ZoneParts } from '../zone/parts';

/** Where the groups have members, and the sites that they always have. Cut off from its home zone, a call stays in this one. */
export function sitesWanted(
  parts: ZoneParts,
  { group, emergency }: Pick<CallRequest, 'group' | 'emergency'>,
  audience: GroupId[],
): SiteId[] {
  const { registers, pool } = parts;
  if (group === ALL_GROUPS)
    return [...pool.radioSites, ...pool.sitesTiedTo(group).filter(isConsoleSite)].filter((site) =>
      pool.serves(site),
    );
  const sites = audience.flatMap((heard) => {
    const { sites: allowed, criticalSites = [], requestedSites = [] } = registers.group(heard) ?? {};
    const members = [...registers.sitesOf(heard), ...pool.sitesTiedTo(heard)];
    return [
      ...members.filter((site) => emergency || !isRadioSite(site) || allows(allowed, site)),
      ...criticalSites,
      ...requestedSites,
    ];
  });
  const wide = parts.isHomeOf(group);
  return [...new Set(sites)].filter((site) => pool.serves(site) && (wide || parts.owns(site)));
}

/**
 * Of the wanted sites, those without which an ordinary call does not start. An emergency or a system call waits for
 * none, and no call waits for a console that only listens.
 */
export function sitesRequired(
  { registers }: ZoneParts,
  { group, emergency }: CallRequest,
  audience: GroupId[],
  wanted: SiteId[],
): SiteId[] {
  if (emergency || group === ALL_GROUPS) return [];
  if (registers.group(group)?.start !== 'fast') return wanted.filter((site) => !isConsoleSite(site));
  return wanted.filter((site) =>
    audience.some((heard) => registers.group(heard)?.criticalSites?.includes(site)),
  );
}

/** The radios at a site that the call is for. */
export function* radiosAt(
  { registers }: ZoneParts,
  { unit, callee }: CallRequest,
  audience: GroupId[],
  site: SiteId,
): Generator<UnitId> {
  for (const party of [unit, callee])
    if (party !== undefined && registers.siteOf(party) === site) yield party;
  for (const heard of audience) yield* registers.membersAt(heard, site);
}

export function needAt(parts: ZoneParts, call: CallRequest, audience: GroupId[], site: SiteId): Need {
  const { registers } = parts;
  const { group, kind, codec, emergency } = call;
  const subBand =
    marksOf(parts.rules().sites.get(site)).subBand &&
    (audience.some((heard) => registers.group(heard)?.subBand) ||
      [...radiosAt(parts, call, audience, site)].some((radio) => registers.unit(radio)?.subBand));
  const serviceMode = codec !== 'data' && (registers.group(group)?.serviceMode ?? false);
  return {
    site,
    subBand,
    serviceMode,
    fullRate: codec === 'full-rate' && !isConsoleSite(site) && site !== TRUNK_SITE,
    individual: kind === 'individual',
    emergency,
  };
}
