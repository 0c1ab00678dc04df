import { type Network, rulesOf, zonesOf } from '@talkpath/system-plan';
import {
  type CallRules,
  type Checkpoint,
  type HomeUpdate,
  type MobilityDecision,
  type RegisterUpdate,
  isConsoleSite,
  isRadioSite,
  LoadShedder,
  Registers,
  type SiteEvent,
  type SiteId,
  type VisitorRecord,
  Zone,
  type ZoneEffect,
  type ZoneId,
  type ZoneOrder,
  type ZoneStatus,
} from '@talkpath/trunking';
import { type CoreMessage, SILENCE_MS, type SiteHealth, type SiteMessage } from './envelopes';
import { HeartbeatRound } from './heartbeat-round';
import { RegisterCopies } from './register-copies';
import { Settling } from './settling';
import type { PeerMessage } from './zones/peer-link';
import { Switchboard } from './zones/switchboard';

export type ControllerEffect =
  | Exclude<ZoneEffect, { type: 'command' }>
  | { type: 'send'; site: SiteId; message: CoreMessage }
  /** For every call-control of that zone. */
  | { type: 'send-peer'; zone: ZoneId; message: PeerMessage }
  | { type: 'leading'; epoch: number }
  /** The routes so far are all there are: from now on the relays follow this leader. */
  | { type: 'settled' }
  | { type: 'deposed' };

interface Peer {
  /** `undefined` until the first heartbeat on the present link. */
  health: SiteHealth | undefined;
  heardAtMs: number;
  unledMs: number;
  /** 0 while the zone has no report from the present link. */
  session: number;
  /** What other zones know the session by. The site's own number comes round again when its gateway restarts. */
  serial: number;
  /** Of the plan that the site has, or has been sent. */
  revision: number;
  /** It is in wide-area service, even if it owes a report. */
  inService: boolean;
}

interface Term {
  epoch: number;
  zone: Zone;
  switchboard: Switchboard;
  settling?: Settling;
}

type Unstamped<M = CoreMessage> = M extends unknown ? Omit<M, 'epoch'> : never;

/** Call control's end of the site links, with no I/O. As a standby it only listens; told to lead, it runs a `Zone`. */
export class Controller {
  readonly registers = new Registers();
  readonly shedder = new LoadShedder();
  network: Network | undefined;
  /** The highest that any site has obeyed. A new leader must take a higher one. */
  highestEpoch = 0;
  private term: Term | undefined;
  private readonly peers = new Map<SiteId, Peer>();
  private effects: ControllerEffect[] = [];
  /** The records in each site's latest message, while that is one of visitors and has not been taken. */
  private readonly unsent = new Map<SiteId, VisitorRecord[]>();
  private readonly copies = new RegisterCopies(this.registers);
  private reports = 0;
  private mobilityReachable = false;
  private readonly round = new HeartbeatRound();
  private rules: CallRules | undefined;
  private readonly zonesHeardAtMs = new Map<ZoneId, number>();

  constructor(readonly zone: ZoneId = 1) {
    this.registers.onVisitor = (record, previous) => {
      this.term?.switchboard.visitor(record);
      this.sendVisitor(record.site, record);
      if (previous?.site !== record.site) this.sendVisitor(previous?.site, record);
    };
  }

  get epoch(): number | undefined {
    return this.term?.epoch;
  }

  /** It leads, and is no longer holding requests for the sites' reports. */
  get serving(): boolean {
    return this.term !== undefined && !this.term.settling;
  }

  get nextDeadlineMs(): number {
    if (!this.term) return Infinity;
    return Math.min(
      this.round.nextMs,
      this.term.switchboard.nextDeadlineMs,
      this.term.settling?.untilMs ?? this.term.zone.nextDeadlineMs,
    );
  }

  takeEffects(): ControllerEffect[] {
    this.collect();
    this.term?.switchboard.publish();
    const { effects } = this;
    this.effects = [];
    if (this.unsent.size > 0) this.unsent.clear();
    return effects;
  }

  /** What mobility streams. `network` comes with each update of the home register. */
  provision(update: RegisterUpdate & { network?: Network }, nowMs: number): void {
    const previousRevision = this.registers.revision;
    if (update.network) this.replan(update.network, nowMs);
    if (this.term) this.term.zone.updateRegisters(update, nowMs);
    else this.registers.apply(update);
    if (!update.home) return;
    for (const [site, peer] of this.peers) {
      this.sendPlan(site, peer, peer.revision === previousRevision ? update.home : undefined);
    }
  }

  setMobilityReachable(reachable: boolean): void {
    this.mobilityReachable = reachable;
    this.term?.zone.setMobilityReachable(reachable);
  }

  mobilityAnswer(requestId: number, decision: MobilityDecision | undefined, nowMs: number): void {
    this.term?.zone.mobilityAnswer(requestId, decision, nowMs);
  }

  peerMessage(message: PeerMessage, nowMs: number): void {
    this.zonesHeardAtMs.set(message.zone, nowMs);
    this.term?.switchboard.message(message, nowMs);
  }

  /** The other zones. A standby has none. */
  get zones(): Switchboard['peers'] {
    return this.term?.switchboard.peers ?? [];
  }

  /** Does nothing on a standby. */
  order(order: ZoneOrder, nowMs: number): void {
    this.term?.zone.order(order, nowMs);
  }

  lead(epoch: number, nowMs: number, checkpoint?: Checkpoint): void {
    const { network, rules } = this;
    if (!network || !rules) throw new Error('A controller cannot lead before it has the plan');
    const zone = new Zone({
      rules,
      zone: this.zone,
      callIdPrefix: `${this.zone === 1 ? '' : `z${this.zone}.`}${epoch.toString(36)}`,
      registers: this.registers,
      shedder: this.shedder,
    });
    zone.setMobilityReachable(this.mobilityReachable);
    const health = this.health(nowMs);
    const heard = [...health.keys()];
    const inService = new Set(heard.filter((site) => health.get(site)?.mode === 'wide-area'));
    const switchboard = this.switchboardFor(epoch, zone, rules);
    switchboard.setZones(zonesOf(network), this.zonesHeardAtMs, nowMs);
    const reached = switchboard.peers.flatMap((peer) => (peer.reachable ? this.sitesIn(peer.zone) : []));
    const awaited = new Set([...(heard.length > 0 ? heard : this.sitesIn(this.zone)), ...reached]);
    this.term = { epoch, zone, switchboard, settling: new Settling(awaited, inService, checkpoint, nowMs) };
    this.highestEpoch = Math.max(this.highestEpoch, epoch);
    this.effects.push({ type: 'leading', epoch });
    for (const peer of this.peers.values())
      Object.assign(peer, { session: 0, revision: peer.health?.revision ?? 0 });
    this.startRound(nowMs, true);
  }

  standDown(): void {
    if (this.term) this.effects.push({ type: 'deposed' });
    this.term = undefined;
  }

  /** A site keeps its calls when its link breaks, for as long as it may be silent. */
  linkUp(site: SiteId, nowMs: number): void {
    this.peers.set(site, {
      health: undefined,
      heardAtMs: nowMs,
      unledMs: 0,
      session: 0,
      serial: 0,
      revision: 0,
      inService: this.peers.get(site)?.inService ?? false,
    });
  }

  message(site: SiteId, message: SiteMessage, nowMs: number): void {
    const peer = this.peers.get(site);
    if (!peer) return;
    const returned = !hears(peer, nowMs);
    peer.heardAtMs = nowMs;
    if (message.type === 'event') return this.event(site, peer, message.session, message.event, nowMs);

    if (!peer.health) peer.revision = message.revision;
    peer.health = { mode: message.mode, revision: message.revision, readings: message.readings };
    this.highestEpoch = Math.max(this.highestEpoch, message.highestEpoch);
    peer.unledMs = message.unledMs;
    if (message.highestEpoch > (this.term?.epoch ?? Infinity)) this.standDown();
    peer.inService ||= message.mode === 'wide-area';
    if (message.mode !== 'wide-area') this.lose(site, peer, nowMs);
    if (returned) this.greet(site, peer);
  }

  advance(nowMs: number): void {
    const { term } = this;
    if (!term) return;
    if (term.settling && nowMs >= term.settling.untilMs) this.settle(term, nowMs);
    this.sendHeartbeats(nowMs);
    if (nowMs >= this.round.endsAtMs) this.startRound(nowMs);
    term.switchboard.advance(nowMs);
    term.zone.advance(nowMs);
  }

  /** `undefined` on a standby. */
  status(): ZoneStatus | undefined {
    return this.term?.zone.status();
  }

  /** `undefined` until this leader knows the calls in progress, so that it never overwrites a fuller checkpoint. */
  checkpoint(): Checkpoint | undefined {
    return this.serving ? this.term?.zone.checkpoint() : undefined;
  }

  /** Whether most of the zone's sites say that they have heard from no leader for this long. */
  mostSitesUnled(forMs: number, nowMs: number): boolean {
    let unled = 0;
    this.peers.forEach(
      (peer, site) => (unled += Number(peer.unledMs >= forMs && isRadioSite(site) && hears(peer, nowMs))),
    );
    return unled > 0 && unled > this.sitesIn(this.zone).length / 2;
  }

  /** What each site that is heard last said of itself. Consoles are left out: no leader waits for one. */
  health(nowMs: number): Map<SiteId, SiteHealth> {
    return new Map(
      [...this.peers].flatMap(([site, peer]) =>
        peer.health && hears(peer, nowMs) && !isConsoleSite(site) ? [[site, peer.health]] : [],
      ),
    );
  }

  private event(site: SiteId, peer: Peer, session: number, event: SiteEvent, nowMs: number): void {
    const { term } = this;
    if (!term) return;
    if (event.type === 'report') {
      // Commands decided before this report belong to the session before it.
      this.collect();
      peer.session = session;
      peer.serial = ++this.reports;
      peer.inService = true;
      this.send(site, { type: 'lead', session });
      for (const record of this.copies.corrections(site, event.visitors)) this.sendVisitor(site, record);
    } else if (session !== peer.session) return;
    term.switchboard.fromSite(site, event, nowMs);
  }

  private replan(network: Network, nowMs: number): void {
    const layout = (plan: Network | undefined) =>
      JSON.stringify([plan?.homeZones, plan?.sites.map(({ code, zone }) => [code, zone])]);
    const rezoned =
      layout(network) !== layout(this.network) && (zonesOf(network).length > 1 || this.zones.length > 0);
    this.network = network;
    this.rules = rulesOf(network);
    this.term?.zone.setRules(this.rules);
    this.term?.switchboard.setZones(zonesOf(network), this.zonesHeardAtMs, nowMs);
    if (rezoned) for (const site of this.peers.keys()) this.resync(site);
  }

  private sitesIn(zone: ZoneId): SiteId[] {
    return this.network?.sites.flatMap((site) => (site.zone === zone ? site.code : [])) ?? [];
  }

  private switchboardFor(epoch: number, zone: Zone, rules: CallRules): Switchboard {
    const sessionOf = (site: SiteId) => this.peers.get(site)?.session ?? 0;
    return new Switchboard({
      ...{ id: this.zone, epoch, zone },
      sessionOf: (site) => sessionOf(site) && (this.peers.get(site)?.serial ?? 0),
      rules: () => this.rules ?? rules,
      linked: () => [...this.peers].flatMap(([site, peer]) => (peer.inService ? site : [])),
      feed: (site, event, nowMs) => this.feed(site, event, nowMs),
      collect: () => this.collect(),
      resync: (site) => this.resync(site),
      command: (site, command) =>
        sessionOf(site) && this.send(site, { type: 'command', session: sessionOf(site), command }),
      send: (to, message) => this.effects.push({ type: 'send-peer', zone: to, message }),
    });
  }

  private resync(site: SiteId): void {
    const peer = this.peers.get(site);
    if (!peer?.session) return;
    peer.session = 0;
    this.send(site, { type: 'lead', session: 0 });
  }

  private feed(site: SiteId, event: SiteEvent, nowMs: number): void {
    const { term } = this;
    if (!term) return;
    if (!term.settling) term.zone.siteEvent(site, event, nowMs);
    else if (term.settling.hold(site, event, nowMs)) this.settle(term, nowMs);
  }

  private settle(term: Term, nowMs: number): void {
    const { settling, zone } = term;
    if (!settling) return;
    term.settling = undefined;
    settling.handTo(zone, nowMs);
    this.collect();
    this.effects.push({ type: 'settled' });
  }

  private startRound(nowMs: number, atOnce = false): void {
    this.copies.renewAllowance();
    this.term?.switchboard.heartbeat(nowMs);
    this.round.start([...this.peers.keys()], nowMs, atOnce);
    this.sendHeartbeats(nowMs);
  }

  private sendHeartbeats(nowMs: number): void {
    for (const site of this.round.takeDue(nowMs)) {
      const peer = this.peers.get(site);
      if (peer && hears(peer, nowMs)) this.greet(site, peer);
      else if (peer && nowMs - peer.heardAtMs >= SILENCE_MS) this.lose(site, peer, nowMs);
    }
  }

  private lose(site: SiteId, peer: Peer, nowMs: number): void {
    this.term?.settling?.forget(site);
    if (this.term?.zone.isLinked(site)) this.term.zone.siteLost(site, nowMs);
    this.collect();
    peer.session = 0;
    peer.inService = false;
  }

  private greet(site: SiteId, peer: Peer): void {
    this.sendPlan(site, peer);
    this.send(site, { type: 'lead', session: peer.session });
  }

  private sendPlan(site: SiteId, peer: Peer, change?: HomeUpdate): void {
    const { network, registers } = this;
    if (!this.term || !network || !peer.health || peer.revision === registers.revision) return;
    const home = this.rules?.sites.has(site) && (change ?? this.copies.wholeHome());
    if (!home) return;
    peer.revision = registers.revision;
    this.send(site, { type: 'plan', network, home });
  }

  private sendVisitor(site: SiteId | undefined, record: VisitorRecord): void {
    if (site === undefined || !this.peers.get(site)?.session) return;
    const records = this.unsent.get(site) ?? [];
    if (records.push(record) > 1) return;
    this.send(site, { type: 'visitors', records });
    this.unsent.set(site, records);
  }

  private collect(): void {
    for (const effect of this.term?.zone.takeEffects() ?? []) {
      if (effect.type === 'command') this.term?.switchboard.toSite(effect.site, effect.command);
      else this.effects.push(effect);
    }
  }

  private send(site: SiteId, message: Unstamped): void {
    this.unsent.delete(site);
    if (this.term) this.effects.push({ type: 'send', site, message: { epoch: this.term.epoch, ...message } });
  }
}

const hears = (peer: Peer, nowMs: number) => peer.health !== undefined && nowMs - peer.heardAtMs < SILENCE_MS;
