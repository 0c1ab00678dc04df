import { type GroupId, isPartnerSite, type SiteId, type UnitId } from '../ids';
import type { Refusal } from '../refusal';
import { refuseMember, refuseService, refuseUnit } from './access';
import type { RadioNotes, VisitorRecord } from './records';
import { type Registers, supersedes } from './registers';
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

/** Stamps a record so that it replaces the one held, even if that one came from a clock that runs ahead. */
export function locate(
  registers: Registers,
  place: Omit<VisitorRecord, 'atMs'>,
  nowMs: number,
): VisitorRecord {
  const held = registers.visitors.get(place.unit);
  const kept = {
    ...(held?.pendingOrder && { pendingOrder: held.pendingOrder }),
    ...(held?.orderAtMs && { orderAtMs: held.orderAtMs }),
    ...(held?.notes && { notes: held.notes }),
  };
  return { ...place, ...kept, atMs: Math.max(Math.floor(nowMs), (held?.atMs ?? -1) + 1) };
}

/** The radio's record with its notes changed, and perhaps its place. */
export function annotate(
  registers: Registers,
  place: Omit<VisitorRecord, 'atMs'>,
  change: Partial<RadioNotes>,
  nowMs: number,
): VisitorRecord {
  const held = registers.visitors.get(place.unit);
  const record = locate(registers, { ...held, ...place }, nowMs);
  return {
    ...record,
    notes: {
      callBacks: [],
      ...held?.notes,
      ...change,
      atMs: Math.max(record.atMs, (held?.notes?.atMs ?? 0) + 1),
    },
  };
}

/** The same, with no news of its place. That keeps its age, or it would undo a move that this copy has yet to hear of. */
export function withNotes(
  registers: Registers,
  unit: UnitId,
  change: Partial<RadioNotes>,
  nowMs: number,
): VisitorRecord {
  return {
    ...annotate(registers, { unit }, change, nowMs),
    atMs: (registers.visitors.get(unit)?.atMs ?? 0) + 1,
  };
}

/** The radio's record with another order, or none. As with notes, its place keeps its age. */
export function withOrder(
  registers: Registers,
  unit: UnitId,
  pendingOrder: VisitorRecord['pendingOrder'],
  nowMs: number,
): VisitorRecord {
  const held = registers.visitors.get(unit);
  // To be done with an order says nothing of a later one, which this copy may not have heard of.
  const orderAtMs = Math.max(pendingOrder ? Math.floor(nowMs) : 0, (held?.orderAtMs ?? 0) + 1);
  return { ...held, unit, pendingOrder, orderAtMs, atMs: (held?.atMs ?? 0) + 1 };
}

/** Of two records, the later place with the later notes and the later order, if no single one has all. */
export function mendRecords(a: VisitorRecord, b: VisitorRecord | undefined): VisitorRecord | undefined {
  if (!b || !(a.notes ?? b.notes ?? a.orderAtMs ?? b.orderAtMs)) return undefined;
  const [later, earlier] = supersedes(a, b) ? [a, b] : [b, a];
  const { notes, pendingOrder, orderAtMs = 0 } = earlier;
  const missed = {
    ...((notes?.atMs ?? 0) > (later.notes?.atMs ?? 0) && { notes }),
    ...(orderAtMs > (later.orderAtMs ?? 0) && { pendingOrder, orderAtMs }),
  };
  return (missed.notes ?? missed.orderAtMs) ? { ...later, ...missed, atMs: later.atMs + 1 } : undefined;
}
