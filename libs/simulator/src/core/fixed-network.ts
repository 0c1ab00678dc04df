import type { BorderMessage } from '@talkpath/border';
import type { FramePort, Gateway, MediaFrame, Transcoded, TranscodeRequest } from '@talkpath/nxdn-site';
import { homeRegisterOf, rulesOf, type SystemPlan, zonesOf } from '@talkpath/system-plan';
import { type CallEvent, isRadioSite, Registers, type SiteId, type ZoneId } from '@talkpath/trunking';
import type { Backhaul } from './backhaul';
import type { SimulatedCallControl } from './call-control-host';
import type { Clock } from './clock';
import { SimulatedGateway, type SiteEnd, SiteProcess } from './gateway-host';
import type { Process } from './process';
import { type OutwardEffect, ZoneCore } from './zone-core';

const VOCODER_MS = 40;

export interface NetworkObserver {
  callEvent(event: CallEvent): void;
  media(site: SiteId, frame: MediaFrame): void;
  /** What an operator would be told. */
  heard(effect: Extract<OutwardEffect, { type: 'received' | 'replied' | 'call-back' }>): void;
  transcode(request: TranscodeRequest): Transcoded;
  notBridged(unit: number, reason: string): void;
  toPartner(from: Process, message: BorderMessage): void;
}

/** One system's production gateways and call control, over a simulated network. */
export class FixedNetwork {
  readonly zones = new Map<ZoneId, ZoneCore>();
  readonly sites = new Map<SiteId, SimulatedGateway>();
  /** The sites, and any telephone trunk or border. */
  private readonly ends = new Map<SiteId, SiteProcess>();
  private readonly zoneOfSite = new Map<SiteId, ZoneCore>();
  private revision = 1;

  /** The run begins with the system in service, and each site holding the plan. */
  constructor(
    public plan: SystemPlan,
    private readonly clock: Clock,
    private readonly backhaul: Backhaul,
    private readonly observer: NetworkObserver,
  ) {
    const { network } = plan;
    const world = {
      clock,
      backhaul,
      outward: (core: SimulatedCallControl, effect: OutwardEffect) => this.outward(core, effect),
    };
    for (const zone of zonesOf(network))
      this.zones.set(
        zone,
        new ZoneCore(zone, `${network.system.code}/${zone}/`, { plan, revision: 1 }, world),
      );
    for (const [site, { zone }] of rulesOf(network).sites) this.zoneOfSite.set(site, this.zone(zone));
    for (const { code } of network.sites) {
      const registers = new Registers();
      registers.apply({ home: homeRegisterOf(plan, 1), visitors: [] });
      this.startSite(code, { network, registers, failedRadios: new Set() });
    }
  }

  /** By default, the first. */
  zone(zone?: ZoneId): ZoneCore {
    const core = zone === undefined ? [...this.zones.values()][0] : this.zones.get(zone);
    if (!core) throw new Error(`The scenario names zone ${zone}, which its plan does not have`);
    return core;
  }

  zoneOf(site: SiteId | undefined): ZoneCore {
    return this.zoneOfSite.get(site ?? 0) ?? this.zone();
  }

  /** A site as the air sees it. */
  port(site: SiteId): FramePort & Pick<Gateway, 'bridges'> {
    const at = <T>(action: (gateway: Gateway) => T) => {
      const host = this.sites.get(site);
      return host?.alive ? this.atSite(host, action) : undefined;
    };
    const { sites } = this;
    return {
      get identity() {
        return sites.get(site)?.gateway.identity;
      },
      get bridges() {
        return at(({ bridges }) => bridges) ?? [];
      },
      get keying() {
        return at(({ keying }) => keying);
      },
      receive: (...frame) => at((gateway) => gateway.receive(...frame)),
      carrier: (...signal) => at((gateway) => gateway.carrier(...signal)),
      tick: (nowMs) => at((gateway) => gateway.tick(nowMs)),
      transmit: (...frame) => at((gateway) => gateway.transmit(...frame)) ?? new Map(),
      transmitFast: (...frame) => at((gateway) => gateway.transmitFast(...frame)) ?? new Map(),
    };
  }

  advance(): void {
    for (const end of this.ends.values())
      if (!isRadioSite(end.site) && end.alive) this.atSite(end, (gateway) => gateway.tick(this.clock.nowMs));
    for (const zone of this.zones.values()) zone.advance();
  }

  provision(plan: SystemPlan): void {
    this.plan = plan;
    this.revision++;
    for (const zone of this.zones.values()) zone.provision(plan, this.revision);
  }

  startCore(zone: ZoneCore, number: number): void {
    const core = zone.startCore(number);
    for (const site of this.endsIn(zone)) this.link(site, core);
  }

  killCore(zone: ZoneCore, core: SimulatedCallControl): void {
    core.alive = false;
    for (const site of this.endsIn(zone))
      this.backhaul.stream(core.host, site.host, () =>
        site.run(() => this.atSite(site, (gateway) => gateway.linkDown(core.host))),
      );
  }

  startSite(code: SiteId, hardware: SimulatedGateway['hardware']): void {
    const site = new SimulatedGateway(code, hardware, this.zoneOf(code).domain, this.clock.nowMs);
    this.sites.set(code, site);
    this.attach(site);
  }

  /** Starts the telephone trunk, or a border. */
  startEnd<End extends SiteEnd>(site: SiteId, end: End): SiteProcess<End> {
    const process = new SiteProcess(site, end, this.zoneOf(site).domain);
    this.attach(process);
    return process;
  }

  atSite<End extends SiteEnd, T>(site: SiteProcess<End>, action: (gateway: End) => T): T {
    const result = action(site.gateway);
    const zone = this.zoneOf(site.site);
    for (const effect of site.gateway.takeEffects()) {
      if (effect.type === 'media') this.relay(site, effect.frame);
      if (effect.type === 'call-event') this.observer.callEvent(effect.event);
      if (effect.type === 'to-partner') this.observer.toPartner(site, effect.message);
      if (effect.type === 'not-bridged') this.observer.notBridged(effect.unit, effect.reason);
      if (effect.type === 'transcode' && site instanceof SimulatedGateway) this.transcode(site, effect);
      if (effect.type === 'store' && site instanceof SimulatedGateway) {
        site.hardware.network = effect.update.network ?? site.hardware.network;
        site.hardware.registers.apply(effect.update);
      }
      if (effect.type !== 'send') continue;
      const core = zone.cores.find(({ host }) => host === effect.link);
      if (core)
        zone.toCore(site, core, (controller, nowMs) => controller.message(site.site, effect.message, nowMs));
    }
    return result;
  }

  toSite<End extends SiteEnd>(from: Process, site: SiteProcess<End>, action: (gateway: End) => void): void {
    this.backhaul.send(from, site, () => this.atSite(site, action));
  }

  private transcode(site: SimulatedGateway, request: TranscodeRequest): void {
    const { clock } = this;
    const answer = this.observer.transcode(request);
    clock.at(clock.nowMs + VOCODER_MS, () =>
      site.run(() => this.atSite(site, (gateway) => gateway.transcoded(answer, clock.nowMs))),
    );
  }

  private endsIn(zone: ZoneCore): SiteProcess[] {
    return [...this.ends.values()].filter(({ site }) => this.zoneOf(site) === zone);
  }

  private attach(site: SiteProcess): void {
    this.ends.set(site.site, site);
    for (const core of this.zoneOf(site.site).cores) this.link(site, core);
  }

  private link(site: SiteProcess, core: SimulatedCallControl): void {
    this.zoneOf(site.site).toCore(site, core, (controller, nowMs) => {
      controller.linkUp(site.site, nowMs);
      this.toSite(core, site, (gateway) => gateway.linkUp(core.host));
    });
  }

  private outward(core: SimulatedCallControl, effect: OutwardEffect): void {
    if (effect.type === 'call-event') return this.observer.callEvent(effect.event);
    if (effect.type === 'send-peer') {
      const zone = this.zone(effect.zone);
      for (const peer of zone.cores)
        zone.toCore(core, peer, (controller, nowMs) => controller.peerMessage(effect.message, nowMs));
    } else if (effect.type === 'send') {
      const site = this.ends.get(effect.site);
      if (site)
        this.toSite(core, site, (gateway) => gateway.message(core.host, effect.message, this.clock.nowMs));
    } else this.observer.heard(effect);
  }

  /** A site sends to the relays of every zone; those of the call's controlling zone have a route for it. */
  private relay(from: SiteProcess, frame: MediaFrame): void {
    this.observer.media(from.site, frame);
    const { backhaul, clock } = this;
    for (const relay of [...this.zones.values()].flatMap(({ relays }) => relays)) {
      backhaul.datagram(from.host, relay.host, () =>
        relay.forward(frame, from.site, (code) => {
          const site = this.ends.get(code);
          if (site)
            backhaul.datagram(relay.host, site.host, () =>
              site.run(() => this.atSite(site, (gateway) => gateway.relayed(frame, clock.nowMs))),
            );
        }),
      );
    }
  }
}
