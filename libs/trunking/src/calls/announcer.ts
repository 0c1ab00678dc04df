import type { GroupId, SiteId, UnitId } from '../ids';
import type { CallEnd, GrantRole, SiteCommand } from '../link/messages';
import type { Call, CallHost } from './call';

/** Tells a call's sites, and the relays, how the call stands. */
export class Announcer {
  /** The IDs that each leg was last given. */
  readonly heardAs = new Map<SiteId, GroupId[]>();

  constructor(
    private readonly call: Call,
    private readonly host: CallHost,
  ) {}

  grant(site: SiteId, role: GrantRole): void {
    const { callId, emergency, request, holder, legs, level, phase } = this.call;
    const channel = legs.get(site);
    if (channel === undefined) throw new Error(`Call ${callId} has no leg at site ${site}`);
    const unit = request.callee === undefined ? holder.unit : request.unit;
    const talker = phase === 'connected' ? undefined : holder.unit;
    const groups = this.groupsAt(site);
    this.heardAs.set(site, groups);
    this.command(site, {
      type: 'grant',
      ...request,
      level,
      groups,
      role,
      callId,
      channel,
      emergency,
      unit,
      talker,
    });
  }

  /** Announces the call again at a site where other groups now listen to it. */
  regroup(site: SiteId, nowMs: number): void {
    if (this.groupsAt(site).every((group) => this.heardAs.get(site)?.includes(group))) return;
    this.late(site, nowMs);
  }

  /** Tells a site how a call that is under way stands. */
  late(site: SiteId, nowMs: number): void {
    this.grant(site, 'late');
    this.floor(nowMs, [site]);
  }

  floor(nowMs: number, sites: Iterable<SiteId> = this.call.legs.keys()): void {
    const { callId, floorTaken, phase, holder, silentSinceMs } = this.call;
    const state = floorTaken ? 'taken' : phase === 'holding' ? 'open' : 'closing';
    const unit = floorTaken ? holder.unit : undefined;
    const silentMs = floorTaken || nowMs <= silentSinceMs ? undefined : Math.round(nowMs - silentSinceMs);
    for (const site of sites) this.command(site, { type: 'floor', callId, state, unit, silentMs });
  }

  denial(site: SiteId, unit: UnitId): void {
    this.command(site, { type: 'floor', callId: this.call.callId, state: 'denied', unit });
  }

  release(site: SiteId, reason: CallEnd, airCause?: number): void {
    this.command(site, { type: 'release', callId: this.call.callId, reason, airCause });
  }

  route(): void {
    this.host.emit({ type: 'route', callId: this.call.callId, sites: [...this.call.legs.keys()] });
  }

  private groupsAt(site: SiteId): GroupId[] {
    const { registers, pool } = this.host;
    const { audience, holder, askedAs } = this.call;
    if (audience.length < 2) return [];
    const listening = audience.filter(
      (group) => registers.membersAt(group, site).size > 0 || pool.sitesTiedTo(group).includes(site),
    );
    const asked = holder.site === site || listening.length === 0 ? [askedAs] : [];
    return [...new Set([...asked, ...listening, ...(this.heardAs.get(site) ?? [])])];
  }

  private command(site: SiteId, command: SiteCommand): void {
    this.host.emit({ type: 'command', site, command });
  }
}
