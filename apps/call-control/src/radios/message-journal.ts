import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { LOGGER, type Logger, OPTIONS, steadyNowMs } from '@talkpath/platform';
import { isUrgent, NETWORK_UNIT } from '@talkpath/trunking';
import type { CallControlOptions } from '../options';
import { ControllerHost } from '../zone/controller-host';

/** Publishes, counts and logs what radios say to the network itself. */
@Injectable()
export class MessageJournal implements OnModuleInit {
  constructor(
    @Inject(OPTIONS) private readonly options: CallControlOptions,
    @Inject(ControllerHost) private readonly host: ControllerHost,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    const { events, metrics } = this.options;
    const received = metrics.meter.createCounter('talkpath_messages_received', {
      description: 'Statuses and short data that radios sent to the network itself',
    });
    // A counter that first appears at 1 shows no increase.
    for (const kind of ['status', 'short-data'])
      for (const emergency of [true, false]) received.add(0, { kind, emergency });

    this.host.effects.subscribe((effect) => {
      if (effect.type === 'received') {
        const { kind, from: unit, value } = effect.delivery;
        const emergency = isUrgent(effect.delivery);
        received.add(1, { kind, emergency });
        this.logger[emergency ? 'warn' : 'info']({ unit, kind, value, emergency }, 'A radio sent a message');
      } else if (effect.type === 'replied' && effect.reply.from !== NETWORK_UNIT) {
        const { kind, from: unit, outcome, value } = effect.reply;
        this.logger.info({ unit, kind, outcome, value }, 'A radio replied');
      } else return;
      events.publish({ topic: 'messages', message: { ...effect, atMs: steadyNowMs() } });
    });
  }
}
