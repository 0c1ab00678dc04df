import { Random } from '@talkpath/dsp';
import type { Direction } from '@talkpath/nxdn-core';
import { type FramePort, SiteModem, type TranscodeRequest } from '@talkpath/nxdn-site';
import { P25Modem } from '@talkpath/p25-site';
import { receptionsOf, samplesOf } from '@talkpath/radio-port';
import { type Network, nxdnChannelsOf, type SystemPlan } from '@talkpath/system-plan';
import {
  type CallEvent,
  type ChannelNumber,
  NETWORK_UNIT,
  type SiteId,
  TRUNK_SITE,
  unitId,
} from '@talkpath/trunking';
import { FrameAir } from '../air/frame-air';
import { SampleAir } from '../air/sample-air';
import { type AirFrame, tapped } from '../checks/air-tap';
import { Invariants, type Violation } from '../checks/invariants';
import { type LoggedMessage, MessageLog } from '../checks/message-log';
import { RadioLog } from '../checks/radio-log';
import { Tally } from '../checks/tally';
import { Agreement } from '../core/agreement';
import { Backhaul } from '../core/backhaul';
import { Clock } from '../core/clock';
import { SimulatedExchange } from '../core/exchange';
import { drawFaults, type Fault, scheduleFault } from '../core/faults';
import { FixedNetwork } from '../core/fixed-network';
import type { ZoneCore } from '../core/zone-core';
import { P25Air } from '../p25/p25-air';
import { changedPlan } from './changes';
import { type Evidence, judge, judgeLosses, type Verdict } from './expectations';
import { describeHeard, describeLists, zoneOrderOf } from './operator';
import type { Order } from './people';
import type { Scenario } from './schema';
import { Users, type UsersOptions } from './users';

export const SAMPLE_RATE = 48_000;
const STEP_MS = 10;
const STEP_SAMPLES = (SAMPLE_RATE * STEP_MS) / 1000;
const CHECK_EVERY_MS = 100;
/** A radio may still send a burst this long after the site's receiver has died. */
const IN_FLIGHT_MS = 300;

/** Sees each block of a channel's IQ, `undefined` when silent. It may add to an inbound block. */
export type Probe = (
  site: SiteId,
  channel: ChannelNumber,
  direction: Direction,
  iq: Float32Array | undefined,
  count: number,
) => void;

export interface SimulationOptions {
  plan: SystemPlan;
  recordings?: ReadonlyMap<string, Uint8Array[]>;
  /** With a probe, the air is samples whatever the scenario says. */
  probe?: Probe;
  onFrame?: (frame: AirFrame) => void;
  /** Stands in for the gateways' vocoders. Absent: they have none. */
  transcode?: (request: TranscodeRequest) => Uint8Array[];
}

export interface Outcome {
  ok: boolean;
  verdicts: Verdict[];
  violations: Violation[];
  messages: LoggedMessage[];
  calls: CallEvent[];
  /** Those that were written, and those that were drawn. */
  faults: Fault[];
}

interface System {
  fixed: FixedNetwork;
  invariants: Invariants;
}

/** One run of a scenario on a virtual clock. The same scenario and seed give the same run. */
export class Simulation {
  private readonly clock = new Clock();
  private readonly users: Users;
  /** The scenario's own, and then any partner. */
  private readonly systems: System[];
  private readonly agreement: Agreement | undefined;
  private readonly messages = new MessageLog();
  private readonly radios: RadioLog;
  private readonly calls: CallEvent[] = [];
  private readonly faults: Fault[];
  private readonly tally: Tally | undefined;
  private readonly advanceAir: () => void;
  private readonly advanceP25: () => void;

  constructor(
    private readonly scenario: Scenario,
    { plan, recordings, probe, onFrame, transcode }: SimulationOptions,
  ) {
    const { clock } = this;
    const plans = [plan, ...(scenario.partnerPlan ? [scenario.partnerPlan] : [])];
    const network = networkOnAir(plans);
    checkSites(scenario, network);
    const random = new Random(scenario.seed);
    this.radios = new RadioLog(
      new Set(
        scenario.expect.flatMap(({ radio = [], hears, getsDataOf }) =>
          (hears ?? getsDataOf) ? [...radio, hears ?? [], getsDataOf ?? []].flat() : [],
        ),
      ),
    );
    const crowd: UsersOptions = {
      network,
      recordings,
      seed: random.uint32(),
      observer: (event) => {
        this.radios.add(event);
        this.tally?.add(event);
      },
    };
    this.users = new Users(scenario, crowd);
    this.tally = scenario.losses && new Tally(this.users.members());
    const backhaul = new Backhaul(clock, scenario.backhaul, new Random(random.uint32()));
    this.systems = plans.map((each) => this.build(each, backhaul, transcode));
    const [{ fixed, invariants }, partner] = this.systems;
    this.agreement = partner && new Agreement([fixed, partner.fixed], clock);

    const drawn = scenario.randomFaults ? drawFaults(scenario.randomFaults, plan.network, random) : [];
    this.faults = [...scenario.faults, ...drawn].sort((a, b) => a.at - b.at);
    for (const fault of this.faults) {
      scheduleFault(fault, { fixed, agreement: this.agreement, backhaul, clock });
      const { site } = fault;
      if (site && (fault.fault === 'gateway' || fault.fault === 'radio'))
        for (const afterMs of [0, IN_FLIGHT_MS])
          clock.at(fault.at * 1000 + afterMs, () => invariants.excuse(site));
    }
    for (const change of scenario.changes)
      clock.at(change.at * 1000, () => fixed.provision(changedPlan(fixed.plan, change)));
    for (const order of scenario.orders)
      clock.at(order.at * 1000, () => this.order(fixed.zone(order.zone), order));
    if (scenario.telephone) this.connectTelephone(fixed, scenario.telephone, random);

    const ports = new Map<SiteId, FramePort>();
    for (const system of this.systems) {
      const show = (frame: AirFrame) => {
        system.invariants.air(frame);
        this.messages.add(frame);
        onFrame?.(frame);
      };
      for (const site of system.fixed.sites.keys())
        ports.set(site, tapped(site, system.fixed.port(site), show));
    }
    this.advanceP25 = this.connectP25(crowd, probe);
    if (scenario.air.model === 'samples' || probe) this.advanceAir = this.bySamples(ports, random, probe);
    else {
      const air = new FrameAir(this.users.field, ports, scenario.air.frameLoss, random);
      this.advanceAir = () => {
        air.advance(clock.nowMs);
        clock.runUntil(clock.nowMs + STEP_MS);
      };
    }
  }

  get nowMs(): number {
    return this.clock.nowMs;
  }

  runUntil(untilMs: number): void {
    while (this.nowMs < untilMs) {
      this.users.advance(this.nowMs);
      this.advanceAir();
      this.advanceP25();
      for (const { fixed, invariants } of this.systems) {
        fixed.advance();
        if (this.nowMs % CHECK_EVERY_MS !== 0) continue;
        for (const [site, { alive, gateway }] of fixed.sites)
          if (!alive || gateway.health.mode === 'failsoft' || gateway.health.mode === 'off')
            invariants.excuse(site);
        invariants.check(
          [...fixed.zones.values()].flatMap(({ leader }) => leader?.controller.status() ?? []),
          this.nowMs,
        );
      }
    }
  }

  finish(): Outcome {
    this.runUntil(this.scenario.seconds * 1000);
    const messages = this.messages.entries.toSorted((a, b) => a.atMs[0] - b.atMs[0]);
    const verdicts = this.scenario.expect.flatMap((expectation) =>
      judge(expectation, { messages, radios: this.radios, locate: (unit) => this.locate(unit) }),
    );
    if (this.tally) verdicts.push(...judgeLosses(this.scenario.losses ?? {}, this.tally.result(this.nowMs)));
    const violations = this.systems.flatMap(({ invariants }) => invariants.violations);
    return {
      ok: violations.length === 0 && verdicts.every(({ ok }) => ok),
      verdicts,
      violations,
      messages,
      calls: this.calls,
      faults: this.faults,
    };
  }

  private build(plan: SystemPlan, backhaul: Backhaul, transcode: SimulationOptions['transcode']): System {
    const invariants = new Invariants(plan.network, plan.groups);
    const fixed: FixedNetwork = new FixedNetwork(plan, this.clock, backhaul, {
      callEvent: (event) => this.calls.push(event),
      heard: (effect) => this.display(describeHeard(effect)),
      transcode: (request) => ({
        stream: request.stream,
        ...(transcode ? { frames: transcode(request) } : { problem: 'there is no vocoder' }),
      }),
      notBridged: (unit, reason) => this.display(`${unit} did not cross: ${reason}`),
      toPartner: (from, message) => this.agreement?.pass(from, message),
      // A site that is cut off has a talker of its own, and so has each zone while they are apart.
      media: (site, frame) =>
        fixed.sites.get(site)?.gateway.health.mode === 'wide-area' &&
        invariants.media(
          {
            ...frame,
            callId: `${frame.callId} ${fixed.zoneOf(site).leader?.controller.zones.every(({ reachable }) => reachable) || fixed.zoneOf(site).zone}`,
          },
          this.nowMs,
        ),
    });
    return { fixed, invariants };
  }

  /** A radio's place, as it believes and as every zone of the system that it is in does. */
  private locate(unit: number): ReturnType<Evidence['locate']> {
    const radio = this.users.field.radios.find((candidate) => candidate.unit === unit);
    const site = radio?.registeredSite;
    const { fixed } = this.systems.find((system) => system.fixed.sites.has(site ?? 0)) ?? this.systems[0];
    const beliefs = [...fixed.zones.values()].map(
      ({ leader }) => leader?.controller.registers.visitors.get(unitId(radio?.unitOnAir ?? unit))?.site,
    );
    const other = beliefs.findIndex((belief) => belief !== site);
    return { radio: site, zone: other < 0 ? site : beliefs[other] };
  }

  private order(zone: ZoneCore, { order, ...rest }: Order): void {
    const { leader } = zone;
    const status = leader?.controller.status();
    if (!leader || !status) return;
    if (order === 'list') this.display(describeLists(status));
    else zone.atCore(leader, (controller, nowMs) => controller.order(zoneOrderOf({ order, ...rest }), nowMs));
  }

  private display(text: string): void {
    this.radios.add({ type: 'display', text, unit: NETWORK_UNIT, atMs: this.nowMs });
  }

  private connectTelephone(
    fixed: FixedNetwork,
    { lines, script }: NonNullable<Scenario['telephone']>,
    random: Random,
  ): void {
    const exchange = new SimulatedExchange(
      { network: fixed.plan.network, lines },
      this.clock,
      random,
      (event) => this.radios.add(event),
    );
    fixed.startEnd(TRUNK_SITE, exchange);
    for (const step of script) this.clock.at(step.at * 1000, () => exchange.perform(step));
  }

  private connectP25(crowd: UsersOptions, probe: Probe | undefined): () => void {
    const air = new P25Air(this.scenario, { ...crowd, seed: crowd.seed + 1, sampleRate: SAMPLE_RATE });
    const modems = new Map<SiteId, P25Modem>();
    for (const { fixed } of this.systems)
      for (const { code } of fixed.plan.network.sites.filter(({ p25 }) => p25?.length)) {
        const modem = new P25Modem(fixed.port(code), SAMPLE_RATE);
        modem.onFrame = (...frame) => this.messages.addP25(code, ...frame);
        modems.set(code, modem);
      }
    return () => air.step(modems, STEP_SAMPLES, probe);
  }

  private bySamples(ports: Map<SiteId, FramePort>, random: Random, probe: Probe | undefined): () => void {
    const air = new SampleAir(
      this.users.field,
      { sampleRate: SAMPLE_RATE, ebN0Db: this.scenario.air.ebN0Db },
      random,
    );
    const plans = this.users.field.network.sites;
    const modems = [...ports].map(([site, port]) => ({
      site,
      modem: new SiteModem(port, SAMPLE_RATE),
      channels: plans.flatMap((plan) => (plan.code === site ? nxdnChannelsOf(plan) : [])),
    }));
    return () => {
      const outbound = new Map(
        modems.map(({ site, modem }) => [site, samplesOf(modem.render(STEP_SAMPLES))]),
      );
      const inbound = air.step(outbound, STEP_SAMPLES);
      this.clock.runUntil(air.nowMs);
      for (const { site, modem, channels } of modems) {
        const heard = inbound.get(site) ?? new Map<ChannelNumber, Float32Array>();
        for (const channel of channels) {
          probe?.(site, channel, 'outbound', outbound.get(site)?.get(channel), STEP_SAMPLES);
          probe?.(site, channel, 'inbound', heard.get(channel), STEP_SAMPLES);
        }
        modem.receive(receptionsOf(heard), STEP_SAMPLES);
      }
    };
  }
}

/** The systems as the air has them: one list of sites. */
function networkOnAir([{ network }, ...others]: SystemPlan[]): Network {
  const sites = [network, ...others.map((other) => other.network)].flatMap((each) => each.sites);
  if (new Set(sites.map(({ code }) => code)).size < sites.length)
    throw new Error("The scenario's two systems must have different site codes");
  if (others.some((other) => other.network.system.bitRate !== network.system.bitRate))
    throw new Error("The scenario's two systems must have the same bit rate");
  return { ...network, sites };
}

/** A site that does not exist would make `never` true whatever happened. */
function checkSites({ radios, script, expect, faults, changes }: Scenario, network: Network): void {
  const named = [
    ...radios.flatMap(({ site }) => [...site.keys()]),
    ...script.flatMap(({ moveTo }) => [...(moveTo?.keys() ?? [])]),
    ...[...expect, ...faults, ...changes].flatMap((entry) => ('site' in entry ? (entry.site ?? []) : [])),
  ];
  const stranger = named.find((site) => !network.sites.some(({ code }) => code === site));
  if (stranger !== undefined)
    throw new Error(`The scenario names site ${stranger}, which its plan does not have`);
}
