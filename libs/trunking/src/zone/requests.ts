import { amended } from '../calls/busy-queue';
import { refuseCaller } from '../calls/call-rights';
import { levelOf } from '../calls/priority';
import { type CallId, isConsoleSite, type SiteId, TELEPHONE_UNIT } from '../ids';
import type { CallRequest, SiteEvent } from '../link/messages';
import { ALARM_ENDED_STATUS, type Delivery, isUrgent } from '../messaging/delivery';
import type { LoadShedder, Work } from '../overload/load-shedder';
import { refuseUnit } from '../registers/access';
import { locate } from '../registers/amendments';
import type { MobilityDecision, MobilityRequest } from '../registers/mobility-rules';
import type { ZoneParts } from './parts';
import type { Procedures } from './procedures';
import { merge, notice } from './whereabouts';

/** Takes in what radios ask for: sheds it if the zone is overloaded, and otherwise hands it to its procedure. */
export class Requests {
  constructor(
    private readonly parts: ZoneParts,
    private readonly procedures: Omit<Procedures, 'requests'>,
    private readonly shedder: LoadShedder | undefined,
  ) {}

  newCall(site: SiteId, request: CallRequest, nowMs: number): void {
    const { parts } = this;
    const { setup } = this.procedures;
    // What has been taken on is seen through: a request that waits, and the next transmission of a call.
    const spared =
      request.emergency ||
      setup.isWaiting(request) ||
      (request.callee === undefined ? parts.calls.ofGroup(request.group) : parts.engages(request.unit));
    const work = request.codec === 'data' ? 'data' : 'speech';
    if (!spared && this.sheds(site, work, nowMs, levelOf(parts.registers, { site, ...request })))
      setup.shed(site, request, nowMs);
    else this.call(site, request, nowMs, nowMs);
  }

  /** Also for a request that an earlier leader had taken on. */
  call(site: SiteId, request: CallRequest, sinceMs: number, nowMs: number, callId?: CallId): void {
    const { setup, individual, alarms } = this.procedures;
    const { unit, group, kind, emergency } = request;
    if (!refuseCaller(this.parts.registers, request, site)) {
      // A site may report a request that has waited while its radio registered at another.
      const overtaken =
        sinceMs < nowMs && sinceMs < (this.parts.registers.visitors.get(unit)?.atMs ?? -Infinity);
      if (!overtaken)
        notice(this.parts, unit, site, emergency && kind === 'conference' ? group : undefined, sinceMs);
      if (emergency && unit !== TELEPHONE_UNIT)
        alarms.raise(unit, site, { group: kind === 'individual' ? undefined : group }, nowMs);
    }
    if (kind === 'individual') return individual.request(site, request, sinceMs, nowMs, callId);
    if (unit !== TELEPHONE_UNIT && !isConsoleSite(site)) individual.abandon(unit, nowMs);
    setup.request(site, request, sinceMs, nowMs, callId);
  }

  send(site: SiteId, delivery: Delivery, nowMs: number): void {
    const { registers } = this.parts;
    const { messenger, alarms, callBacks } = this.procedures;
    const { from, kind, value, group } = delivery;
    if (!isUrgent(delivery) && this.sheds(site, 'data', nowMs)) return messenger.shed(site, delivery);
    notice(this.parts, from, site, undefined, nowMs);
    const alarming =
      isUrgent(delivery) && !refuseUnit(registers, from) && this.parts.admitted(from, site, true);
    const allClear = value === ALARM_ENDED_STATUS && !registers.visitors.get(from)?.notes?.alarm;
    if (alarming && kind === 'status' && !allClear) alarms.raise(from, site, { group, status: value }, nowMs);
    if (!callBacks.take(site, delivery, nowMs)) messenger.send(site, delivery, nowMs);
  }

  register(site: SiteId, event: Extract<SiteEvent, { type: 'mobility-request' }>, nowMs: number): void {
    const { procedure, unit, group, emergency, fullRate } = event;
    if (this.procedures.guests.request(site, event, nowMs)) return;
    const request = { procedure, site, unit, group, emergency, fullRate };
    if (procedure !== 'deregister' && !emergency && this.sheds(site, 'registration', nowMs))
      this.decided(request, { refusal: 'congested' }, nowMs);
    else this.procedures.desk.submit(request, nowMs);
  }

  decided(
    { site, procedure, unit, group }: MobilityRequest,
    decision: MobilityDecision,
    nowMs: number,
  ): void {
    const { parts } = this;
    parts.emit({
      type: 'command',
      site,
      command: { type: 'mobility-result', procedure, unit, group, ...decision },
    });
    if (!decision.record) return;
    // Mobility may not yet have heard of an order that this zone gave a moment ago, or saw obeyed.
    const { pendingOrder } = parts.registers.visitors.get(unit) ?? decision.record;
    const record = amended(decision.record, { pendingOrder });
    const corrected = pendingOrder !== decision.record.pendingOrder;
    const visitors = [corrected ? locate(parts.registers, record, record.atMs + 1) : record];
    if (merge(parts, { visitors }, corrected)) this.procedures.setup.serve(nowMs);
    if (procedure === 'register') this.procedures.messenger.registered(record, nowMs);
  }

  /** Dispatchers are few, and are needed most when the system is at its busiest. */
  private sheds(site: SiteId, work: Work, nowMs: number, level?: number): boolean {
    return !isConsoleSite(site) && this.shedder?.admit(work, nowMs, level) === false;
  }
}
