/** Keeps the zone's copy of the visitor register up with what it hears. */
import { type GroupId, isRadioSite, type SiteId, type UnitId } from '../ids';
import { refuseUnit } from '../registers/access';
import { locate, mendRecords } from '../registers/amendments';
import type { RegisterUpdate, VisitorRecord } from '../registers/records';
import { refuseAtSite } from '../registers/site-denial';
import type { ZoneParts } from './parts';

/** A request proves where a registered radio was at `atMs`. Only an emergency call to a group stands in for registration. */
export function notice(
  parts: ZoneParts,
  unit: UnitId,
  site: SiteId,
  emergencyGroup: GroupId | undefined,
  atMs: number,
): void {
  const { registers } = parts;
  const held = registers.visitors.get(unit);
  const use = { unit, site, group: emergencyGroup ?? held?.group };
  if (held?.site === site || !isRadioSite(site) || parts.rules().authentication) return;
  if (
    refuseUnit(registers, unit) ??
    refuseAtSite(registers, 'stay', { ...use, emergency: emergencyGroup !== undefined })
  )
    return;
  if (held?.site !== undefined || (emergencyGroup && registers.unit(unit)?.partner === undefined))
    parts.learn([locate(registers, { ...use, fullRate: held?.fullRate }, atMs)]);
}

/** Returns whether any record was news. With `tell`, mobility is told of those. */
export function merge(parts: ZoneParts, { home, visitors }: RegisterUpdate, tell: boolean): boolean {
  const { registers } = parts;
  if (home) registers.apply({ home, visitors: [] });
  const records: VisitorRecord[] = [];
  let news = false;
  for (const incoming of visitors) {
    const held = registers.visitors.get(incoming.unit);
    const mended = mendRecords(incoming, held);
    const record = mended ?? incoming;
    if (!registers.merge(record)) continue;
    news = true;
    if (tell || mended) records.push(record);
    if (record.site !== held?.site || record.group !== held?.group)
      parts.calls.reconsider(record.unit, [record.group, held?.group]);
  }
  if (records.length > 0) parts.emit({ type: 'visitors', records });
  return news;
}
