import type { Checkpoint, SiteEvent, SiteId, SiteReport, Zone } from '@talkpath/trunking';
import { isEmergency } from './emergency';

/** How long a new leader holds an emergency, or waits for a site that it has no sign of. */
const SETTLE_MS = 250;
/** In a large zone reports take longer to read, and are far less work together. So each one earns the rest more time. */
const STILL_REPORTING_MS = 100;
const MAX_SETTLE_MS = 1_000;

/** Holds what the sites send a new leader, so that it starts no call before it knows of those in progress. */
export class Settling {
  private soonestMs: number;
  private emergency = false;
  private readonly reports = new Map<SiteId, SiteReport>();
  private events: [SiteId, SiteEvent][] = [];

  /** `inService` are those of the `awaited` that are known to be on the air, and to take the zone's calls. */
  constructor(
    private readonly awaited: Set<SiteId>,
    private readonly inService: Set<SiteId>,
    private readonly checkpoint: Checkpoint | undefined,
    private readonly sinceMs: number,
  ) {
    this.soonestMs = sinceMs + SETTLE_MS;
  }

  /** A call that starts without a site in service may then find it full, and go unheard there. Only an emergency risks that. */
  get untilMs(): number {
    const latestMs = this.sinceMs + MAX_SETTLE_MS;
    return this.inService.size > 0 && !this.emergency ? latestMs : Math.min(this.soonestMs, latestMs);
  }

  /** Returns whether that was the last report that it needs. */
  hold(site: SiteId, event: SiteEvent, nowMs: number): boolean {
    this.emergency ||= isEmergency(event);
    if (event.type !== 'report') {
      this.events.push([site, event]);
      return false;
    }
    this.reports.set(site, event);
    this.events = this.events.filter(([from]) => from !== site);
    this.inService.delete(site);
    if (this.awaited.delete(site)) this.soonestMs = Math.max(this.soonestMs, nowMs + STILL_REPORTING_MS);
    return this.awaited.size === 0;
  }

  forget(site: SiteId): void {
    this.reports.delete(site);
    this.inService.delete(site);
  }

  handTo(zone: Zone, nowMs: number): void {
    zone.reconcile(this.reports, nowMs, this.checkpoint);
    for (const [site, event] of this.events) zone.siteEvent(site, event, nowMs);
  }
}
