import type { P25ChannelPlan } from '@talkpath/system-plan';
import { unitId, type UnitId } from '@talkpath/trunking';
import type { SiteParts } from '../parts';

/** So that a long map does not crowd out the radios that register for themselves. */
const REGISTRATIONS_PER_FRAME = 2;

/** A conventional radio cannot register, so the site does it for those in a channel's map. Others can then call them. */
export class Roll {
  private unchecked: UnitId[] = [];

  constructor(
    private readonly plan: () => Pick<P25ChannelPlan, 'units' | 'unmappedUnit'>,
    private readonly parts: SiteParts,
  ) {}

  includes(unit: UnitId): boolean {
    const { units, unmappedUnit } = this.plan();
    return unit === unmappedUnit || units.some(({ id, count }) => unit >= id && unit < id + count);
  }

  isHere(unit: UnitId): boolean {
    return this.parts.siteOf(unit) === this.parts.identity.plan.code;
  }

  register(unit: UnitId): void {
    this.parts.emit({
      type: 'event',
      event: { type: 'mobility-request', procedure: 'register', unit, fullRate: true },
    });
  }

  /** Goes through the map again, for the radios that are registered nowhere. */
  restart(): void {
    this.unchecked = this.plan().units.flatMap(({ id, count }) =>
      Array.from({ length: count }, (_, at) => unitId(id + at)),
    );
  }

  advance(): void {
    for (let sent = 0, unit; sent < REGISTRATIONS_PER_FRAME && (unit = this.unchecked.pop());) {
      if (this.parts.siteOf(unit) !== undefined || !this.parts.unitRecord(unit)?.enabled) continue;
      this.register(unit);
      sent++;
    }
  }
}
