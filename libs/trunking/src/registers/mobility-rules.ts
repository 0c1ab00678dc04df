import { type GroupId, isPartnerSite, type SiteId, type UnitId } from '../ids';
import type { Refusal } from '../refusal';
import { refuseMember, refuseService, refuseUnit } from './access';
import { locate } from './amendments';
import type { VisitorRecord } from './records';
import type { Registers } from './registers';
import { refuseAtSite } from './site-denial';

export const MOBILITY_PROCEDURES = ['register', 'affiliate', 'deregister'] as const;
export type MobilityProcedure = (typeof MOBILITY_PROCEDURES)[number];

export interface MobilityRequest {
  procedure: MobilityProcedure;
  site: SiteId;
  unit: UnitId;
  group?: GroupId;
  emergency?: boolean;
  /** What a registering radio says that it can do. */
  fullRate?: boolean;
}

/** A registration can have both: the radio is admitted, and its group is refused. */
export interface MobilityDecision {
  refusal?: Refusal;
  /** What to merge into the visitor register. */
  record?: VisitorRecord;
}

/** Decides a request without changing the registers (TS 1-C §8). */
export function decideMobility(
  registers: Registers,
  request: MobilityRequest,
  nowMs: number,
): MobilityDecision {
  const { procedure, site, unit, group } = request;
  const held = registers.visitors.get(unit);

  if (procedure === 'deregister') {
    // A clear from the site that a radio has just left must not undo its registration at the next.
    if (held?.site === site) return { record: locate(registers, { unit }, nowMs) };
    return registers.unit(unit) ? {} : { refusal: 'unknown-unit' };
  }

  // An ID that is lent to a partner system is given out, never asked for.
  if (registers.unit(unit)?.partner !== undefined) return { refusal: 'unknown-unit' };
  const unitRefusal =
    refuseUnit(registers, unit) ?? refuseService(registers, unit, isPartnerSite(site) ? ['roaming'] : [], []);
  if (unitRefusal) return { refusal: unitRefusal };
  if (procedure === 'affiliate' && held?.site === undefined) return { refusal: 'unit-not-registered' };

  const fullRate = procedure === 'register' ? request.fullRate : held?.fullRate;
  const unfit = group !== undefined && !fullRate && registers.group(group)?.codec === 'full-rate';
  const refusal =
    group === undefined
      ? undefined
      : (refuseMember(registers, unit, group) ?? (unfit ? 'needs-full-rate' : undefined));
  const denial = refuseAtSite(registers, 'stay', { ...request, group: refusal ? undefined : group });
  if (denial)
    return { refusal: denial, record: held?.site === site ? locate(registers, { unit }, nowMs) : undefined };
  // Even when refused, the radio has left its previous group.
  return {
    refusal,
    record: locate(registers, { unit, site, group: refusal ? undefined : group, fullRate }, nowMs),
  };
}
