/** Applies the home register to calls in progress. */
import { isConsoleSite, type SiteId, TELEPHONE_UNIT, type UnitId } from '../ids';
import type { ZoneParts } from '../zone/parts';
import { amended } from './busy-queue';
import type { Call } from './call';
import { isClosedTo, refuseCalledGroup, refuseCaller } from './call-rights';

export function mayNotTalk(
  parts: ZoneParts,
  call: Call,
  unit: UnitId,
  site: SiteId,
  emergency = false,
): boolean {
  const { registers, pool } = parts;
  const { request } = call;
  const visitor = registers.visitors.get(unit);
  // A radio answers a multigroup or a patch by the rights of its own group.
  const group = call.audience.find((heard) => heard === visitor?.group) ?? call.askedAs;
  const callee = request.callee === unit ? request.unit : request.callee;
  if (
    refuseCaller(
      registers,
      amended(request, { unit, group, callee, emergency: emergency || call.emergency }),
      site,
    )
  )
    return true;
  const exempt =
    !parts.rules().authentication ||
    unit === TELEPHONE_UNIT ||
    isConsoleSite(site) ||
    pool.sitesTiedTo(group).includes(site);
  return !exempt && registers.siteOf(unit) !== site;
}

export function enforceRights(parts: ZoneParts, nowMs: number, concerned = parts.calls.all()): void {
  const { registers, calls } = parts;
  for (const call of concerned) {
    const request = amended(call.request, { emergency: call.emergency });
    const parties =
      request.callee === undefined
        ? []
        : [request.unit, request.callee].filter((party) => party !== TELEPHONE_UNIT);
    if (refuseCalledGroup(registers, request) || parties.some((party) => !registers.unit(party)?.enabled)) {
      call.end('revoked', nowMs);
      continue;
    }
    calls.unsettled.add(call);
    for (const site of call.audience.length === 0 ? [] : [...call.legs.keys()])
      if (call.audience.every((group) => isClosedTo(registers, { ...request, group }, site)))
        call.drop(site, 'revoked', nowMs);
    const { unit, site } = call.holder;
    if (call.legs.size > 0 && call.floorTaken && mayNotTalk(parts, call, unit, site))
      call.deny(unit, site, nowMs);
  }
}
