import { type Controller, type ControllerEffect, LEASE_POLL_MS, MemoryLease } from '@talkpath/site-link';
import { homeRegisterOf, type SystemPlan } from '@talkpath/system-plan';
import { decideMobility, Registers, type VisitorRecord, type ZoneId } from '@talkpath/trunking';
import type { Backhaul } from './backhaul';
import { SimulatedCallControl } from './call-control-host';
import type { Clock } from './clock';
import { Process } from './process';
import { SimulatedRelay } from './relay';

/** The effects that reach beyond a zone's central parts. */
export type OutwardEffect = Extract<
  ControllerEffect,
  { type: 'send' | 'send-peer' | 'call-event' | 'call-back' | 'received' | 'replied' }
>;

/** One zone's central parts, wired as the services wire them: two call-controls and their lease, two relays, and mobility. */
export class ZoneCore {
  readonly cores: SimulatedCallControl[] = [];
  readonly relays: SimulatedRelay[] = [];
  /** `undefined` while Redis is down. */
  lease: MemoryLease | undefined = new MemoryLease();
  private mobility: Process & { registers: Registers };

  /** `domain` starts the name of each of its hosts. It begins in service, with a leader chosen. */
  constructor(
    readonly zone: ZoneId,
    readonly domain: string,
    private provisioned: { plan: SystemPlan; revision: number },
    private readonly world: {
      clock: Clock;
      backhaul: Backhaul;
      outward(core: SimulatedCallControl, effect: OutwardEffect): void;
    },
  ) {
    this.mobility = this.newMobility();
    for (const number of [0, 1]) this.startRelay(number);
    for (const number of [0, 1])
      this.startCore(number).controller.provision(
        { network: provisioned.plan.network, ...this.mobility.registers.snapshot() },
        0,
      );
    this.lease?.claim({ epoch: 1, outrank: false }, 0);
    this.cores[0].controller.lead(1, 0);
  }

  get leader(): SimulatedCallControl | undefined {
    const leading = this.cores.filter(({ running, controller }) => running && controller.epoch !== undefined);
    return leading.sort((a, b) => (b.controller.epoch ?? 0) - (a.controller.epoch ?? 0)).at(0);
  }

  advance(): void {
    const { nowMs } = this.world.clock;
    for (const core of this.cores.filter(({ running }) => running)) {
      if (core.controller.nextDeadlineMs <= nowMs)
        this.atCore(core, (controller) => controller.advance(nowMs));
      if (nowMs % LEASE_POLL_MS !== 0) continue;
      this.atCore(core, ({ epoch }) => {
        const claim = core.election.propose(nowMs);
        core.election.conclude(claim, this.lease?.claim(claim, nowMs), nowMs);
        const checkpoint = core.controller.checkpoint();
        if (epoch !== undefined && checkpoint) this.lease?.save(epoch, checkpoint);
      });
    }
  }

  provision(plan: SystemPlan, revision: number): void {
    this.provisioned = { plan, revision };
    const home = homeRegisterOf(plan, revision);
    this.mobility.registers.apply({ home, visitors: [] });
    for (const core of this.cores)
      this.toCore(this.mobility, core, (controller, nowMs) =>
        controller.provision({ network: plan.network, home, visitors: [] }, nowMs),
      );
  }

  startCore(number: number): SimulatedCallControl {
    const core = (this.cores[number] = new SimulatedCallControl(number, this.zone, this.domain));
    this.followMobility(core);
    return core;
  }

  startRelay(number: number): void {
    this.relays[number] = new SimulatedRelay(`${this.domain}relay${number}`, this.world.clock);
    for (const core of this.cores) if (core.alive) core.run(() => this.sendRoutes(core));
  }

  killMobility(): void {
    this.mobility.alive = false;
    for (const core of this.cores) core.run(() => core.controller.setMobilityReachable(false));
  }

  /** It comes back with the plan and no visitors. */
  startMobility(): void {
    this.mobility = this.newMobility();
    for (const core of this.cores) this.followMobility(core);
  }

  toCore(
    from: Process,
    core: SimulatedCallControl,
    action: (controller: Controller, nowMs: number) => void,
  ): void {
    if (from.alive) this.send(from, core, () => this.atCore(core, action));
  }

  atCore(core: SimulatedCallControl, action: (controller: Controller, nowMs: number) => void): void {
    action(core.controller, this.world.clock.nowMs);
    for (const effect of core.controller.takeEffects()) this.carryOut(core, effect);
  }

  private newMobility() {
    const registers = new Registers();
    registers.apply({ home: homeRegisterOf(this.provisioned.plan, this.provisioned.revision), visitors: [] });
    return Object.assign(new Process(`${this.domain}mobility`), { registers });
  }

  private followMobility(core: SimulatedCallControl): void {
    const { mobility } = this;
    const snapshot = { network: this.provisioned.plan.network, ...mobility.registers.snapshot() };
    this.toCore(mobility, core, (controller, nowMs) => {
      controller.provision(snapshot, nowMs);
      controller.setMobilityReachable(mobility.alive);
      this.send(core, mobility, () => this.mergeVisitors([...controller.registers.visitors.values()]));
    });
  }

  private mergeVisitors(records: VisitorRecord[]): void {
    const visitors = this.mobility.registers.apply({ visitors: records });
    if (visitors.length === 0) return;
    for (const core of this.cores)
      this.toCore(this.mobility, core, (controller, nowMs) => controller.provision({ visitors }, nowMs));
  }

  private send(from: Process, to: Process, deliver: () => void): void {
    this.world.backhaul.send(from, to, deliver);
  }

  private carryOut(core: SimulatedCallControl, effect: ControllerEffect): void {
    const { mobility } = this;
    const { epoch = 0 } = core.controller;
    switch (effect.type) {
      case 'route':
        if (effect.sites.length > 0) core.routes.set(effect.callId, effect.sites);
        else core.routes.delete(effect.callId);
        if (!core.settled) return;
        return this.relays.forEach((relay) =>
          this.send(core, relay, () => relay.set(epoch, effect.callId, effect.sites)),
        );
      case 'ask-mobility':
        return this.send(core, mobility, () => {
          const decision = decideMobility(mobility.registers, effect.request, this.world.clock.nowMs);
          this.toCore(
            mobility,
            core,
            (controller, nowMs) =>
              controller.epoch === epoch && controller.mobilityAnswer(effect.requestId, decision, nowMs),
          );
          if (decision.record) this.mergeVisitors([decision.record]);
        });
      case 'visitors':
        return this.send(core, mobility, () => this.mergeVisitors(effect.records));
      case 'leading':
      case 'deposed':
        core.settled = false;
        return core.routes.clear();
      case 'settled':
        core.settled = true;
        return this.sendRoutes(core);
      default:
        return this.world.outward(core, effect);
    }
  }

  private sendRoutes(core: SimulatedCallControl): void {
    const { epoch } = core.controller;
    if (epoch === undefined || !core.settled) return;
    const routes = [...core.routes];
    for (const relay of this.relays) this.send(core, relay, () => relay.replace(epoch, new Map(routes)));
  }
}
