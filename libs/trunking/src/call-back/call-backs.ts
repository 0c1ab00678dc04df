import { type GroupId, NETWORK_UNIT, type SiteId, type UnitId } from '../ids';
import type { SiteCommand } from '../link/messages';
import { ALERT_STATUS, type Delivery } from '../messaging/delivery';
import type { Refusal } from '../refusal';
import { refuseService, refuseUnit } from '../registers/access';
import { withNotes } from '../registers/amendments';
import type { CallBack } from '../registers/records';
import { Deadlines } from '../time/deadlines';
import type { ZoneParts } from '../zone/parts';

/** How often the parties of waiting requests are looked at. */
const MONITOR_MS = 250;
/** A party counts as free only after this long, so that its radio is back on the control channel. */
const SETTLE_MS = 1_000;

export type CallBackTarget = Pick<CallBack, 'callee' | 'group'>;

export const CALL_BACK_STEPS = [
  'accepted',
  'rejected',
  'cancelled',
  'suspended',
  'resumed',
  'recalled',
  'busy-again',
  'completed',
  'failed',
  'unanswered',
  'expired',
] as const;

export interface CallBackEvent extends CallBackTarget {
  unit: UnitId;
  step: (typeof CALL_BACK_STEPS)[number];
  refusal?: Refusal;
}

const keyOf = ({ callee, group }: CallBackTarget) =>
  callee === undefined ? `group ${group}` : `unit ${callee}`;
const targetOf = ({ callee, group }: CallBackTarget) => (callee === undefined ? { group } : { callee });

/**
 * Call completion to a busy radio or group. Requests live in the asking radio's notes, so every zone and leader knows
 * them; the zone that the radio is in acts on them.
 *
 * | State      | Waits for                  | Timer       | Then                           |
 * | ---------- | -------------------------- | ----------- | ------------------------------ |
 * | retained   | the radio to ask           | retentionMs | monitoring                     |
 * | monitoring | the target to be free      | durationMs  | recalled, or suspended         |
 * | suspended  | the radio itself to be free | durationMs | monitoring                     |
 * | recalled   | the radio to make its call | recallMs    | done, or monitoring if busy again |
 */
export class CallBacks {
  readonly deadlines = new Deadlines<'monitor'>();
  private readonly retained = new Map<UnitId, CallBackTarget & { atMs: number }>();
  /** When a recalled radio's call was queued, which gives it longer. */
  private readonly queuedAtMs = new Map<UnitId, number>();
  /** When each party that is watched was last seen busy. */
  private busyAtMs = new Map<string, number>();

  constructor(private readonly parts: ZoneParts) {}

  start(nowMs: number): void {
    this.deadlines.set('monitor', nowMs + MONITOR_MS);
  }

  /** Returns false for a delivery that is not one of the service's statuses. */
  take(site: SiteId, { kind, from, unit, value, emergency }: Delivery, nowMs: number): boolean {
    const rules = this.parts.rules().callBack;
    if (
      !rules ||
      kind !== 'status' ||
      unit !== NETWORK_UNIT ||
      (value !== rules.requestStatus && value !== rules.cancelStatus)
    )
      return false;
    const busy = this.retained.get(from);
    const refusal = !this.parts.admitted(from, site, false)
      ? 'unit-not-registered'
      : value === rules.cancelStatus
        ? this.cancel(from, undefined, nowMs)
        : this.request(from, busy && nowMs - busy.atMs <= rules.retentionMs ? busy : undefined, nowMs);
    const reply = {
      kind,
      from: NETWORK_UNIT,
      to: from,
      emergency,
      ofGroup: false,
      outcome: refusal ? 'refused' : 'received',
      refusal,
    } as const;
    this.parts.emit({ type: 'command', site, command: { type: 'reply', reply } });
    return true;
  }

  /** To ask again is no error, and keeps the request's place. */
  request(unit: UnitId, target: CallBackTarget | undefined, nowMs: number): Refusal | undefined {
    const own = this.of(unit);
    const known = target && own.some((request) => keyOf(request) === keyOf(target));
    const refusal = !target ? 'nothing-to-call-back' : known ? undefined : this.check(unit, target);
    if (target && !known && !refusal)
      this.store(
        unit,
        [...own, { ...targetOf(target), sinceMs: Math.floor(nowMs), suspended: false }],
        nowMs,
      );
    this.tell(unit, target ?? {}, refusal ? 'rejected' : 'accepted', refusal);
    return refusal;
  }

  /** With no target, all of the radio's requests. */
  cancel(unit: UnitId, target: CallBackTarget | undefined, nowMs: number): Refusal | undefined {
    const requests = this.of(unit).filter((request) => !target || keyOf(request) === keyOf(target));
    for (const request of requests) this.change(unit, request, undefined, 'cancelled', nowMs);
    if (requests.length > 0) return undefined;
    this.tell(unit, target ?? {}, 'rejected', 'nothing-to-call-back');
    return 'nothing-to-call-back';
  }

  /** Sees each command for this zone's own sites, whichever zone gave it. */
  observe(command: SiteCommand, nowMs: number): void {
    if (
      !this.parts.rules().callBack ||
      (command.type !== 'call-refused' && command.type !== 'grant' && command.type !== 'call-queued')
    )
      return;
    const { unit } = command;
    const request = this.of(unit).find((other) => keyOf(other) === keyOf(command));
    if (command.type !== 'call-refused') {
      const reached = command.type === 'grant' ? command.role !== 'late' : command.wait === 'answer';
      if (request && reached) this.change(unit, request, undefined, 'completed', nowMs);
      else if (request?.recalledAtMs !== undefined && command.type === 'call-queued')
        this.queuedAtMs.set(unit, nowMs);
      return;
    }
    const busy = command.refusal === 'called-busy' || command.refusal === 'group-busy';
    if (busy) this.retained.set(unit, { ...targetOf(command), atMs: nowMs });
    if (request?.recalledAtMs === undefined) return;
    if (busy) this.busyAtMs.set(keyOf(request), nowMs + this.parts.rules().ackMs);
    this.change(
      unit,
      request,
      busy ? { recalledAtMs: undefined } : undefined,
      busy ? 'busy-again' : 'failed',
      nowMs,
    );
  }

  /** Oldest first. */
  list(): (CallBack & { unit: UnitId })[] {
    return this.parts.registers.noted
      .flatMap(({ unit, notes }) => notes?.callBacks.map((request) => ({ unit, ...request })) ?? [])
      .sort((a, b) => a.sinceMs - b.sinceMs);
  }

  monitor(nowMs: number): void {
    this.start(nowMs);
    const { registers } = this.parts;
    const { recallMs = 0, durationMs = 0 } = this.parts.rules().callBack ?? {};
    const all = this.list();
    const seen = this.busyAtMs;
    this.busyAtMs = new Map();
    const isFree = (party: CallBackTarget) => {
      const busyAtMs = this.isBusy(party) ? nowMs : (seen.get(keyOf(party)) ?? nowMs);
      this.busyAtMs.set(keyOf(party), busyAtMs);
      return nowMs - busyAtMs >= SETTLE_MS;
    };
    // A target is offered to one radio at a time, and a radio is recalled for one target at a time.
    const recalled = new Set(
      all.flatMap((request) => (request.recalledAtMs === undefined ? [] : [keyOf(request), request.unit])),
    );
    for (const { unit, ...request } of all) {
      const site = registers.siteOf(unit);
      const [targetFree, callerFree] = [isFree(request), isFree({ callee: unit })];
      const acts = site === undefined || this.parts.owns(site);
      const change = (to: Partial<CallBack> | undefined, step: CallBackEvent['step']) =>
        acts && this.change(unit, request, to, step, nowMs);
      if (nowMs - request.sinceMs >= durationMs) change(undefined, 'expired');
      else if (request.recalledAtMs !== undefined) {
        const queued = (this.queuedAtMs.get(unit) ?? 0) >= request.recalledAtMs;
        if (nowMs - request.recalledAtMs >= recallMs + (queued ? this.parts.rules().individualQueueMs : 0))
          change(undefined, 'unanswered');
      } else if (request.suspended) {
        if (callerFree) change({ suspended: false }, 'resumed');
      } else if (targetFree && !recalled.has(keyOf(request)) && !recalled.has(unit)) {
        if (callerFree) recalled.add(keyOf(request)).add(unit);
        change(
          callerFree ? { recalledAtMs: Math.floor(nowMs) } : { suspended: true },
          callerFree ? 'recalled' : 'suspended',
        );
      }
    }
  }

  private check(unit: UnitId, target: CallBackTarget): Refusal | undefined {
    const { registers } = this.parts;
    const rules = this.parts.rules().callBack;
    const { callee, group } = target;
    const record = callee === undefined ? registers.group(group as GroupId) : registers.unit(callee);
    const refusal = refuseUnit(registers, unit) ?? refuseService(registers, unit, ['call-back'], []);
    if (refusal || !rules) return refusal ?? 'unit-barred';
    if (!record) return callee === undefined ? 'unknown-group' : 'unknown-callee';
    if (record.partner !== undefined || record.barred.includes('call-back'))
      return callee === undefined ? 'group-barred' : 'called-barred';
    const rivals = this.list().filter((request) => keyOf(request) === keyOf(target));
    return this.of(unit).length >= rules.maxForCaller || rivals.length >= rules.maxForTarget
      ? 'too-many-call-backs'
      : undefined;
  }

  /** A radio is busy too while its group is in a call, since it then hears no page. */
  private isBusy({ callee, group }: CallBackTarget): boolean {
    const { registers, calls, neighbours, pool } = this.parts;
    const heard = callee === undefined ? group : registers.visitors.get(callee)?.group;
    if (heard !== undefined && (calls.ofGroup(heard) ?? neighbours.carries(heard))) return true;
    if (callee === undefined) return false;
    const site = registers.siteOf(callee);
    return (
      site === undefined || !pool.isLinked(site) || this.parts.engages(callee) || neighbours.engages(callee)
    );
  }

  private change(
    unit: UnitId,
    request: CallBack,
    to: Partial<CallBack> | undefined,
    step: CallBackEvent['step'],
    nowMs: number,
  ): void {
    const changed = this.of(unit).flatMap((other) =>
      keyOf(other) !== keyOf(request) ? other : to ? { ...other, ...to } : [],
    );
    this.store(unit, changed, nowMs);
    this.tell(unit, request, step);
    const site = this.parts.registers.siteOf(unit);
    const lapsed = step === 'failed' || step === 'unanswered' || step === 'expired';
    const value =
      step === 'recalled' ? ALERT_STATUS : lapsed ? this.parts.rules().callBack?.cancelStatus : undefined;
    if (site === undefined || value === undefined) return;
    const delivery = {
      kind: 'status',
      from: request.callee ?? NETWORK_UNIT,
      unit,
      value,
      emergency: false,
      confirmed: false,
    } as const;
    this.parts.emit({ type: 'command', site, command: { type: 'deliver', delivery } });
  }

  private of(unit: UnitId): CallBack[] {
    return this.parts.registers.visitors.get(unit)?.notes?.callBacks ?? [];
  }

  private store(unit: UnitId, callBacks: CallBack[], nowMs: number): void {
    this.parts.learn([withNotes(this.parts.registers, unit, { callBacks }, nowMs)]);
  }

  private tell(unit: UnitId, target: CallBackTarget, step: CallBackEvent['step'], refusal?: Refusal): void {
    this.parts.emit({ type: 'call-back', event: { unit, ...targetOf(target), step, refusal } });
  }
}
