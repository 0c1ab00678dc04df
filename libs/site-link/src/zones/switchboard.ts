import {
  ALL_GROUPS,
  type CallLeg,
  type CallRules,
  type GroupId,
  type SharedReport,
  type SiteCommand,
  type SiteEvent,
  type SiteId,
  type SiteReport,
  TELEPHONE_UNIT,
  TRUNK_SITE,
  type VisitorRecord,
  type Zone,
  type ZoneId,
} from '@talkpath/trunking';
import { ChannelLedger } from './channel-ledger';
import { type PeerBody, PeerLink, type PeerMessage } from './peer-link';

const RECORDS_PER_MESSAGE = 2_000;
/** A zone's state lists all its calls. With more than these, it is sent at intervals and not at each change. */
export const BUSY = { calls: 100, intervalMs: 50 };

/** The leader, as its switchboard drives it. */
export interface SwitchboardHost {
  readonly id: ZoneId;
  readonly epoch: number;
  readonly zone: Zone;
  rules(): CallRules;
  /** This zone's sites that are in service. */
  linked(): SiteId[];
  /** Gives an event to this zone's engine. */
  feed(site: SiteId, event: SiteEvent | (SharedReport & { type: 'report' }), nowMs: number): void;
  /** Passes on whatever the engine has decided so far. */
  collect(): void;
  /** Has one of this zone's sites report again. */
  resync(site: SiteId): void;
  /** 0 while the site owes a report. */
  sessionOf(site: SiteId): number;
  command(site: SiteId, command: SiteCommand): void;
  send(zone: ZoneId, message: PeerMessage): void;
}

/**
 * Shares a zone's sites with the other zones. Each call has one controlling zone, which runs it at every site as if
 * they were its own; the site's own zone passes events and commands, and has the last word on who gets a channel.
 */
export class Switchboard {
  /** While the zone is busy, when its state is next sent. */
  nextDeadlineMs = Infinity;
  private nowMs = 0;
  private readonly links = new Map<ZoneId, PeerLink>();
  /** The zones that calls are being shared with. */
  private readonly reached = new Set<ZoneId>();
  private readonly ledger: ChannelLedger;
  /** Of the last report from each of the other zones' sites. */
  private readonly sessions = new Map<SiteId, number>();
  private published = '';
  private hearing: ZoneId | undefined;

  constructor(private readonly host: SwitchboardHost) {
    this.ledger = new ChannelLedger(host.id);
  }

  get peers(): { zone: ZoneId; reachable: boolean }[] {
    return [...this.links.keys()].map((zone) => ({ zone, reachable: this.reached.has(zone) }));
  }

  /** `heardAtMs` says when each was last heard by this call-control, if only as a standby. */
  setZones(zones: ZoneId[], heardAtMs: ReadonlyMap<ZoneId, number>, nowMs: number): void {
    const { id, epoch } = this.host;
    for (const zone of this.links.keys()) if (!zones.includes(zone)) this.lose(zone, nowMs, true);
    for (const zone of zones.filter((other) => other !== id && !this.links.has(other))) {
      const link = new PeerLink({ zone: id, epoch }, heardAtMs.get(zone) ?? -Infinity);
      this.links.set(zone, link);
      if (link.reachable(nowMs)) this.reached.add(zone);
    }
  }

  advance(nowMs: number): void {
    this.nowMs = nowMs;
    if (nowMs >= this.nextDeadlineMs) this.nextDeadlineMs = Infinity;
  }

  heartbeat(nowMs: number): void {
    for (const [zone, link] of this.links) {
      if (this.reached.has(zone) && !link.reachable(nowMs)) this.lose(zone, nowMs, false);
      this.host.send(zone, link.stamp());
    }
  }

  fromSite(site: SiteId, event: SiteEvent, nowMs: number): void {
    const { host } = this;
    if (this.links.size === 0) return host.feed(site, event, nowMs);
    if (event.type === 'report') return this.divide(site, event, nowMs);
    const controller = this.controllerOf(site, event);
    for (const zone of controller === undefined ? [host.id, ...this.reached] : [controller]) {
      if (zone === host.id) host.feed(site, event, nowMs);
      else this.tell(zone, { type: 'event', site, event });
    }
    if (event.type === 'channel-free' && controller !== host.id) this.refresh(site, nowMs);
  }

  /** A command of this zone's engine. */
  toSite(site: SiteId, command: SiteCommand): void {
    const { host } = this;
    const zone = this.zoneOf(site);
    if (zone !== host.id)
      return this.tell(zone, { type: 'command', site, session: this.sessions.get(site) ?? 0, command });
    // A leader that has just settled may not know of a channel that another zone took meanwhile.
    if (this.links.size > 0 && !this.ledger.commanded(site, zone, command)) return host.resync(site);
    host.command(site, command);
  }

  /** A record is news to this zone. */
  visitor(record: VisitorRecord): void {
    for (const zone of this.reached)
      if (zone !== this.hearing) this.tell(zone, { type: 'visitors', records: [record] });
  }

  message(message: PeerMessage, nowMs: number): void {
    const { zone, body } = message;
    const link = this.links.get(zone);
    const news = link?.receive(message, nowMs) ?? 'stale';
    if (!link || news === 'stale') return;
    if (news === 'greet') return this.host.send(zone, link.stamp());
    if (news === 'opened') this.opened(zone);
    if (body) this.take(zone, body, nowMs);
  }

  /** Call after anything has happened. */
  publish(): void {
    const { host, ledger } = this;
    if (this.reached.size === 0) return ledger.changed.clear();
    if (this.nextDeadlineMs < Infinity) return;
    const state = { share: host.zone.share(), linked: host.linked() };
    if (state.share.groups.length + state.share.parties.length > BUSY.calls)
      this.nextDeadlineMs = this.nowMs + BUSY.intervalMs;
    const text = JSON.stringify(state);
    if (text === this.published && ledger.changed.size === 0) return;
    this.published = text;
    for (const zone of this.reached)
      this.tell(zone, {
        type: 'state',
        ...state,
        uses: [...ledger.changed].map((site) => ({ site, uses: ledger.othersAt(site, zone) })),
      });
    ledger.changed.clear();
  }

  private take(zone: ZoneId, body: PeerBody, nowMs: number): void {
    const { host } = this;
    // A zone speaks only for its own sites, and commands only this one's.
    if ('site' in body && this.zoneOf(body.site) !== (body.type === 'command' ? host.id : zone)) return;
    switch (body.type) {
      case 'report':
        host.collect();
        this.sessions.set(body.site, body.session);
        return host.feed(body.site, { ...body.report, type: 'report' }, nowMs);
      case 'event':
        return host.feed(body.site, body.event, nowMs);
      case 'command': {
        const { site, session, command } = body;
        host.collect();
        if (session === 0 || session !== host.sessionOf(site)) return;
        if (!this.ledger.commanded(site, zone, command)) return host.resync(site);
        host.command(site, command);
        host.zone.overhear(command, nowMs);
        return command.type === 'grant' || command.type === 'release' ? this.refresh(site, nowMs) : undefined;
      }
      case 'visitors':
        this.hearing = zone;
        host.zone.updateRegisters({ visitors: body.records }, nowMs, true);
        return (this.hearing = undefined);
      case 'state':
        for (const site of this.sitesOf(zone)) if (!body.linked.includes(site)) this.forget(site, nowMs);
        return host.zone.hearOfOthers(
          { zone, share: body.share, uses: body.uses.filter(({ site }) => this.zoneOf(site) === zone) },
          nowMs,
        );
    }
  }

  private opened(zone: ZoneId): void {
    this.reached.add(zone);
    this.published = '';
    const records = [...this.host.zone.registers.visitors.values()];
    for (let at = 0; at < records.length; at += RECORDS_PER_MESSAGE)
      this.tell(zone, { type: 'visitors', records: records.slice(at, at + RECORDS_PER_MESSAGE) });
    for (const site of this.host.linked()) this.host.resync(site);
  }

  /** The calls that it controlled here become this zone's, by way of fresh reports. */
  private lose(zone: ZoneId, nowMs: number, forGood: boolean): void {
    this.reached.delete(zone);
    this.links.get(zone)?.reset();
    if (forGood) this.links.delete(zone);
    for (const site of this.host.linked()) this.host.resync(site);
    for (const site of this.sitesOf(zone)) this.forget(site, nowMs);
    this.host.zone.hearOfOthers({ zone, uses: [] }, nowMs);
  }

  private forget(site: SiteId, nowMs: number): void {
    if (this.sessions.delete(site) && this.host.zone.isLinked(site)) this.host.zone.siteLost(site, nowMs);
  }

  private divide(site: SiteId, report: SiteReport, nowMs: number): void {
    const { host, ledger } = this;
    ledger.reported(site, report, (leg) => this.controllerOfLeg(leg));
    const partOf = (zone: ZoneId): SharedReport => ({
      ...report,
      calls: report.calls.filter((leg) => this.controllerOfLeg(leg) === zone),
      waiting: report.waiting.filter(
        (request) => this.controllerOf(site, { type: 'call-request', ...request }) === zone,
      ),
      clearing: zone === host.id ? report.clearing : [],
      visitors: zone === host.id ? report.visitors : [],
      others: ledger.othersAt(site, zone),
    });
    const parts = [...this.reached].map((zone) => ({ zone, report: partOf(zone) }));
    // The site's radios go first, so that the other zones know who is there when they take over its calls.
    host.feed(site, { ...partOf(host.id), type: 'report' }, nowMs);
    for (const { zone, ...part } of parts)
      this.tell(zone, { type: 'report', site, session: host.sessionOf(site), ...part });
  }

  /** `undefined` if any zone may be concerned. */
  private controllerOf(site: SiteId, event: Exclude<SiteEvent, { type: 'report' }>): ZoneId | undefined {
    const { id, zone } = this.host;
    const ofSite = (at: SiteId | undefined) => this.orOwn(at === undefined ? undefined : this.zoneOf(at));
    switch (event.type) {
      case 'call-request':
        return event.callee === undefined ? this.homeOf(event.group) : id;
      case 'call-cancel':
        return event.other === undefined ? this.homeOf(event.group) : undefined;
      case 'page-answer':
        return ofSite(event.caller === TELEPHONE_UNIT ? TRUNK_SITE : zone.registers.siteOf(event.caller));
      case 'talk-start':
      case 'talk-end':
        return this.ledger.zoneOf(site, event.callId);
      case 'channel-free':
        return this.ledger.freed(site, event.channel, event.callId);
      // One zone lends all the IDs of a partner system: the one that has its border.
      case 'mobility-request':
        return ofSite(event.partner ?? zone.registers.unit(event.unit)?.partner);
      case 'resolve':
        return ofSite(event.partner);
      case 'reply':
      case 'call-end':
        return undefined;
      case 'send':
      case 'home-answer':
        return id;
    }
  }

  private controllerOfLeg({ callee, group, zone }: CallLeg): ZoneId {
    return callee === undefined && group !== ALL_GROUPS ? this.homeOf(group) : this.orOwn(zone);
  }

  private homeOf(group: GroupId): ZoneId {
    const { host } = this;
    return group === ALL_GROUPS
      ? host.id
      : this.orOwn(host.rules().homeZone(host.zone.registers.patchOf(group) ?? group));
  }

  private orOwn(zone: ZoneId | undefined): ZoneId {
    return zone !== undefined && this.reached.has(zone) ? zone : this.host.id;
  }

  private zoneOf(site: SiteId): ZoneId {
    return this.host.rules().sites.get(site)?.zone ?? this.host.id;
  }

  private sitesOf(zone: ZoneId): SiteId[] {
    return [...this.sessions.keys()].filter((site) => this.zoneOf(site) === zone);
  }

  private refresh(site: SiteId, nowMs: number): void {
    this.host.zone.hearOfOthers({ uses: [{ site, uses: this.ledger.othersAt(site, this.host.id) }] }, nowMs);
  }

  private tell(zone: ZoneId, body: PeerBody): void {
    const link = this.links.get(zone);
    if (link?.open) this.host.send(zone, link.stamp(body));
  }
}
