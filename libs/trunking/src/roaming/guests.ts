import { type GroupId, isPartnerSite, type SiteId, type UnitId } from '../ids';
import type { ForeignId, SiteCommand, SiteEvent } from '../link/messages';
import type { Refusal } from '../refusal';
import { annotate } from '../registers/amendments';
import type { VisitorRecord } from '../registers/records';
import { refuseAtSite } from '../registers/site-denial';
import { Deadlines } from '../time/deadlines';
import type { ZoneParts } from '../zone/parts';

/** Just short of a radio's Ts_ack. */
const HOME_ANSWER_MS = 4_000;
const SWEEP_MS = 1_000;
/** A temporary ID is given back after this long out of use: longer than any answer to a message takes. */
const TEMPORARY_MS = 15_000;
const MAX_PENDING = 1_000;

type Event<Type> = Extract<SiteEvent, { type: Type }>;

interface Pending {
  site: SiteId;
  partner: SiteId;
  homeUnit: UnitId;
  request: Event<'mobility-request'>;
  untilMs: number;
}

/**
 * Lends IDs to partner systems: visitor IDs to radios that register here, and temporary ones to radios that take part
 * in a call from there (TS 1-A §2.2.16, §6.5.3, §6.5.4). What each stands for is in its notes.
 */
export class Guests {
  readonly deadlines = new Deadlines<'sweep'>();
  private readonly pending = new Map<string, Pending>();
  private readonly usedAtMs = new Map<UnitId, number>();

  constructor(private readonly parts: ZoneParts) {}

  start(nowMs: number): void {
    this.deadlines.set('sweep', nowMs + SWEEP_MS);
  }

  /** Puts a guest's request to its own system. Returns false for a radio of this one. */
  request(site: SiteId, request: Event<'mobility-request'>, nowMs: number): boolean {
    const { registers, pool } = this.parts;
    const { procedure, unit, group, emergency, fullRate } = request;
    const guest = procedure === 'register' ? undefined : registers.visitors.get(unit)?.notes?.guest;
    const partner = request.partner ?? (guest?.visiting ? registers.unit(unit)?.partner : undefined);
    if (partner === undefined) return false;
    const pending = {
      site,
      partner,
      request,
      homeUnit: request.partner ? unit : (guest?.unit ?? unit),
      untilMs: nowMs + HOME_ANSWER_MS,
    };
    if (procedure === 'deregister') {
      const held = this.find(partner, pending.homeUnit);
      if (held?.site === site) this.giveBack(held, true, nowMs);
      this.conclude(pending, undefined);
    } else if (!pool.isLinked(partner) || this.pending.size >= MAX_PENDING)
      this.conclude(pending, 'partner-unreachable');
    else {
      this.pending.set(`${partner} ${pending.homeUnit}`, pending);
      this.command(partner, {
        type: 'ask-home',
        procedure: 'register',
        unit: pending.homeUnit,
        group,
        emergency,
        fullRate,
      });
    }
    return true;
  }

  homeAnswer(partner: SiteId, { procedure, homeUnit, refusal }: Event<'home-answer'>, nowMs: number): void {
    const { registers } = this.parts;
    const held = this.find(partner, homeUnit);
    const pending = procedure === 'deregister' ? undefined : this.pending.get(`${partner} ${homeUnit}`);
    if (!pending)
      return procedure === 'deregister' && held?.notes?.guest?.visiting
        ? this.giveBack(held, false, nowMs)
        : undefined;
    this.pending.delete(`${partner} ${homeUnit}`);
    const { site, request } = pending;
    const unit = held?.unit ?? (this.hasRoomForVisitor(partner) ? this.spareUnit(partner) : undefined);
    const group = request.group && this.groupFor(partner, request.group);
    const short = unit === undefined || (request.group !== undefined && group === undefined);
    const refused =
      refusal ??
      (short
        ? 'no-guest-id'
        : refuseAtSite(registers, 'stay', { unit, group, site, emergency: request.emergency }));
    if (refused || unit === undefined) {
      if (held) this.giveBack(held, false, nowMs);
      this.command(partner, { type: 'ask-home', procedure: 'deregister', unit: homeUnit });
      return this.conclude(pending, refused);
    }
    const guest = { unit: homeUnit, group: request.group, visiting: true };
    this.conclude(
      pending,
      undefined,
      this.lend(annotate(registers, { unit, site, group, fullRate: request.fullRate }, { guest }, nowMs)),
    );
  }

  resolve(site: SiteId, { partner, homeUnit }: Event<'resolve'>, nowMs: number): void {
    const unit = this.parts.pool.isLinked(partner) ? this.spareUnit(partner) : undefined;
    const guest = { unit: homeUnit, visiting: false };
    const record =
      this.find(partner, homeUnit) ??
      (unit && this.lend(annotate(this.parts.registers, { unit }, { guest }, nowMs)));
    if (record) this.usedAtMs.set(record.unit, nowMs);
    this.command(site, {
      type: 'foreign-id',
      ...(record ? this.describe(record) : { partner, homeUnit, visiting: false }),
    });
  }

  /** What a site must be told before a command, so that it can name a party that is in another system. */
  introductions(site: SiteId, command: SiteCommand, nowMs: number): SiteCommand[] {
    const parties =
      command.type === 'deliver'
        ? [command.delivery.from]
        : command.type === 'reply'
          ? [command.reply.from]
          : 'kind' in command
            ? [command.unit, command.callee]
            : [];
    return parties.flatMap((unit) => {
      const record = unit && this.parts.registers.visitors.get(unit);
      if (!record || !record.notes?.guest) return [];
      this.usedAtMs.set(record.unit, nowMs);
      return isPartnerSite(site) ? [] : { type: 'foreign-id' as const, ...this.describe(record) };
    });
  }

  /** A border has linked, and knows nothing. */
  brief(partner: SiteId): void {
    for (const record of this.lent(partner))
      this.command(partner, { type: 'foreign-id', ...this.describe(record) });
  }

  sweep(nowMs: number): void {
    this.start(nowMs);
    const { registers, calls } = this.parts;
    for (const [key, pending] of this.pending)
      if (pending.untilMs <= nowMs && this.pending.delete(key)) this.conclude(pending, 'partner-unreachable');
    for (const record of registers.noted) {
      const { unit, site, notes } = record;
      const partner = registers.unit(unit)?.partner;
      if (!notes?.guest || (partner !== undefined && !this.parts.owns(partner))) continue;
      const inCall =
        this.parts.engages(unit) ||
        this.parts.neighbours.engages(unit) ||
        calls.all().some(({ holder }) => holder.unit === unit);
      if (inCall || !this.usedAtMs.has(unit)) this.usedAtMs.set(unit, nowMs);
      const over = notes.guest.visiting
        ? site === undefined
        : nowMs - (this.usedAtMs.get(unit) ?? nowMs) >= TEMPORARY_MS;
      if (over) this.giveBack(record, notes.guest.visiting, nowMs);
    }
  }

  private lent(partner: SiteId): VisitorRecord[] {
    const { registers } = this.parts;
    return registers.noted.filter(
      ({ unit, notes }) => notes?.guest && registers.unit(unit)?.partner === partner,
    );
  }

  private find(partner: SiteId, homeUnit: UnitId): VisitorRecord | undefined {
    return this.lent(partner).find(({ notes }) => notes?.guest?.unit === homeUnit);
  }

  /** A quarter of the IDs are kept for talkers at home, or visitors could not hear their own groups. */
  private hasRoomForVisitor(partner: SiteId): boolean {
    const { length } = [...this.parts.registers.units.values()].filter(
      (record) => record.partner === partner,
    );
    const visitors = this.lent(partner).filter(({ notes }) => notes?.guest?.visiting);
    return visitors.length < length - Math.ceil((length - 1) / 4);
  }

  /** The one that has been free longest, so that a radio which has not heard that it lost its ID disturbs nobody. */
  private spareUnit(partner: SiteId): UnitId | undefined {
    const { units, visitors } = this.parts.registers;
    const spare = [...units.values()].filter(
      (record) => record.partner === partner && !visitors.get(record.id)?.notes?.guest,
    );
    return spare.sort((a, b) => (visitors.get(a.id)?.atMs ?? 0) - (visitors.get(b.id)?.atMs ?? 0)).at(0)?.id;
  }

  /** A group's ID is lent for as long as any guest is registered with it. */
  private groupFor(partner: SiteId, homeGroup: GroupId): GroupId | undefined {
    const guests = this.lent(partner);
    const spare = () =>
      [...this.parts.registers.groups.values()].find(
        (record) => record.partner === partner && !guests.some(({ group }) => group === record.id),
      );
    return guests.find(({ notes }) => notes?.guest?.group === homeGroup)?.group ?? spare()?.id;
  }

  private lend(record: VisitorRecord): VisitorRecord {
    this.parts.learn([record]);
    const id = this.describe(record);
    this.command(id.partner, { type: 'foreign-id', ...id });
    return record;
  }

  private giveBack(record: VisitorRecord, tellHome: boolean, nowMs: number): void {
    const { partner, homeUnit } = this.describe(record);
    if (tellHome && homeUnit)
      this.command(partner, { type: 'ask-home', procedure: 'deregister', unit: homeUnit });
    this.usedAtMs.delete(record.unit);
    const place = { unit: record.unit, site: undefined, group: undefined };
    this.lend({
      ...annotate(this.parts.registers, place, { guest: undefined, callBacks: [] }, nowMs),
      pendingOrder: undefined,
      orderAtMs: record.orderAtMs && record.orderAtMs + 1,
    });
  }

  private describe({ unit, group, notes }: VisitorRecord): ForeignId {
    const { unit: homeUnit, group: homeGroup, visiting = false } = notes?.guest ?? {};
    return {
      partner: this.parts.registers.unit(unit)?.partner ?? 0,
      unit,
      homeUnit,
      group,
      homeGroup,
      visiting,
    };
  }

  private conclude(
    { site, request: { procedure, unit, group, partner } }: Pending,
    refusal: Refusal | undefined,
    record?: VisitorRecord,
  ): void {
    this.command(site, { type: 'mobility-result', procedure, unit, group, partner, refusal, record });
  }

  private command(site: SiteId, command: SiteCommand): void {
    this.parts.emit({ type: 'command', site, command });
  }
}
