import {
  DEFAULT_RECORD,
  groupId,
  type GroupId,
  NETWORK_UNIT,
  type SiteId,
  unitId,
  type UnitId,
} from '../ids';
import type { GroupRecord, HomeUpdate, RegisterUpdate, UnitRecord, VisitorRecord } from './records';

const NOBODY: ReadonlySet<UnitId> = new Set();
const isOrdinary = (id: number) => id > DEFAULT_RECORD && id < NETWORK_UNIT;

/** One copy of the home and visitor registers. Mobility, call control and each site hold their own. */
export class Registers {
  /** Of the home register; 0 until one has been loaded. */
  revision = 0;
  readonly units = new Map<UnitId, UnitRecord>();
  readonly groups = new Map<GroupId, GroupRecord>();
  /** Told of each visitor record that is news. */
  onVisitor: ((record: VisitorRecord, previous: VisitorRecord | undefined) => void) | undefined;
  private readonly visitorsByUnit = new Map<UnitId, VisitorRecord>();
  private readonly membersBySite = new Map<GroupId, Map<SiteId, Set<UnitId>>>();
  private readonly bySite = new Map<SiteId, Map<UnitId, VisitorRecord>>();
  private readonly patches = new Map<GroupId, GroupId>();
  private readonly notedUnits = new Map<UnitId, VisitorRecord>();

  get visitors(): ReadonlyMap<UnitId, VisitorRecord> {
    return this.visitorsByUnit;
  }

  /** The records that hold an alarm, a call-back or a guest. */
  get noted(): VisitorRecord[] {
    return [...this.notedUnits.values()];
  }

  /** Its own record, or else the default. */
  unit(id: UnitId): UnitRecord | undefined {
    return isOrdinary(id) ? (this.units.get(id) ?? this.units.get(unitId(DEFAULT_RECORD))) : undefined;
  }

  group(id: GroupId): GroupRecord | undefined {
    return isOrdinary(id) ? (this.groups.get(id) ?? this.groups.get(groupId(DEFAULT_RECORD))) : undefined;
  }

  /** Where to reach a radio. An ID that stands for one in a partner system is at that system's border. */
  siteOf(unit: UnitId): SiteId | undefined {
    const { site, notes } = this.visitorsByUnit.get(unit) ?? {};
    return site ?? (notes?.guest?.visiting === false ? this.units.get(unit)?.partner : undefined);
  }

  /** The patch that a group is a member of. */
  patchOf(group: GroupId): GroupId | undefined {
    return this.patches.get(group);
  }

  membersAt(group: GroupId, site: SiteId): ReadonlySet<UnitId> {
    return this.membersBySite.get(group)?.get(site) ?? NOBODY;
  }

  /** The sites at which a group has registered members. */
  sitesOf(group: GroupId): SiteId[] {
    return [...(this.membersBySite.get(group)?.keys() ?? [])];
  }

  visitorsAt(site: SiteId): VisitorRecord[] {
    return [...(this.bySite.get(site)?.values() ?? [])];
  }

  countAt(site: SiteId): number {
    return this.bySite.get(site)?.size ?? 0;
  }

  /** Returns the visitor records that were news. */
  apply(update: RegisterUpdate): VisitorRecord[] {
    if (update.home) this.applyHome(update.home);
    return update.visitors.filter((record) => this.merge(record));
  }

  snapshot(): Required<RegisterUpdate> {
    return {
      home: {
        revision: this.revision,
        replace: true,
        units: [...this.units.values()],
        groups: [...this.groups.values()],
        removedUnits: [],
        removedGroups: [],
      },
      visitors: [...this.visitorsByUnit.values()],
    };
  }

  private applyHome(home: HomeUpdate): void {
    if (home.replace) {
      this.units.clear();
      this.groups.clear();
    }
    for (const id of home.removedUnits) this.units.delete(id);
    for (const id of home.removedGroups) this.groups.delete(id);
    for (const unit of home.units) this.units.set(unit.id, unit);
    for (const group of home.groups) this.groups.set(group.id, group);
    this.revision = home.revision;
    this.patches.clear();
    for (const { id, joins, enabled, members = [] } of this.groups.values())
      if (joins === 'patch' && enabled) for (const member of members) this.patches.set(member, id);
  }

  /** Returns whether the record was news. */
  merge(record: VisitorRecord): boolean {
    const held = this.visitorsByUnit.get(record.unit);
    if (held && !supersedes(record, held)) return false;
    if (held) this.index(held, 'delete');
    this.index(record, 'add');
    const { alarm, guest, callBacks = [] } = record.notes ?? {};
    if (alarm ?? guest ?? callBacks.length > 0) this.notedUnits.set(record.unit, record);
    else this.notedUnits.delete(record.unit);
    if (held?.site !== undefined && held.site !== record.site) this.bySite.get(held.site)?.delete(held.unit);
    if (record.site !== undefined)
      this.bySite.set(
        record.site,
        (this.bySite.get(record.site) ?? new Map<UnitId, VisitorRecord>()).set(record.unit, record),
      );
    this.visitorsByUnit.set(record.unit, record);
    this.onVisitor?.(record, held);
    return true;
  }

  private index({ unit, site, group }: VisitorRecord, change: 'add' | 'delete'): void {
    if (site === undefined || group === undefined) return;
    const sites = this.membersBySite.get(group) ?? new Map<SiteId, Set<UnitId>>();
    const members = sites.get(site) ?? new Set<UnitId>();
    members[change](unit);
    if (members.size > 0) sites.set(site, members);
    else sites.delete(site);
    this.membersBySite.set(group, sites);
  }
}

/** A total order, so that every copy picks the same winner even when the times are equal. */
export function supersedes(a: VisitorRecord, b: VisitorRecord): boolean {
  const lead =
    a.atMs - b.atMs ||
    Number(!!a.pendingOrder) - Number(!!b.pendingOrder) ||
    (a.notes?.atMs ?? 0) - (b.notes?.atMs ?? 0) ||
    (a.site ?? 0) - (b.site ?? 0) ||
    (a.group ?? 0) - (b.group ?? 0);
  return lead > 0;
}
