import type { Claim } from '../channels/round';
import type { GroupId, UnitId, ZoneId } from '../ids';

/** What one zone tells the others of the calls that it controls. */
export interface ZoneShare {
  claims: Claim[];
  /** Radios in an individual call, or in the setting up of one. */
  parties: UnitId[];
  groups: GroupId[];
}

/** What the other zones last said. */
export class Neighbours {
  private readonly shares = new Map<ZoneId, ZoneShare>();

  get claims(): Claim[] {
    return this.shares.size === 0 ? [] : [...this.shares.values()].flatMap(({ claims }) => claims);
  }

  set(zone: ZoneId, share: ZoneShare | undefined): void {
    if (share) this.shares.set(zone, share);
    else this.shares.delete(zone);
  }

  engages(unit: UnitId): boolean {
    return [...this.shares.values()].some(({ parties }) => parties.includes(unit));
  }

  carries(group: GroupId): boolean {
    return [...this.shares.values()].some(({ groups }) => groups.includes(group));
  }
}
