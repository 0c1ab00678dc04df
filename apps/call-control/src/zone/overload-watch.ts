import { performance } from 'node:perf_hooks';
import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { LOGGER, type Logger, OPTIONS, steadyNowMs } from '@talkpath/platform';
import { WORK } from '@talkpath/trunking';
import type { CallControlOptions } from '../options';
import { SiteLinkEndpoint } from '../sites/site-link-endpoint';
import { ControllerHost } from './controller-host';

const SAMPLE_MS = 100;
/** Call requests go ahead of the backlog, so it may be this old before any caller notices. */
const BACKLOG_GRACE_MS = 100;

const AT_EASE = { lagMs: 0, waiting: 0, busy: 0 };

/** Measures how long events wait for this thread, which is what the zone sheds load by. */
@Injectable()
export class OverloadWatch implements OnModuleInit, OnModuleDestroy {
  private timer: NodeJS.Timeout | undefined;
  private closed = false;
  private use = performance.eventLoopUtilization();

  constructor(
    @Inject(OPTIONS) private readonly options: CallControlOptions,
    @Inject(ControllerHost) private readonly host: ControllerHost,
    @Inject(SiteLinkEndpoint) private readonly sites: SiteLinkEndpoint,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    const { metrics } = this.options;
    const { shedder } = this.host.controller;
    const description = 'Requests refused as congestion because call control was overloaded';
    metrics.meter.createObservableCounter('talkpath_shed_total', { description }).addCallback((observer) => {
      for (const work of WORK) observer.observe(shedder.shed[work], { work });
    });
    this.schedule();
  }

  onModuleDestroy(): void {
    this.closed = true;
    clearTimeout(this.timer);
  }

  private schedule(): void {
    const dueMs = steadyNowMs() + SAMPLE_MS;
    // An immediate runs once all that the sockets held has been dealt with.
    this.timer = setTimeout(() => setImmediate(() => this.sample(dueMs)), SAMPLE_MS);
  }

  private sample(dueMs: number): void {
    if (this.closed) return;
    const { shedder, serving } = this.host.controller;
    const [nowMs, was] = [steadyNowMs(), shedder.shedding];
    const { backlog } = this.sites;
    const lagMs = Math.max(nowMs - dueMs, backlog.ageMs(nowMs) - BACKLOG_GRACE_MS);
    const busy = performance.eventLoopUtilization(this.use).utilization;
    this.use = performance.eventLoopUtilization();
    // A new leader is busy with reports, which no refusal would spare it.
    shedder.observe(serving ? { lagMs, waiting: backlog.size, busy } : AT_EASE, nowMs);
    if (shedder.shedding && !was) this.logger.warn('Overloaded; refusing the least important requests');
    if (was && !shedder.shedding) this.logger.info({ shed: shedder.shed }, 'No longer overloaded');
    this.schedule();
  }
}
