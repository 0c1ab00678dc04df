import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import type { StoredPlan } from '@talkpath/database';
import type { VisitorStore } from '@talkpath/live-state';
import { LOGGER, type Logger, OPTIONS } from '@talkpath/platform';
import type { Provision } from '@talkpath/proto';
import type { Network } from '@talkpath/system-plan';
import {
  decideMobility,
  mendRecords,
  type MobilityDecision,
  type MobilityRequest,
  Registers,
  type VisitorRecord,
} from '@talkpath/trunking';
import { Subject } from 'rxjs';
import { homeChange } from '../home/home-change';
import { homeSteps } from '../home/home-steps';
import type { MobilityOptions } from '../options';
import { RegistrationLog } from './registration-log';

/** Between the steps of a large change, so that heartbeats and calls go on. */
const STEP_PAUSE_MS = 80;

/** Owns the registers. Every change to them passes through here. */
@Injectable()
export class RegisterKeeper implements OnModuleInit, OnModuleDestroy {
  /** Silent until there is a plan; the first is then a whole snapshot. */
  readonly changes = new Subject<Provision>();
  private readonly registers = new Registers();
  private network: Network | undefined;
  private readonly store: VisitorStore | undefined;
  private stops: (() => void)[] = [];

  constructor(
    @Inject(OPTIONS) options: MobilityOptions,
    @Inject(RegistrationLog) private readonly log: RegistrationLog,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    this.store = options.liveState?.visitors;
  }

  get loaded(): boolean {
    return this.network !== undefined;
  }

  get revision(): number {
    return this.registers.revision;
  }

  onModuleInit(): void {
    if (!this.store) return;
    this.stops = [
      this.store.watch((records) => this.merge(records, 'stored')),
      this.store.onReset(() => this.share([...this.registers.visitors.values()])),
    ];
  }

  onModuleDestroy(): void {
    for (const stop of this.stops) stop();
  }

  snapshot(): Provision {
    return { network: this.network, ...this.registers.snapshot() };
  }

  /** One at a time. */
  async provision(stored: StoredPlan): Promise<void> {
    const { network } = stored.plan;
    const first = !this.loaded;
    const whole = await homeChange(this.registers, stored);
    for (const [step, home] of (first ? [whole] : homeSteps(whole)).entries()) {
      if (step > 0) await sleep(STEP_PAUSE_MS);
      const change = { network, home, visitors: [] };
      this.network = network;
      this.registers.apply(change);
      this.changes.next(first ? this.snapshot() : change);
    }
  }

  /** Each sees what the one before it changed. Watchers and the store are told of them all at once. */
  decide(requests: MobilityRequest[], nowMs: number): MobilityDecision[] {
    const visitors: VisitorRecord[] = [];
    const decisions = requests.map((request) => {
      const decision = decideMobility(this.registers, request, nowMs);
      if (decision.record && this.registers.merge(decision.record)) visitors.push(decision.record);
      this.log.decided(request, decision, nowMs);
      return decision;
    });
    if (visitors.length > 0) this.changes.next({ visitors });
    this.share(visitors);
    return decisions;
  }

  report(records: VisitorRecord[]): void {
    const before = new Map(records.map(({ unit }) => [unit, this.registers.visitors.get(unit)]));
    const news = this.merge(records, 'new');
    for (const record of news) this.log.reported(record, before.get(record.unit));
  }

  private share(records: VisitorRecord[]): void {
    if (records.length === 0) return;
    // Sites are the truth about where radios are, so a lost write is no reason to refuse one.
    this.store
      ?.merge(records)
      .catch((err: unknown) => this.logger.warn({ err }, 'Cannot store visitor records'));
  }

  /** Returns the news. A later place never undoes later notes or orders: the two are joined, and the store is told of that. */
  private merge(records: VisitorRecord[], origin: 'new' | 'stored'): VisitorRecord[] {
    const unstored: VisitorRecord[] = [];
    const visitors = records.flatMap((incoming) => {
      const mended = mendRecords(incoming, this.registers.visitors.get(incoming.unit));
      const news = this.registers.apply({ visitors: [mended ?? incoming] });
      if (mended || origin === 'new') unstored.push(...news);
      return news;
    });
    if (visitors.length > 0 && this.loaded) this.changes.next({ visitors });
    this.share(unstored);
    return visitors;
  }
}
