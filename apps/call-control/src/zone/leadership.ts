import { randomInt } from 'node:crypto';
import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { LOGGER, type Logger, OPTIONS, steadyNowMs } from '@talkpath/platform';
import { Election, EPOCH_TAGS, LEASE_MS, LEASE_POLL_MS } from '@talkpath/site-link';
import { Subject } from 'rxjs';
import type { CallControlOptions } from '../options';
import { ControllerHost } from './controller-host';

/** A large checkpoint is saved less often, so that saving costs the same however busy the zone is. */
const SAVED_CALLS_PER_MS = 5;

/** Runs the election against the lease, and keeps the checkpoint for whoever leads next. */
@Injectable()
export class Leadership implements OnApplicationBootstrap, OnModuleDestroy {
  /** Fires after each round, when `inDoubt` may have ended. */
  readonly polled = new Subject<void>();
  private readonly election: Election;
  private askedAtMs = 0;
  private unsaved = false;
  private saveAtMs = 0;
  private timer: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(
    @Inject(OPTIONS) private readonly options: CallControlOptions,
    @Inject(ControllerHost) private readonly host: ControllerHost,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    this.election = new Election(host.controller, randomInt(EPOCH_TAGS));
  }

  /** This process has stalled for longer than a lease, so another may have taken over meanwhile. */
  get inDoubt(): boolean {
    return steadyNowMs() - this.askedAtMs > LEASE_MS;
  }

  onApplicationBootstrap(): void {
    const { metrics, liveState } = this.options;
    metrics.gauge('talkpath_leader', 'Whether this call-control leads its zone', () => [
      [Number(this.host.controller.epoch !== undefined)],
    ]);
    metrics.gauge('talkpath_live_state_up', 'Whether Redis can be reached', () => [[Number(liveState.up)]]);
    this.host.effects.subscribe((effect) => {
      if (effect.type === 'leading')
        this.logger.info({ zone: this.host.controller.zone, epoch: effect.epoch }, 'Leading the zone');
      if (effect.type === 'deposed') this.logger.warn('Another call-control leads the zone; standing by');
      this.unsaved ||= effect.type === 'call-event' || effect.type === 'route' || effect.type === 'settled';
    });
    void this.poll();
  }

  onModuleDestroy(): void {
    this.closed = true;
    clearTimeout(this.timer);
  }

  private async poll(): Promise<void> {
    const askedAtMs = steadyNowMs();
    const claim = this.election.propose(askedAtMs);
    const answer = await this.options.liveState.lease.claim(claim).catch(() => undefined);
    if (this.closed) return;
    this.askedAtMs = askedAtMs;
    this.host.run((_, nowMs) => this.election.conclude(claim, answer, nowMs));
    this.polled.next();
    if (answer) this.save();
    else this.unsaved = true;
    this.timer = setTimeout(() => void this.poll(), LEASE_POLL_MS);
  }

  private save(): void {
    const { controller } = this.host;
    const checkpoint = this.unsaved && this.askedAtMs >= this.saveAtMs ? controller.checkpoint() : undefined;
    if (!checkpoint || controller.epoch === undefined) return;
    this.unsaved = false;
    this.saveAtMs = this.askedAtMs + (checkpoint.calls.length + checkpoint.queue.length) / SAVED_CALLS_PER_MS;
    this.options.liveState.lease.save(controller.epoch, checkpoint).catch(() => (this.unsaved = true));
  }
}
