import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { type Context, context, type Counter, type Histogram, trace } from '@opentelemetry/api';
import { LOGGER, type Logger, OPTIONS } from '@talkpath/platform';
import { type CallEvent, type CallId, REFUSALS } from '@talkpath/trunking';
import type { CallControlOptions } from '../options';
import { ControllerHost } from './controller-host';
import { Leadership } from './leadership';

const WAIT_BUCKETS_S = [0.1, 0.5, 1, 2, 5, 10, 20, 30];
/** Past this many, events held in doubt are published anyway: a duplicate does less harm than a loss. */
const MAX_HELD = 10_000;

/** Publishes, counts and logs what happens to each call, under the trace of the request that began it. */
@Injectable()
export class CallJournal implements OnModuleInit {
  private readonly tracer = trace.getTracer('talkpath');
  private readonly traces = new Map<CallId, Context>();
  private held: { event: CallEvent; traced: Context }[] = [];
  private readonly grants: Counter;
  private readonly refusals: Counter;
  private readonly waits: Histogram;

  constructor(
    @Inject(OPTIONS) private readonly options: CallControlOptions,
    @Inject(ControllerHost) private readonly host: ControllerHost,
    @Inject(Leadership) private readonly leadership: Leadership,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    const { meter } = options.metrics;
    this.grants = meter.createCounter('talkpath_grants', { description: 'Calls granted' });
    this.refusals = meter.createCounter('talkpath_refusals', {
      description: 'Call requests that were not granted',
    });
    this.waits = meter.createHistogram('talkpath_queue_wait_seconds', {
      description: 'From request to grant, for every call',
      advice: { explicitBucketBoundaries: WAIT_BUCKETS_S },
    });
  }

  onModuleInit(): void {
    // A counter that first appears at 1 shows no increase.
    this.grants.add(0);
    for (const cause of Object.keys(REFUSALS)) this.refusals.add(0, { cause });
    this.leadership.polled.subscribe(() => this.release());
    this.host.effects.subscribe((effect) => {
      if (effect.type === 'call-event') this.note(effect.event);
      if (effect.type !== 'deposed') return;
      // What it decided after it had been replaced never reached the air.
      this.held = [];
      this.traces.clear();
    });
  }

  private note(event: CallEvent): void {
    const traced = this.traces.get(event.callId) ?? context.active();
    if (event.type === 'ended' || event.type === 'refused') this.traces.delete(event.callId);
    else this.traces.set(event.callId, traced);
    this.held.push({ event, traced });
    this.release();
  }

  private release(): void {
    if (this.leadership.inDoubt && this.held.length < MAX_HELD) return;
    for (const { event, traced } of this.held.splice(0)) {
      const { callId, type } = event;
      const span = this.tracer.startSpan(
        `call ${type}`,
        { attributes: { 'talkpath.call_id': callId } },
        traced,
      );
      const active = span.isRecording() ? trace.setSpan(traced, span) : traced;
      context.with(active, () => this.options.events.publish({ topic: 'calls', event }));
      span.end();
      this.logger[type.startsWith('talk') ? 'debug' : 'info'](event, `Call ${type}`);
      if (event.type === 'refused') this.refusals.add(1, { cause: event.refusal });
      if (event.type !== 'started') continue;
      this.grants.add(1);
      this.waits.record(event.waitedMs / 1000);
    }
  }
}
