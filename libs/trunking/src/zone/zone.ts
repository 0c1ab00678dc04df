import { CallBacks, type CallBackTarget } from '../call-back/call-backs';
import { refuseCaller } from '../calls/call-rights';
import { CallSetup } from '../calls/call-setup';
import { CallTable } from '../calls/call-table';
import { enforceRights, mayNotTalk } from '../calls/enforcement';
import { IndividualSetup } from '../calls/individual-setup';
import { levelOf } from '../calls/priority';
import { ChannelPool, type ChannelUse } from '../channels/channel-pool';
import { byRank } from '../channels/round';
import { Alarms } from '../emergency/alarms';
import {
  type CallId,
  isConsoleSite,
  isPartnerSite,
  isRadioSite,
  NETWORK_UNIT,
  type SiteId,
  TELEPHONE_UNIT,
  type UnitId,
  type ZoneId,
} from '../ids';
import type { CallRequest, SiteCommand, SiteEvent, SiteReport } from '../link/messages';
import { ALARM_ENDED_STATUS, type Delivery, isUrgent } from '../messaging/delivery';
import { Messenger } from '../messaging/messenger';
import { refuseUnit } from '../registers/access';
import { locate, type MobilityDecision, type MobilityRequest } from '../registers/mobility-rules';
import type { RegisterUpdate } from '../registers/records';
import { Registers } from '../registers/registers';
import { Guests } from '../roaming/guests';
import type { CallRules } from '../time/timers';
import type { ZoneEffect } from './effects';
import { Neighbours, type ZoneShare } from './neighbours';
import type { ZoneParts } from './parts';
import { RegistrationDesk } from './registration-desk';
import { SilentRadios } from './silent-radios';
import { SiteReports } from './site-reports';
import type { Checkpoint, ZoneStatus } from './status';
import { merge, notice } from './whereabouts';

export interface ZoneOptions {
  rules: CallRules;
  /** Absent for a site that trunks alone. */
  zone?: ZoneId;
  /** Starts every call ID. No other zone, leader or site may ever use the same. */
  callIdPrefix: string;
  /** A copy that is already loaded. From here on, change it only through `updateRegisters`. */
  registers?: Registers;
}

/** What an operator can have the network do to a radio, or for it. */
export type ZoneOrder =
  | { type: 'register' | 'authenticate' | 'acknowledge'; unit: UnitId }
  | { type: 'send'; delivery: Omit<Delivery, 'from'> }
  /** A cancellation with no target is of all the radio's requests. */
  | { type: 'call-back' | 'cancel-call-back'; unit: UnitId; target?: CallBackTarget };

/**
 * Call processing for one zone, with no I/O. Feed it events and the time, then collect `takeEffects()` and
 * call `advance` at `nextDeadlineMs`.
 */
export class Zone {
  readonly registers: Registers;
  private effects: ZoneEffect[] = [];
  private nowMs = 0;
  private readonly parts: ZoneParts;
  private readonly setup: CallSetup;
  private readonly individual: IndividualSetup;
  private readonly messenger: Messenger;
  private readonly silent: SilentRadios;
  private readonly desk: RegistrationDesk;
  private readonly reports: SiteReports;
  private readonly alarms: Alarms;
  private readonly callBacks: CallBacks;
  private readonly guests: Guests;

  constructor({ rules, zone, callIdPrefix, registers = new Registers() }: ZoneOptions) {
    const emit = (effect: ZoneEffect) => this.emit(effect);
    let callCount = 0;
    const pool = new ChannelPool(() => calls.rules, zone === undefined);
    const calls: CallTable = new CallTable(rules, emit, registers, pool);
    const parts: ZoneParts = {
      ...{ registers, pool, calls, emit, zone, neighbours: new Neighbours() },
      rules: () => calls.rules,
      newCallId: () => `${callIdPrefix}-${++callCount}`,
      learn: (records) => void merge(parts, { visitors: records }, true),
      owns: (site) => zone === undefined || (calls.rules.sites.get(site)?.zone ?? zone) === zone,
      isHomeOf: (group) => calls.rules.homeZone(registers.patchOf(group) ?? group) === zone,
      engages: (unit) => calls.ofParty(unit) !== undefined || this.individual.parties.includes(unit),
      admitted: (unit, site, emergency) =>
        registers.siteOf(unit) === site ||
        isConsoleSite(site) ||
        (emergency &&
          isRadioSite(site) &&
          !calls.rules.authentication &&
          registers.unit(unit)?.partner === undefined),
    };
    this.parts = parts;
    this.registers = registers;
    this.setup = new CallSetup(parts);
    this.individual = new IndividualSetup(parts, this.setup);
    this.messenger = new Messenger(parts);
    this.silent = new SilentRadios(parts);
    this.desk = new RegistrationDesk(registers, emit, (...decided) => this.concludeMobility(...decided));
    this.reports = new SiteReports(parts);
    this.alarms = new Alarms(parts);
    this.callBacks = new CallBacks(parts);
    this.guests = new Guests(parts);
  }

  takeEffects(): ZoneEffect[] {
    const { effects } = this;
    this.effects = [];
    return effects;
  }

  /** Infinity when nothing waits. */
  get nextDeadlineMs(): number {
    const { parts, setup, individual, messenger, silent, desk, callBacks, guests } = this;
    return Math.min(
      ...[parts.calls, setup, individual, messenger, silent, desk, callBacks, guests].map(
        ({ deadlines }) => deadlines.nextMs,
      ),
    );
  }

  advance(nowMs: number): void {
    if (this.nextDeadlineMs > nowMs) return;
    this.nowMs = nowMs;
    for (const call of this.parts.calls.deadlines.expire(nowMs)) call.timeout(nowMs);
    for (const request of this.setup.deadlines.expire(nowMs)) this.setup.timeout(request, nowMs);
    for (const setup of this.individual.deadlines.expire(nowMs)) this.individual.timeout(setup, nowMs);
    for (const key of this.messenger.deadlines.expire(nowMs)) this.messenger.timeout(key, nowMs);
    for (const key of this.silent.deadlines.expire(nowMs)) this.silent.timeout(key, nowMs);
    for (const requestId of this.desk.deadlines.expire(nowMs)) this.desk.answer(requestId, undefined, nowMs);
    if (this.callBacks.deadlines.nextMs <= nowMs) this.callBacks.monitor(nowMs);
    if (this.guests.deadlines.nextMs <= nowMs) this.guests.sweep(nowMs);
    // Whatever has lapsed may have been keeping a channel from others.
    this.setup.serve(nowMs);
  }

  setRules(rules: CallRules): void {
    this.parts.calls.rules = rules;
  }

  order(order: ZoneOrder, nowMs: number): void {
    this.nowMs = nowMs;
    switch (order.type) {
      case 'send':
        return this.messenger.send(undefined, { ...order.delivery, from: NETWORK_UNIT }, nowMs);
      case 'register':
        return this.silent.order(order.unit, nowMs);
      case 'acknowledge':
        return this.alarms.acknowledge(order.unit, nowMs);
      case 'call-back':
        return void this.callBacks.request(order.unit, order.target, nowMs);
      case 'cancel-call-back':
        return void this.callBacks.cancel(order.unit, order.target, nowMs);
      case 'authenticate': {
        const site = this.registers.visitors.get(order.unit)?.site;
        if (site !== undefined)
          this.emit({ type: 'command', site, command: { type: 'order-authentication', unit: order.unit } });
      }
    }
  }

  /** While false, as it is at first, the zone decides registrations from its own registers. */
  setMobilityReachable(reachable: boolean): void {
    this.desk.mobilityReachable = reachable;
  }

  /** `decision` is `undefined` if asking failed. */
  mobilityAnswer(requestId: number, decision: MobilityDecision | undefined, nowMs: number): void {
    this.desk.answer(requestId, decision, (this.nowMs = nowMs));
  }

  /** `untold`: this zone's mobility has yet to hear of it. */
  updateRegisters(update: RegisterUpdate, nowMs: number, untold = false): void {
    this.nowMs = nowMs;
    const news = merge(this.parts, update, untold);
    if (update.home) enforceRights(this.parts, nowMs);
    if (update.home || news) this.setup.serve(nowMs);
  }

  /** A site's first event must be its report; until then the rest are ignored. */
  siteEvent(site: SiteId, event: SiteEvent, nowMs: number): void {
    this.nowMs = nowMs;
    const { calls, pool } = this.parts;
    if (event.type === 'report') return this.reconcile(new Map([[site, event]]), nowMs);
    if (!this.isLinked(site)) return;
    const speaker =
      event.type === 'send'
        ? event.delivery.from
        : event.type === 'reply'
          ? event.reply.from
          : 'unit' in event
            ? event.unit
            : undefined;
    if (speaker !== undefined) this.silent.heard(speaker, nowMs);
    switch (event.type) {
      case 'send':
        return this.send(site, event.delivery, nowMs);
      case 'reply':
        return this.messenger.reply(site, event.reply, nowMs);
      case 'page-answer':
        return this.individual.answer(site, event, nowMs);
      case 'mobility-request': {
        const { procedure, unit, group, emergency, fullRate } = event;
        return this.guests.request(site, event, nowMs)
          ? undefined
          : this.desk.submit({ procedure, site, unit, group, emergency, fullRate }, nowMs);
      }
      case 'resolve':
        return this.guests.resolve(site, event, nowMs);
      case 'home-answer':
        this.guests.homeAnswer(site, event, nowMs);
        return this.setup.serve(nowMs);
      case 'call-request':
        return this.requestCall(site, event, nowMs, nowMs);
      case 'call-cancel':
        if (event.other === undefined) this.setup.cancel(site, event.unit, event.group, nowMs);
        else this.individual.cancel(site, event.unit, event.other, event.airCause, nowMs);
        return this.setup.serve(nowMs);
      case 'call-end': {
        const call = calls.get(event.callId);
        if (isConsoleSite(site)) return call?.end('dispatcher', nowMs);
        const tied = call?.audience.some((group) => pool.sitesTiedTo(group).includes(site));
        return tied && call?.holder.site === site ? call.shorten(nowMs) : undefined;
      }
      case 'talk-start': {
        const { unit, emergency } = event;
        const call = calls.get(event.callId);
        if (!call?.legs.has(site)) return;
        if (mayNotTalk(this.parts, call, unit, site, emergency)) return call.deny(unit, site, nowMs);
        call.talkStart(unit, site, emergency, nowMs);
        if (emergency && call.request.unit !== unit)
          this.alarms.raise(unit, site, { group: call.audience.at(0) }, nowMs);
        return calls.unsettled.has(call) ? this.setup.serve(nowMs) : undefined;
      }
      case 'talk-end':
        return calls.get(event.callId)?.talkEnd(event.unit, site, event.reason, nowMs);
      case 'channel-free': {
        const call = calls.get(event.callId);
        if (call?.legs.get(site) === event.channel) call.leave(site, nowMs);
        pool.giveBack(site, event.channel, event.callId);
        return this.setup.serve(nowMs);
      }
    }
  }

  isLinked(site: SiteId): boolean {
    return this.parts.pool.isLinked(site);
  }

  siteLost(site: SiteId, nowMs: number): void {
    this.nowMs = nowMs;
    this.parts.pool.unlink(site);
    for (const call of this.parts.calls.all()) call.leave(site, nowMs);
    this.individual.forgetSite(site, undefined, nowMs);
    this.setup.forgetSite(site, [], nowMs);
    this.setup.serve(nowMs);
  }

  share(): ZoneShare {
    const { calls } = this.parts;
    return {
      claims: this.setup.claims,
      parties: [...calls.parties, ...this.individual.parties],
      groups: calls.busyGroups,
    };
  }

  /** What other zones are doing: one's share, which is `undefined` if it is lost, and their calls at some sites. */
  hearOfOthers(
    news: { zone?: ZoneId; share?: ZoneShare; uses: { site: SiteId; uses: ChannelUse[] }[] },
    nowMs: number,
  ): void {
    if (news.zone !== undefined) this.parts.neighbours.set(news.zone, news.share);
    for (const { site, uses } of news.uses) this.parts.pool.setOthers(site, uses);
    this.setup.serve((this.nowMs = nowMs));
  }

  /** A command that another zone has given to one of this zone's sites. */
  overhear(command: SiteCommand, nowMs: number): void {
    this.callBacks.observe(command, (this.nowMs = nowMs));
  }

  status(): ZoneStatus {
    const { pool } = this.parts;
    const radios = new Map<SiteId | undefined, number>();
    for (const { site } of this.registers.visitors.values()) radios.set(site, (radios.get(site) ?? 0) + 1);
    const sites = pool.sites.filter((site) => this.parts.owns(site) && !isConsoleSite(site));
    return {
      sites: sites.map((site) => ({
        site,
        channels: pool.channelsAt(site).toSorted((a, b) => a - b),
        freeChannels: pool.channelsAt(site).filter((channel) => !pool.useAt({ site, channel })),
        radios: radios.get(site) ?? 0,
        movedControl: this.reports.movedControls.get(site),
      })),
      ...this.checkpoint(),
      alarms: this.alarms.status(),
      callBacks: this.callBacks.list(),
    };
  }

  checkpoint(): Checkpoint {
    return { calls: this.parts.calls.all().map((call) => call.status()), queue: this.setup.status() };
  }

  /** A new leader passes all the reports together, so that it starts no call before it knows of those in progress. */
  reconcile(reports: ReadonlyMap<SiteId, SiteReport>, nowMs: number, checkpoint?: Checkpoint): void {
    this.nowMs = nowMs;
    const { calls } = this.parts;
    for (const part of [this.silent, this.callBacks, this.guests])
      if (part.deadlines.nextMs === Infinity) part.start(nowMs);
    const ownFirst = [...reports].sort(([a], [b]) => Number(this.parts.owns(b)) - Number(this.parts.owns(a)));
    for (const [site, report] of ownFirst) {
      this.reports.adopt(site, report, nowMs);
      if (isPartnerSite(site) && this.parts.owns(site)) this.guests.brief(site);
    }
    this.reports.shareMovedControls(reports);
    for (const record of this.registers.visitors.values())
      if (
        record.pendingOrder &&
        record.site !== undefined &&
        reports.has(record.site) &&
        this.parts.owns(record.site)
      )
        this.messenger.registered(record, nowMs);
    for (const { callId, group, callee, data, broadcast, emergency } of checkpoint?.calls ?? []) {
      const event = {
        type: 'ended',
        callId,
        group,
        callee,
        data,
        broadcast,
        emergency,
        atMs: nowMs,
        reason: 'site-lost',
      } as const;
      if (!calls.get(callId)) this.emit({ type: 'call-event', event });
    }
    const queuedAs = ({ unit, group, callee }: CallRequest) =>
      checkpoint?.queue.find(
        (held) =>
          held.unit === unit && held.group === group && held.callee === callee && !calls.get(held.callId),
      )?.callId;
    enforceRights(this.parts, nowMs);
    const waiting = [...reports].flatMap(([site, report]) => {
      this.individual.forgetSite(site, report.waiting, nowMs);
      this.setup.forgetSite(site, report.waiting, nowMs);
      return report.waiting.map((request) => ({
        site,
        request,
        level: levelOf(this.registers, { ...request, site }),
        sinceMs: nowMs - request.waitedMs,
      }));
    });
    for (const { site, request, sinceMs } of waiting.sort(byRank))
      this.requestCall(site, request, sinceMs, nowMs, queuedAs(request));
    this.setup.serve(nowMs);
  }

  private emit(effect: ZoneEffect): void {
    if (effect.type !== 'command') return void this.effects.push(effect);
    const { site, command } = effect;
    for (const introduction of this.guests.introductions(site, command, this.nowMs))
      this.effects.push({ ...effect, command: introduction });
    this.effects.push(effect);
    if (command.type === 'release') this.parts.pool.markClearing(site, command.callId);
    if (this.parts.owns(site)) this.callBacks.observe(command, this.nowMs);
  }

  private requestCall(
    site: SiteId,
    request: CallRequest,
    sinceMs: number,
    nowMs: number,
    callId?: CallId,
  ): void {
    const { unit, group, kind, emergency } = request;
    if (!refuseCaller(this.registers, request, site)) {
      notice(this.parts, unit, site, emergency && kind === 'conference' ? group : undefined, nowMs);
      if (emergency && unit !== TELEPHONE_UNIT)
        this.alarms.raise(unit, site, { group: kind === 'individual' ? undefined : group }, nowMs);
    }
    if (kind === 'individual') return this.individual.request(site, request, sinceMs, nowMs, callId);
    if (unit !== TELEPHONE_UNIT && !isConsoleSite(site)) this.individual.abandon(unit, nowMs);
    this.setup.request(site, request, sinceMs, nowMs, callId);
  }

  private send(site: SiteId, delivery: Delivery, nowMs: number): void {
    const { from, kind, value, group } = delivery;
    notice(this.parts, from, site, undefined, nowMs);
    const alarming =
      isUrgent(delivery) && !refuseUnit(this.registers, from) && this.parts.admitted(from, site, true);
    const allClear = value === ALARM_ENDED_STATUS && !this.registers.visitors.get(from)?.notes?.alarm;
    if (alarming && kind === 'status' && !allClear)
      this.alarms.raise(from, site, { group, status: value }, nowMs);
    if (!this.callBacks.take(site, delivery, nowMs)) this.messenger.send(site, delivery, nowMs);
  }

  private concludeMobility(
    { site, procedure, unit, group }: MobilityRequest,
    decision: MobilityDecision,
    nowMs: number,
  ): void {
    this.emit({
      type: 'command',
      site,
      command: { type: 'mobility-result', procedure, unit, group, ...decision },
    });
    if (!decision.record) return;
    // Mobility may not yet have heard of an order that this zone gave a moment ago, or saw obeyed.
    const { pendingOrder } = this.registers.visitors.get(unit) ?? decision.record;
    const record = { ...decision.record, pendingOrder };
    const amended = pendingOrder !== decision.record.pendingOrder;
    this.updateRegisters(
      { visitors: [amended ? locate(this.registers, record, record.atMs + 1) : record] },
      nowMs,
      amended,
    );
    if (procedure === 'register') this.messenger.registered(record, nowMs);
  }
}
