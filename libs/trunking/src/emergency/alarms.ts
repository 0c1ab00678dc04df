import type { GroupId, SiteId, UnitId } from '../ids';
import { withAlarm } from '../registers/amendments';
import type { ZoneParts } from '../zone/parts';
import type { ZoneStatus } from '../zone/status';

/** An emergency raises an alarm, which only an operator's acknowledgement takes away: not even the radio's own all-clear. */
export class Alarms {
  constructor(private readonly parts: ZoneParts) {}

  /** A radio has one alarm, which keeps its first time and shows the latest that the radio has said. */
  raise(unit: UnitId, site: SiteId, about: { group?: GroupId; status?: number }, nowMs: number): void {
    const { registers } = this.parts;
    const { notes, group: affiliated } = registers.visitors.get(unit) ?? {};
    const held = notes?.alarm;
    const alarm = {
      sinceMs: held?.sinceMs ?? Math.floor(nowMs),
      site,
      group: about.group ?? affiliated,
      status: about.status ?? held?.status,
    };
    // Even if it says nothing new: an acknowledgement elsewhere was not of this emergency.
    this.parts.learn([withAlarm(registers, unit, alarm, nowMs)]);
  }

  acknowledge(unit: UnitId, nowMs: number): void {
    const { registers } = this.parts;
    if (registers.visitors.get(unit)?.notes?.alarm)
      this.parts.learn([withAlarm(registers, unit, undefined, nowMs)]);
  }

  status(): ZoneStatus['alarms'] {
    return this.parts.registers.noted
      .flatMap(({ unit, notes }) => (notes?.alarm ? { unit, ...notes.alarm } : []))
      .sort((a, b) => a.sinceMs - b.sinceMs);
  }
}
