import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { context } from '@opentelemetry/api';
import { LOGGER, type Logger, OPTIONS } from '@talkpath/platform';
import { ModemThread } from '../modem/modem-thread';
import type { FromModem, ModemStatus } from '../modem/protocol';
import type { GatewayServiceOptions } from '../options';
import { CallTracing } from './call-tracing';
import { RackLog } from './rack-log';

/** Publishes what passes on the air, the calls that the site sets up alone, and the site's condition. */
@Injectable()
export class SiteJournal implements OnModuleInit {
  private last: ModemStatus | undefined;

  constructor(
    @Inject(OPTIONS) private readonly options: GatewayServiceOptions,
    @Inject(ModemThread) private readonly modem: ModemThread,
    @Inject(CallTracing) private readonly tracing: CallTracing,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    const rack = new RackLog(this.logger);
    this.modem.effects.subscribe((effect) => {
      if (effect.type === 'rack') rack.note(effect);
      else if (effect.type === 'radio-warning') rack.warn(effect.text);
      else this.note(effect);
    });
  }

  private note(effect: FromModem): void {
    const { site, events } = this.options;
    if (effect.type === 'air') {
      context.with(this.tracing.contextOf(effect.record), () =>
        events.publish({ topic: 'air', site, ...effect.record }),
      );
    } else if (effect.type === 'call-event') {
      // The site's own zone runs on the frame clock, which drifts from the time of day that history is kept in.
      const event = { ...effect.event, atMs: effect.nowMs };
      context.with(this.tracing.contextOf(event), () => events.publish({ topic: 'calls', event }));
      this.logger[event.type.startsWith('talk') ? 'debug' : 'info'](event, `Local call ${event.type}`);
    } else if (effect.type === 'status' && effect.settled) this.noteStatus(effect, effect.nowMs);
  }

  private noteStatus(status: ModemStatus, nowMs: number): void {
    const { mode, revision } = status;
    const { site, events } = this.options;
    const { last } = this;
    this.last = status;
    if (mode !== (last?.mode ?? 'wide-area')) this.logger.warn({ mode }, 'The site changed mode');
    if (mode !== last?.mode || revision !== last.revision)
      events.publish({ topic: 'sites', site, atMs: Math.round(nowMs), mode, revision });
  }
}
