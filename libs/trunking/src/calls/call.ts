import { type ChannelPool, useOf } from '../channels/channel-pool';
import {
  type CallId,
  type ChannelNumber,
  type GroupId,
  isRadioSite,
  type SiteId,
  TELEPHONE_UNIT,
  TRUNK_SITE,
  type UnitId,
} from '../ids';
import type { CallEnd, CallLeg, CallRequest, SiteReport, TalkEnd } from '../link/messages';
import { LEVELS } from '../registers/records';
import type { Registers } from '../registers/registers';
import {
  type CallRules,
  CLOSING_MS,
  GRANT_UNUSED_MS,
  TALK_OVERRUN_MS,
  TELEPHONE_LIMIT_MS,
} from '../time/timers';
import type { Emit } from '../zone/effects';
import type { CallPhase, CallStatus } from '../zone/status';
import { Announcer } from './announcer';
import { requestOf, sortOf } from './busy-queue';
import { isTelephoneCall } from './call-rights';
import { LegLog } from './leg-log';

export type CallTerms = Omit<CallLeg, 'callId' | 'channel' | 'groups'>;

export interface CallHost {
  readonly rules: CallRules;
  readonly registers: Registers;
  readonly pool: ChannelPool;
  readonly unsettled: Set<Call>;
  emit: Emit;
  wakeAt(call: Call, atMs: number): void;
  ended(call: Call): void;
}

/**
 * One call: its legs, and who has the floor (TS 1-C §10, §11, §16.4). A telephone call has no floor: it is
 * `connected` until someone hangs up or it reaches its limit.
 *
 * | Phase   | Waits for          | Timer           | Then                      |
 * | ------- | ------------------ | --------------- | ------------------------- |
 * | granted | the caller to talk | GRANT_UNUSED_MS | talking, holding or ended |
 * | talking | the talker to stop | callLimitMs     | holding, closing or ended |
 * | holding | talkback           | holdMs          | talking, granted, closing |
 * | closing | a late talkback    | CLOSING_MS      | talking, granted or ended |
 */
export class Call {
  readonly group: GroupId;
  /** As it was first asked for. */
  readonly request: CallTerms;
  readonly legs = new Map<SiteId, ChannelNumber>();
  /** The group that the last radio to be granted the floor asked for. */
  askedAs: GroupId;
  emergency: boolean;
  phase: CallPhase = 'holding';
  /** The radio that has the floor, or had it last. */
  holder: { unit: UnitId; site: SiteId };
  /** When the hold time began. */
  silentSinceMs = Infinity;
  readonly tell: Announcer;
  private readonly legLog = new LegLog();
  private limitAtMs: number;
  private used = false;
  private saved: CallStatus | undefined;
  /** It ends with the present transmission. */
  private shortened = false;

  constructor(
    readonly callId: CallId,
    request: CallTerms & { site: SiteId },
    /** The groups that hear it; none in an individual call. */
    readonly audience: GroupId[],
    readonly startedAtMs: number,
    private readonly host: CallHost,
  ) {
    this.tell = new Announcer(this, host);
    this.group = this.askedAs = request.group;
    const { talkback, priority, level, zone } = request;
    this.request = { talkback, priority, level, zone, ...requestOf(request) };
    this.emergency = request.emergency;
    this.holder = { unit: request.unit, site: request.site };
    const { callLimitMs, telephoneLimitMs = TELEPHONE_LIMIT_MS } = host.rules;
    this.limitAtMs = startedAtMs + (isTelephoneCall(request) ? telephoneLimitMs : callLimitMs);
  }

  get floorTaken(): boolean {
    return this.phase === 'granted' || this.phase === 'talking';
  }

  /** Whether a request to the group can be met by this call. */
  suits({ kind, codec, group, emergency }: CallRequest): boolean {
    const { request } = this;
    const alike = kind === request.kind && (codec === 'data') === (request.codec === 'data');
    return (
      alike && !this.shortened && (request.talkback || (group === this.group && emergency === this.emergency))
    );
  }

  get level(): number {
    return this.emergency ? LEVELS.emergency : this.request.level;
  }

  /** Allows no further transmission. An emergency is spared unless `evenEmergency`. */
  shorten(nowMs: number, evenEmergency = false): void {
    if (this.emergency && !evenEmergency) return;
    this.shortened = true;
    if (this.phase === 'holding') this.close(nowMs);
  }

  occupy(site: SiteId, channel: ChannelNumber, nowMs = this.startedAtMs): void {
    this.legLog.joined(site, channel, nowMs);
    this.legs.set(site, channel);
    this.host.pool.occupy(
      site,
      useOf({ callId: this.callId, channel, level: this.level, kind: this.request.kind }),
    );
  }

  /** Releases one leg. The call goes on if it has another. */
  drop(site: SiteId, reason: CallEnd, nowMs: number): void {
    if (this.legs.size === 1) return this.end(reason, nowMs);
    this.tell.release(site, reason);
    this.remove(site, nowMs);
  }

  connect(): void {
    this.enter('connected', this.limitAtMs);
    for (const site of this.legs.keys()) this.tell.grant(site, 'listener');
  }

  /** The caller of an individual call has asked again. Returns false if that must start a new call. */
  regrant(unit: UnitId, site: SiteId, nowMs: number): boolean {
    if (this.phase === 'connected' && !this.used) this.tell.grant(site, 'listener');
    else if (this.phase === 'granted') this.grant(this.holder.unit, this.holder.site, false, nowMs);
    else if (this.phase === 'holding' || this.phase === 'closing') this.grant(unit, site, false, nowMs);
    else return false;
    return true;
  }

  isHeldBy(unit: UnitId): boolean {
    return this.floorTaken && this.holder.unit === unit;
  }

  /** An emergency takes the floor from an ordinary talker. */
  canTakeFloor(unit: UnitId, emergency: boolean): boolean {
    return !this.floorTaken || this.holder.unit === unit || (emergency && !this.emergency);
  }

  /** Gives the floor to a radio that asked on the control channel, and announces that at every leg. */
  grant(unit: UnitId, site: SiteId, emergency: boolean, nowMs: number): void {
    this.stopTalker('lost', nowMs);
    this.holder = { unit, site };
    this.escalate(emergency, false);
    // A fresh request starts a fresh allowance, as it would on a new channel.
    this.limitAtMs = nowMs + this.host.rules.callLimitMs;
    this.enter('granted', nowMs + GRANT_UNUSED_MS);
    this.tell.grant(site, 'caller');
    for (const leg of this.legs.keys()) if (leg !== site) this.tell.grant(leg, 'listener');
  }

  join(site: SiteId, channel: ChannelNumber, nowMs: number): void {
    this.occupy(site, channel, nowMs);
    this.tell.route();
    this.tell.late(site, nowMs);
  }

  /** Takes in a leg that a site reports it already carries. */
  adopt(
    site: SiteId,
    { channel, talker, silentMs, groups, emergency }: SiteReport['calls'][number],
    nowMs: number,
  ): void {
    const first = this.legs.size === 0;
    // An emergency may have begun on one side of a cut. The other side has yet to hear of it.
    const untold =
      emergency === this.emergency
        ? []
        : emergency
          ? [...this.legs.keys()].filter((leg) => leg !== site)
          : [site];
    this.escalate(emergency, false);
    this.occupy(site, channel, nowMs);
    this.tell.heardAs.set(site, groups);
    this.used = true;
    // Word that the last talker had stopped may have been lost.
    if (talker !== undefined && this.floorTaken && this.holder.site === site && this.holder.unit !== talker)
      this.hold('lost', nowMs);
    if (isTelephoneCall(this.request)) this.enter('connected', this.limitAtMs);
    else if (talker !== undefined) this.talkStart(talker, site, false, nowMs);
    // The hold time runs on from where it was, or one takeover after another would keep a dead call up.
    else if (first || (this.floorTaken && this.holder.site === site)) this.hold('lost', nowMs, silentMs);
    else this.tell.floor(nowMs, [site]);
    for (const leg of untold) this.tell.late(leg, nowMs);
    this.tell.route();
  }

  leave(site: SiteId, nowMs: number): void {
    if (!this.legs.has(site)) return;
    const needed =
      this.request.kind === 'individual' || (site === TRUNK_SITE && this.request.unit === TELEPHONE_UNIT);
    if (this.legs.size > 1 && !needed) return this.remove(site, nowMs);
    this.legs.delete(site);
    this.end('site-lost', nowMs);
  }

  talkStart(unit: UnitId, site: SiteId, emergency: boolean, nowMs: number): void {
    if (this.phase === 'connected') return void (this.used = true);
    const { callee, talkback } = this.request;
    const entitled =
      callee === undefined
        ? talkback || unit === this.holder.unit
        : unit === callee || unit === this.request.unit;
    if (!entitled) return this.deny(unit, site, nowMs);
    const repeated = this.phase === 'talking' && this.holder.unit === unit && this.holder.site === site;
    // Of two radios that key together, the first to be reported wins; the other's site mutes it.
    if (repeated || !this.canTakeFloor(unit, emergency)) return this.tell.floor(nowMs, [site]);
    const asGranted = this.phase === 'granted' && this.holder.unit === unit && this.holder.site === site;
    this.stopTalker('lost', nowMs);
    this.holder = { unit, site };
    this.escalate(emergency, true);
    this.used = true;
    this.enter('talking', nowMs + this.host.rules.callLimitMs + TALK_OVERRUN_MS);
    // The grant has told a radio site all that it needs.
    this.tell.floor(
      nowMs,
      [...this.legs.keys()].filter((leg) => !asGranted || !isRadioSite(leg)),
    );
    this.host.emit({ type: 'call-event', event: { type: 'talk-started', unit, site, ...this.facts(nowMs) } });
  }

  talkEnd(unit: UnitId, site: SiteId, reason: TalkEnd, nowMs: number): void {
    if (!this.isHeldBy(unit) || this.holder.site !== site) return;
    if (reason === 'absent' && !this.used) this.end('no-traffic', nowMs);
    else this.hold(reason, nowMs);
  }

  /** The caller of a group withdrew before it talked, or the telephone hung up. */
  cancel(unit: UnitId, site: SiteId, nowMs: number): void {
    if (site === TRUNK_SITE && this.request.unit === TELEPHONE_UNIT) return this.end('hung-up', nowMs);
    if (this.phase !== 'granted' || this.holder.unit !== unit) return;
    if (this.used) this.hold('absent', nowMs);
    else this.end('cancelled', nowMs);
  }

  deny(unit: UnitId, site: SiteId, nowMs: number): void {
    this.tell.denial(site, unit);
    if (this.isHeldBy(unit)) this.hold('lost', nowMs);
  }

  timeout(nowMs: number): void {
    switch (this.phase) {
      case 'granted':
        return this.end('no-traffic', nowMs);
      case 'talking':
      case 'connected':
        return this.end('time-limit', nowMs);
      case 'holding':
        return this.close(nowMs);
      case 'closing':
        return this.end(nowMs >= this.limitAtMs ? 'time-limit' : 'hold-expired', nowMs);
    }
  }

  end(reason: CallEnd, nowMs: number, airCause?: number): void {
    this.stopTalker('lost', nowMs);
    for (const site of this.legs.keys()) this.tell.release(site, reason, airCause);
    this.legs.clear();
    this.tell.route();
    const legs = this.legLog.endedAt(nowMs);
    this.host.emit({ type: 'call-event', event: { type: 'ended', reason, legs, ...this.facts(nowMs) } });
    this.host.ended(this);
  }

  status(): CallStatus {
    const { callId, group, emergency, phase, startedAtMs } = this;
    const legs = [...this.legs].map(([site, channel]) => ({ site, channel }));
    const { unit, callee } = this.request;
    const parties = callee !== undefined && { caller: unit };
    return {
      callId,
      group,
      ...parties,
      ...sortOf(this.request),
      emergency,
      phase,
      ...this.holder,
      startedAtMs,
      legs,
    };
  }

  /** For a checkpoint. A successor needs only what the call is, so the same object serves until that changes. */
  summary(): CallStatus {
    return this.saved?.emergency === this.emergency ? this.saved : (this.saved = this.status());
  }

  private remove(site: SiteId, nowMs: number): void {
    this.legs.delete(site);
    this.legLog.left(site, nowMs);
    this.tell.route();
    if (this.floorTaken && this.holder.site === site) this.hold('lost', nowMs);
    this.host.unsettled.add(this);
  }

  private escalate(emergency: boolean, announce: boolean): void {
    if (this.emergency || !emergency) return;
    this.emergency = true;
    this.shortened = false;
    for (const [site, channel] of this.legs) {
      this.occupy(site, channel);
      if (announce) this.tell.grant(site, 'late');
    }
    this.host.unsettled.add(this);
  }

  private hold(reason: TalkEnd, nowMs: number, silentMs = 0): void {
    this.stopTalker(reason, nowMs);
    this.silentSinceMs = nowMs - silentMs;
    const untilMs = Math.min(
      this.silentSinceMs + this.holdMs,
      this.emergency && this.holdMs < Infinity ? Infinity : this.limitAtMs,
    );
    if (untilMs <= nowMs) return this.close(nowMs);
    this.enter('holding', untilMs);
    this.tell.floor(nowMs);
  }

  /** A call from the telephone to a group lasts until the telephone hangs up (TS 1-C §10.6.4). */
  private get holdMs(): number {
    const { unit, kind, talkback } = this.request;
    if (unit === TELEPHONE_UNIT && !this.shortened) return Infinity;
    const { holdMs, individualHoldMs, emergencyHoldMs } = this.host.rules;
    if (!talkback || this.shortened) return 0;
    const emergency = this.emergency && this.request.codec !== 'data';
    return Math.max(kind === 'individual' ? individualHoldMs : holdMs, emergency ? emergencyHoldMs : 0);
  }

  private close(nowMs: number): void {
    this.enter('closing', nowMs + CLOSING_MS);
    this.tell.floor(nowMs);
  }

  private stopTalker(reason: TalkEnd, nowMs: number): void {
    if (this.phase !== 'talking') return;
    this.phase = 'holding';
    this.host.emit({
      type: 'call-event',
      event: { type: 'talk-ended', ...this.holder, reason, ...this.facts(nowMs) },
    });
  }

  private enter(phase: CallPhase, untilMs: number): void {
    this.phase = phase;
    this.host.wakeAt(this, untilMs);
  }

  private facts(atMs: number) {
    return {
      callId: this.callId,
      group: this.group,
      ...sortOf(this.request),
      emergency: this.emergency,
      atMs,
    };
  }
}
