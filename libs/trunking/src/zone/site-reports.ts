import { audienceOf } from '../groups/audience';
import type { ChannelNumber, SiteId } from '../ids';
import type { SiteReport } from '../link/messages';
import type { ZoneParts } from './parts';

/** Takes in what sites say of themselves: each is the truth about its own air. */
export class SiteReports {
  readonly movedControls = new Map<SiteId, ChannelNumber>();

  constructor(private readonly parts: ZoneParts) {}

  adopt(site: SiteId, report: SiteReport, nowMs: number): void {
    const { pool, calls, registers } = this.parts;
    pool.link(site, report);
    // A site speaks only for itself.
    this.parts.learn(report.visitors.filter((record) => (record.site ?? site) === site));
    for (const call of calls.all())
      if (call.legs.has(site) && !report.calls.some(({ callId }) => callId === call.callId))
        call.leave(site, nowMs);
    for (const leg of report.calls) {
      const { callId, group, callee, emergency } = leg;
      // A call that another zone made while it was cut off gives way to the one that the group's home zone has.
      if (
        !this.parts.owns(site) &&
        callee === undefined &&
        !emergency &&
        !calls.get(callId) &&
        calls.ofGroup(group)
      ) {
        this.parts.emit({ type: 'command', site, command: { type: 'release', callId, reason: 'moved' } });
        continue;
      }
      const audience = callee === undefined ? audienceOf(registers, group) : [];
      const call = calls.get(callId) ?? calls.create(callId, { ...leg, site }, audience, nowMs - leg.ageMs);
      call.adopt(site, leg, nowMs);
    }
  }

  /** Neighbours must broadcast a control channel where it really is (TS 1-C §16.5). */
  shareMovedControls(reports: ReadonlyMap<SiteId, SiteReport>): void {
    const changed = [...reports].some(
      ([site, { movedControl }]) => this.movedControls.get(site) !== movedControl,
    );
    for (const [site, { movedControl }] of reports) {
      if (movedControl === undefined) this.movedControls.delete(site);
      else this.movedControls.set(site, movedControl);
    }
    const sites = [...this.movedControls].map(([site, channel]) => ({ site, channel }));
    for (const site of changed ? this.parts.pool.radioSites : reports.keys())
      if (this.parts.owns(site))
        this.parts.emit({ type: 'command', site, command: { type: 'moved-controls', sites } });
  }
}
