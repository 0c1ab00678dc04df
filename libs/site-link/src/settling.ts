import type { Checkpoint, SiteEvent, SiteId, SiteReport, Zone } from '@talkpath/trunking';

/** How long a new leader holds requests while it waits for the sites' reports. */
const SETTLE_MS = 250;
/** In a large zone they take longer to read, and are far less work together. So each one earns the rest more time. */
const STILL_REPORTING = { forMs: 100, mostMs: 1_000 };

/** Holds what the sites send a new leader, so that it starts no call before it knows of those in progress. */
export class Settling {
  untilMs: number;
  private readonly reports = new Map<SiteId, SiteReport>();
  private events: [SiteId, SiteEvent][] = [];

  constructor(
    private readonly awaited: Set<SiteId>,
    private readonly checkpoint: Checkpoint | undefined,
    private readonly sinceMs: number,
  ) {
    this.untilMs = sinceMs + SETTLE_MS;
  }

  /** Returns whether that was the last report that it needs. */
  hold(site: SiteId, event: SiteEvent, nowMs: number): boolean {
    if (event.type !== 'report') {
      this.events.push([site, event]);
      return false;
    }
    this.reports.set(site, event);
    this.events = this.events.filter(([from]) => from !== site);
    const laterMs = Math.min(nowMs + STILL_REPORTING.forMs, this.sinceMs + STILL_REPORTING.mostMs);
    if (this.awaited.delete(site)) this.untilMs = Math.max(this.untilMs, laterMs);
    return this.awaited.size === 0;
  }

  forget(site: SiteId): void {
    this.reports.delete(site);
  }

  handTo(zone: Zone, nowMs: number): void {
    zone.reconcile(this.reports, nowMs, this.checkpoint);
    for (const [site, event] of this.events) zone.siteEvent(site, event, nowMs);
  }
}
