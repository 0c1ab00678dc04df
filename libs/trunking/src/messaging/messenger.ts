import { audienceOf } from '../groups/audience';
import { ALL_GROUPS, isConsoleSite, isPartnerSite, NETWORK_UNIT, type SiteId, type UnitId } from '../ids';
import type { Refusal } from '../refusal';
import {
  refuseCallee,
  refuseIndividualAt,
  refuseMember,
  refuseService,
  refuseUnit,
} from '../registers/access';
import { withOrder } from '../registers/amendments';
import type { Privilege, Service, VisitorRecord } from '../registers/records';
import { refuseAtSite } from '../registers/site-denial';
import { Deadlines } from '../time/deadlines';
import type { ZoneParts } from '../zone/parts';
import {
  ALERT_STATUS,
  type Delivery,
  isMonitor,
  isRemoteOrder,
  isUrgent,
  type Reply,
  serviceOf,
} from './delivery';

/** Deliveries that wait for a radio's reply. Past this, others than emergencies are refused as congestion. */
const MAX_OPEN = 5_000;

interface Open {
  delivery: Delivery & { unit: UnitId };
  /** The sender's site; none for the network itself. */
  origin: SiteId | undefined;
  retriesLeft: number;
}

/** Status, short data and remote control: checks rights, passes each on, and brings back the reply (TS 1-C §12, §13). */
export class Messenger {
  readonly deadlines = new Deadlines<string>();
  private readonly open = new Map<string, Open>();

  constructor(private readonly parts: ZoneParts) {}

  send(origin: SiteId | undefined, delivery: Delivery, nowMs: number): void {
    const { registers } = this.parts;
    const { unit, kind } = delivery;
    const answer = (reply: Pick<Reply, 'outcome' | 'refusal' | 'value'>) =>
      this.answer(origin, delivery, { ...reply, from: NETWORK_UNIT });
    const refusal = this.refuse(origin, delivery);
    const away = refusal === 'called-not-registered' || refusal === 'called-unreachable';
    if (unit !== undefined && isRemoteOrder(kind) && (away || !refusal)) {
      // It is stored first, so that it outlives a failover and a radio that is out of range.
      this.setOrder(unit, kind, nowMs);
      if (away) return answer({ outcome: 'held' });
    }
    if (refusal) return answer({ outcome: 'refused', refusal });
    this.copyToConsoles(origin, delivery);
    if (unit === NETWORK_UNIT) {
      this.parts.emit({ type: 'received', delivery });
      return answer({ outcome: 'received' });
    }
    answer({ outcome: 'passed-on' });
    if (unit !== undefined)
      return this.deliver(
        { delivery: { ...delivery, unit }, origin, retriesLeft: this.parts.rules().pageRetries },
        nowMs,
      );

    for (const group of audienceOf(registers, delivery.group ?? ALL_GROUPS)) {
      const { pool } = this.parts;
      const sites =
        group === ALL_GROUPS
          ? pool.radioSites
          : [...registers.sitesOf(group), ...pool.sitesTiedTo(group).filter(isPartnerSite)];
      for (const site of sites.filter((at) => at !== origin || !isPartnerSite(at)))
        this.parts.emit({
          type: 'command',
          site,
          command: { type: 'deliver', delivery: { ...delivery, group, confirmed: false } },
        });
    }
  }

  /** Turns a message away unread, for want of time. */
  shed(origin: SiteId, delivery: Delivery): void {
    this.answer(origin, delivery, { from: NETWORK_UNIT, outcome: 'refused', refusal: 'congested' });
  }

  reply(site: SiteId, reply: Reply, nowMs: number): void {
    const key = keyOf(reply.to, reply.from, reply.kind);
    const open = this.open.get(key);
    if (!open || this.parts.registers.siteOf(reply.from) !== site) return;
    this.close(key);
    if (
      isRemoteOrder(reply.kind) &&
      this.parts.registers.visitors.get(reply.from)?.pendingOrder === open.delivery.kind
    ) {
      this.setOrder(reply.from, undefined, nowMs);
    }
    this.answer(open.origin, open.delivery, {
      ...reply,
      outcome: reply.outcome === 'received' ? 'received' : 'declined',
    });
  }

  /** A radio has registered, or its site is back, and it is given the order that waited for it. */
  registered({ unit, site, pendingOrder }: VisitorRecord, nowMs: number): void {
    if (site === undefined || !pendingOrder || this.open.has(keyOf(NETWORK_UNIT, unit, pendingOrder))) return;
    const delivery = { kind: pendingOrder, from: NETWORK_UNIT, unit, emergency: false, confirmed: true };
    this.deliver({ delivery, origin: undefined, retriesLeft: this.parts.rules().pageRetries }, nowMs);
  }

  timeout(key: string, nowMs: number): void {
    const open = this.open.get(key);
    if (!open) return;
    if (open.retriesLeft-- > 0) return this.deliver(open, nowMs);
    this.close(key);
    this.answer(open.origin, open.delivery, {
      from: NETWORK_UNIT,
      outcome: 'refused',
      refusal: 'no-response',
    });
  }

  /** Dispatchers see what is said to groups and to the network, and what dispatchers say. */
  private copyToConsoles(origin: SiteId | undefined, delivery: Delivery): void {
    const { kind, unit } = delivery;
    const open = unit === undefined || unit === NETWORK_UNIT || fromConsole(origin);
    if (!open || (kind !== 'status' && kind !== 'short-data')) return;
    const addressed = unit === undefined ? undefined : this.parts.registers.siteOf(unit);
    const command = { type: 'deliver', delivery: { ...delivery, confirmed: false } } as const;
    for (const site of this.parts.pool.sites)
      if (isConsoleSite(site) && site !== addressed) this.parts.emit({ type: 'command', site, command });
  }

  private deliver(open: Open, nowMs: number): void {
    const { delivery } = open;
    const site = this.parts.registers.siteOf(delivery.unit);
    if (site !== undefined)
      this.parts.emit({ type: 'command', site, command: { type: 'deliver', delivery } });
    if (!delivery.confirmed) {
      if (isRemoteOrder(delivery.kind)) this.setOrder(delivery.unit, undefined, nowMs);
      return;
    }
    const key = keyOf(delivery.from, delivery.unit, delivery.kind);
    this.open.set(key, open);
    this.deadlines.set(key, nowMs + this.parts.rules().ackMs);
  }

  private refuse(origin: SiteId | undefined, delivery: Delivery): Refusal | undefined {
    const { kind, from, unit, group, value } = delivery;
    const emergency = isUrgent(delivery);
    const { registers, pool } = this.parts;
    const service: Service | undefined =
      kind === 'short-data'
        ? kind
        : kind === 'status' && value === ALERT_STATUS
          ? 'call-alert'
          : kind === 'status' || kind === 'inquiry'
            ? 'status'
            : undefined;
    const privilege: Privilege | undefined = isRemoteOrder(kind)
      ? 'remote-control'
      : isMonitor(kind)
        ? 'remote-monitor'
        : undefined;
    const byRadio = origin !== undefined && !fromConsole(origin);
    if (byRadio) {
      const privileges = [privilege, group === ALL_GROUPS ? ('system-call' as const) : undefined];
      const refusal =
        refuseUnit(registers, from) ??
        (group === undefined || group === ALL_GROUPS
          ? refuseIndividualAt(registers, from, origin, emergency)
          : refuseAtSite(registers, 'group', { unit: from, group, site: origin, emergency })) ??
        refuseService(registers, from, emergency ? [] : [service], privileges);
      if (refusal) return refusal;
      if (!this.parts.admitted(from, origin, emergency)) return 'unit-not-registered';
    }
    if (this.open.size >= MAX_OPEN && !emergency) return 'congested';
    if (unit === NETWORK_UNIT)
      return kind === 'status' || kind === 'short-data' ? undefined : 'called-barred';
    if (unit === from) return 'caller-busy';
    if (unit !== undefined)
      return refuseCallee(
        registers,
        unit,
        { services: service && !emergency ? [service] : [], emergency, anyway: isRemoteOrder(kind) },
        (site) => pool.isLinked(site),
      );
    if (group === undefined || kind === 'inquiry' || isMonitor(kind)) return 'group-barred';
    if (group === ALL_GROUPS) return undefined;
    const refusal = byRadio ? refuseMember(registers, from, group) : undefined;
    return (
      refusal ??
      (service && !emergency && registers.group(group)?.barred.includes(service) ? 'group-barred' : undefined)
    );
  }

  private answer(
    origin: SiteId | undefined,
    delivery: Delivery,
    part: Pick<Reply, 'from' | 'outcome'> & Partial<Reply>,
  ): void {
    const { kind, from: to, emergency, group } = delivery;
    // A console has many deliveries open at once, so each answer names the radio that it is about.
    const from = fromConsole(origin) ? (delivery.unit ?? part.from) : part.from;
    const reply = { ...part, from, kind, to, emergency, ofGroup: group !== undefined };
    this.parts.emit(
      origin === undefined
        ? { type: 'replied', reply }
        : { type: 'command', site: origin, command: { type: 'reply', reply } },
    );
  }

  private setOrder(unit: UnitId, pendingOrder: VisitorRecord['pendingOrder'], nowMs: number): void {
    this.parts.learn([withOrder(this.parts.registers, unit, pendingOrder, nowMs)]);
  }

  private close(key: string): void {
    this.open.delete(key);
    this.deadlines.clear(key);
  }
}

const fromConsole = (origin: SiteId | undefined) => origin !== undefined && isConsoleSite(origin);
const keyOf = (from: UnitId, to: UnitId, kind: Delivery['kind']) => `${from} ${to} ${serviceOf(kind)}`;
