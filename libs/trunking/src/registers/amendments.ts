/** Changes to a visitor record, dated so that copies of the register which were apart lose none of them when they meet. */
import type { UnitId } from '../ids';
import type { Alarm, RadioNotes, VisitorRecord } from './records';
import { type Registers, supersedes } from './registers';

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

/** To clear an order or an alarm says nothing of a later one, which this copy may not have heard of. */
const stampAfter = (heldAtMs: number | undefined, sets: boolean, nowMs: number) =>
  Math.max(sets ? Math.floor(nowMs) : 0, (heldAtMs ?? 0) + 1);

export function withAlarm(
  registers: Registers,
  unit: UnitId,
  alarm: Alarm | undefined,
  nowMs: number,
): VisitorRecord {
  const alarmAtMs = stampAfter(registers.visitors.get(unit)?.notes?.alarmAtMs, alarm !== undefined, nowMs);
  return withNotes(registers, unit, { alarm, alarmAtMs }, nowMs);
}

/** The radio's record with another order, or none. As with notes, its place keeps its age. */
export function withOrder(
  registers: Registers,
  unit: UnitId,
  pendingOrder: VisitorRecord['pendingOrder'],
  nowMs: number,
): VisitorRecord {
  const held = registers.visitors.get(unit);
  const orderAtMs = stampAfter(held?.orderAtMs, pendingOrder !== undefined, nowMs);
  return { ...held, unit, pendingOrder, orderAtMs, atMs: (held?.atMs ?? 0) + 1 };
}

/** The newer notes, with the newer alarm. */
function joinNotes(a: RadioNotes | undefined, b: RadioNotes | undefined): RadioNotes | undefined {
  if (!a || !b) return a ?? b;
  const [newer, { alarm, alarmAtMs = 0 }] = b.atMs > a.atMs ? [b, a] : [a, b];
  return alarmAtMs > (newer.alarmAtMs ?? 0) ? { ...newer, alarm, alarmAtMs } : newer;
}

/** Of two records, the later place with the later of all else, if no single one has that. */
export function mendRecords(a: VisitorRecord, b: VisitorRecord | undefined): VisitorRecord | undefined {
  if (!b || !(a.notes ?? b.notes ?? a.orderAtMs ?? b.orderAtMs)) return undefined;
  const [later, earlier] = supersedes(a, b) ? [a, b] : [b, a];
  const notes = joinNotes(later.notes, earlier.notes);
  const { pendingOrder, orderAtMs = 0 } = earlier;
  const order = orderAtMs > (later.orderAtMs ?? 0) && { pendingOrder, orderAtMs };
  if (notes === later.notes && !order) return undefined;
  return { ...later, ...(notes && { notes }), ...order, atMs: later.atMs + 1 };
}
