import type { Call } from '../calls/call';
import { enforceRights } from '../calls/enforcement';
import { levelOf } from '../calls/priority';
import { byRank } from '../channels/round';
import { type GroupId, isPartnerSite, type SiteId } from '../ids';
import type { CallRequest, SiteReport } from '../link/messages';
import type { ZoneParts } from './parts';
import type { Procedures } from './procedures';
import type { Checkpoint } from './status';

/** The calls that a site carries, or may now have to. In a large zone, that leaves most of them alone. */
function concerning({ calls, registers, pool }: ZoneParts, site: SiteId): Call[] {
  const present = new Set(registers.visitorsAt(site).map(({ group }) => group));
  const reaches = (group: GroupId) => {
    const record = registers.group(group);
    return (
      present.has(group) ||
      pool.isTied(site, group) ||
      !record ||
      record.criticalSites ||
      record.requestedSites
    );
  };
  return calls
    .all()
    .filter(({ legs, audience }) => legs.has(site) || audience.length === 0 || audience.some(reaches));
}

/** Makes the zone agree with what some sites report: their calls first, and then their requests, in order of rank. */
export function reconcile(
  parts: ZoneParts,
  procedures: Procedures,
  reports: ReadonlyMap<SiteId, SiteReport>,
  nowMs: number,
  checkpoint?: Checkpoint,
): void {
  const { calls, registers } = parts;
  const { setup, individual, messenger, silent, callBacks, guests, requests } = procedures;
  for (const part of [silent, callBacks, guests]) if (part.deadlines.nextMs === Infinity) part.start(nowMs);
  const ownFirst = [...reports].sort(([a], [b]) => Number(parts.owns(b)) - Number(parts.owns(a)));
  for (const [site, report] of ownFirst) {
    procedures.reports.adopt(site, report, nowMs);
    if (isPartnerSite(site) && parts.owns(site)) guests.brief(site);
  }
  procedures.reports.shareMovedControls(reports);
  for (const site of reports.keys())
    if (parts.owns(site))
      for (const record of registers.visitorsAt(site)) messenger.registered(record, nowMs);
  for (const { callId, group, callee, data, broadcast, emergency } of checkpoint?.calls ?? []) {
    const facts = { callId, group, callee, data, broadcast, emergency, atMs: nowMs };
    if (!calls.get(callId))
      parts.emit({ type: 'call-event', event: { type: 'ended', reason: 'site-lost', ...facts } });
  }
  enforceRights(parts, nowMs, ownFirst.length === 1 ? concerning(parts, ownFirst[0][0]) : calls.all());

  const queuedAs = ({ unit, group, callee }: CallRequest) =>
    checkpoint?.queue.find(
      (held) =>
        held.unit === unit && held.group === group && held.callee === callee && !calls.get(held.callId),
    )?.callId;
  const waiting = [...reports].flatMap(([site, report]) => {
    individual.forgetSite(site, report.waiting, nowMs);
    setup.forgetSite(site, report.waiting, nowMs);
    return report.waiting.map((request) => ({
      site,
      request,
      level: levelOf(registers, { ...request, site }),
      sinceMs: nowMs - request.waitedMs,
    }));
  });
  for (const { site, request, sinceMs } of waiting.sort(byRank))
    requests.call(site, request, sinceMs, nowMs, queuedAs(request));
  setup.serve(nowMs);
}
