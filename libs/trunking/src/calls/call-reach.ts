import type { Round } from '../channels/round';
import { isConsoleSite, isRadioSite, type SiteId, TELEPHONE_UNIT, TRUNK_SITE } from '../ids';
import type { ZoneParts } from '../zone/parts';
import { amended } from './busy-queue';
import type { Call } from './call';
import { needAt, sitesWanted } from './call-sites';
import { takesFullRate } from './codec-choice';

/**
 * Makes a call in progress follow its radios: a site that they have come to joins, and one that they have left is
 * released. Returns whether the call now has every site that it should.
 */
export function followRadios(parts: ZoneParts, call: Call, round: Round, nowMs: number): boolean {
  const { pool, calls, registers } = parts;
  // Data that has begun is of no use to a latecomer (TS 1-C §5.3.1.1).
  if (call.request.codec === 'data' || call.phase === 'closing') return call.phase !== 'closing';
  const request = amended(call.request, { emergency: call.emergency });
  const wanted =
    request.callee === undefined ? sitesWanted(parts, request, call.audience) : partySites(parts, call);
  if (!wanted) return true;

  // A radio that cannot follow full-rate speech gets its turn when this call ends.
  const fixed = registers.group(call.group)?.codec === 'full-rate';
  const able = wanted.filter(
    (site) => request.codec !== 'full-rate' || fixed || takesFullRate(parts, request, call.audience, site),
  );
  if (able.length < wanted.length) call.shorten(nowMs, true);

  const lacking = able.filter(
    (site) =>
      !call.legs.has(site) &&
      (request.callee !== undefined || !calls.ofGroup(call.group, site)?.legs.has(site)),
  );
  const needs = lacking
    .map((site) => needAt(parts, request, call.audience, site))
    .filter((need) => pool.suitable(need).length > 0);
  const chosen = round.choose(needs);
  for (const [site, channel] of chosen) call.join(site, channel, nowMs);
  for (const need of needs.filter(({ site }) => !chosen.has(site)))
    round.wait({ need, level: call.level, sinceMs: call.startedAtMs, preEmpts: call.emergency }, undefined);

  const callers =
    request.callee === undefined
      ? [request.unit, call.holder.unit].map((unit) => registers.siteOf(unit))
      : [];
  for (const site of [...call.legs.keys()]) {
    const talking = call.floorTaken && call.holder.site === site && request.callee === undefined;
    const follows = isRadioSite(site) || isConsoleSite(site);
    const empty = follows && !wanted.includes(site) && !callers.includes(site) && !talking;
    if (empty && call.legs.size > 1) call.drop(site, 'moved', nowMs);
    else call.tell.regroup(site, nowMs);
  }
  return chosen.size === needs.length;
}

/** `undefined` while either party is nowhere that the zone can reach. */
function partySites(
  { registers, pool }: ZoneParts,
  { request: { unit, callee = unit } }: Call,
): SiteId[] | undefined {
  const sites = [unit, callee].flatMap((party) =>
    party === TELEPHONE_UNIT ? TRUNK_SITE : (registers.siteOf(party) ?? []),
  );
  return sites.length === 2 && sites.every((site) => pool.serves(site)) ? [...new Set(sites)] : undefined;
}
