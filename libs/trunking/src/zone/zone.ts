import type { CallBackTarget } from '../call-back/call-backs';
import { CallTable } from '../calls/call-table';
import { enforceRights, mayNotTalk } from '../calls/enforcement';
import { ChannelPool, type ChannelUse } from '../channels/channel-pool';
import { isConsoleSite, isRadioSite, NETWORK_UNIT, type SiteId, type UnitId, type ZoneId } from '../ids';
import type { SiteCommand, SiteEvent, SiteReport } from '../link/messages';
import type { Delivery } from '../messaging/delivery';
import type { LoadShedder } from '../overload/load-shedder';
import type { MobilityDecision } from '../registers/mobility-rules';
import type { RegisterUpdate } from '../registers/records';
import { Registers } from '../registers/registers';
import type { CallRules } from '../time/timers';
import type { ZoneEffect } from './effects';
import { Neighbours, type ZoneShare } from './neighbours';
import type { ZoneParts } from './parts';
import { type Procedures, proceduresOf } from './procedures';
import { reconcile } from './reconcile';
import type { Checkpoint, ZoneStatus } from './status';
import { merge } from './whereabouts';

export interface ZoneOptions {
  rules: CallRules;
  /** Absent for a site that trunks alone. */
  zone?: ZoneId;
  /** Starts every call ID. No other zone, leader or site may ever use the same. */
  callIdPrefix: string;
  /** A copy that is already loaded. From here on, change it only through `updateRegisters`. */
  registers?: Registers;
  /** Without one, no work is ever shed. */
  shedder?: LoadShedder;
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
  private readonly procedures: Procedures;
  private readonly timers: { nextMs: number }[];

  constructor({ rules, zone, callIdPrefix, registers = new Registers(), shedder }: ZoneOptions) {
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
      engages: (unit) =>
        calls.ofParty(unit) !== undefined || this.procedures.individual.parties.includes(unit),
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
    this.procedures = proceduresOf(parts, shedder);
    const { setup, individual, messenger, silent, desk, callBacks, guests } = this.procedures;
    this.timers = [calls, setup, individual, messenger, silent, desk, callBacks, guests].map(
      ({ deadlines }) => deadlines,
    );
  }

  takeEffects(): ZoneEffect[] {
    const { effects } = this;
    this.effects = [];
    return effects;
  }

  /** Infinity when nothing waits. */
  get nextDeadlineMs(): number {
    return this.timers.reduce((earliestMs, { nextMs }) => Math.min(earliestMs, nextMs), Infinity);
  }

  advance(nowMs: number): void {
    if (this.nextDeadlineMs > nowMs) return;
    this.nowMs = nowMs;
    const { setup, individual, messenger, silent, desk, callBacks, guests } = this.procedures;
    for (const call of this.parts.calls.deadlines.expire(nowMs)) call.timeout(nowMs);
    if (this.nextDeadlineMs > nowMs) return setup.serveIfHelped(nowMs);
    for (const request of setup.deadlines.expire(nowMs)) setup.timeout(request, nowMs);
    for (const call of individual.deadlines.expire(nowMs)) individual.timeout(call, nowMs);
    for (const key of messenger.deadlines.expire(nowMs)) messenger.timeout(key, nowMs);
    for (const key of silent.deadlines.expire(nowMs)) silent.timeout(key, nowMs);
    for (const requestId of desk.deadlines.expire(nowMs)) desk.answer(requestId, undefined, nowMs);
    if (callBacks.deadlines.nextMs <= nowMs) callBacks.monitor(nowMs);
    if (guests.deadlines.nextMs <= nowMs) guests.sweep(nowMs);
    // Whatever has lapsed may have been keeping a channel from others.
    setup.serve(nowMs);
  }

  setRules(rules: CallRules): void {
    this.parts.calls.rules = rules;
  }

  order(order: ZoneOrder, nowMs: number): void {
    this.nowMs = nowMs;
    const { messenger, silent, alarms, callBacks } = this.procedures;
    switch (order.type) {
      case 'send':
        return messenger.send(undefined, { ...order.delivery, from: NETWORK_UNIT }, nowMs);
      case 'register':
        return silent.order(order.unit, nowMs);
      case 'acknowledge':
        return alarms.acknowledge(order.unit, nowMs);
      case 'call-back':
        return void callBacks.request(order.unit, order.target, nowMs);
      case 'cancel-call-back':
        return void callBacks.cancel(order.unit, order.target, nowMs);
      case 'authenticate': {
        const site = this.registers.visitors.get(order.unit)?.site;
        if (site !== undefined)
          this.emit({ type: 'command', site, command: { type: 'order-authentication', unit: order.unit } });
      }
    }
  }

  /** While false, as it is at first, the zone decides registrations from its own registers. */
  setMobilityReachable(reachable: boolean): void {
    this.procedures.desk.mobilityReachable = reachable;
  }

  /** `decision` is `undefined` if asking failed. */
  mobilityAnswer(requestId: number, decision: MobilityDecision | undefined, nowMs: number): void {
    this.procedures.desk.answer(requestId, decision, (this.nowMs = nowMs));
  }

  /** `untold`: this zone's mobility has yet to hear of it. */
  updateRegisters(update: RegisterUpdate, nowMs: number, untold = false): void {
    this.nowMs = nowMs;
    const news = merge(this.parts, update, untold);
    if (update.home) enforceRights(this.parts, nowMs);
    if (update.home || news) this.procedures.setup.serve(nowMs);
  }

  /** A site's first event must be its report; until then the rest are ignored. */
  siteEvent(site: SiteId, event: SiteEvent, nowMs: number): void {
    this.nowMs = nowMs;
    const { setup, individual, messenger, silent, alarms, guests, requests } = this.procedures;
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
    if (speaker !== undefined) silent.heard(speaker, nowMs);
    switch (event.type) {
      case 'send':
        return requests.send(site, event.delivery, nowMs);
      case 'reply':
        return messenger.reply(site, event.reply, nowMs);
      case 'page-answer':
        return individual.answer(site, event, nowMs);
      case 'mobility-request':
        return requests.register(site, event, nowMs);
      case 'resolve':
        return guests.resolve(site, event, nowMs);
      case 'home-answer':
        guests.homeAnswer(site, event, nowMs);
        return setup.serve(nowMs);
      case 'call-request':
        return requests.newCall(site, event, nowMs);
      case 'call-cancel':
        if (event.other === undefined) setup.cancel(site, event.unit, event.group, nowMs);
        else individual.cancel(site, event.unit, event.other, event.airCause, nowMs);
        return setup.serve(nowMs);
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
          alarms.raise(unit, site, { group: call.audience.at(0) }, nowMs);
        return calls.unsettled.has(call) ? setup.serve(nowMs) : undefined;
      }
      case 'talk-end':
        return calls.get(event.callId)?.talkEnd(event.unit, site, event.reason, nowMs);
      case 'channel-free': {
        const call = calls.get(event.callId);
        if (call?.legs.get(site) === event.channel) call.leave(site, nowMs);
        pool.giveBack(site, event.channel, event.callId);
        return setup.serveIfHelped(nowMs, site);
      }
    }
  }

  isLinked(site: SiteId): boolean {
    return this.parts.pool.isLinked(site);
  }

  siteLost(site: SiteId, nowMs: number): void {
    this.nowMs = nowMs;
    const { setup, individual } = this.procedures;
    this.parts.pool.unlink(site);
    for (const call of this.parts.calls.all()) call.leave(site, nowMs);
    individual.forgetSite(site, undefined, nowMs);
    setup.forgetSite(site, [], nowMs);
    setup.serve(nowMs);
  }

  share(): ZoneShare {
    const { calls } = this.parts;
    return {
      claims: this.procedures.setup.claims,
      parties: [...calls.parties, ...this.procedures.individual.parties],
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
    this.procedures.setup.serve((this.nowMs = nowMs));
  }

  /** A command that another zone has given to one of this zone's sites. */
  overhear(command: SiteCommand, nowMs: number): void {
    this.procedures.callBacks.observe(command, (this.nowMs = nowMs));
  }

  status(): ZoneStatus {
    const { pool, calls } = this.parts;
    const { setup, reports, alarms, callBacks } = this.procedures;
    const sites = pool.sites.filter((site) => this.parts.owns(site) && !isConsoleSite(site));
    return {
      sites: sites.map((site) => ({
        site,
        channels: pool.channelsAt(site).toSorted((a, b) => a - b),
        freeChannels: pool.channelsAt(site).filter((channel) => !pool.useAt({ site, channel })),
        radios: this.registers.countAt(site),
        movedControl: reports.movedControls.get(site),
      })),
      calls: calls.all().map((call) => call.status()),
      queue: setup.status(),
      alarms: alarms.status(),
      callBacks: callBacks.list(),
    };
  }

  checkpoint(): Checkpoint {
    return {
      calls: this.parts.calls.all().map((call) => call.summary()),
      queue: this.procedures.setup.status(),
    };
  }

  /** A new leader passes all the reports together, so that it starts no call before it knows of those in progress. */
  reconcile(reports: ReadonlyMap<SiteId, SiteReport>, nowMs: number, checkpoint?: Checkpoint): void {
    reconcile(this.parts, this.procedures, reports, (this.nowMs = nowMs), checkpoint);
  }

  private emit(effect: ZoneEffect): void {
    if (effect.type !== 'command') return void this.effects.push(effect);
    const { site, command } = effect;
    for (const introduction of this.procedures.guests.introductions(site, command, this.nowMs))
      this.effects.push({ ...effect, command: introduction });
    this.effects.push(effect);
    if (command.type === 'release') this.parts.pool.markClearing(site, command.callId);
    if (this.parts.owns(site)) this.procedures.callBacks.observe(command, this.nowMs);
  }
}
