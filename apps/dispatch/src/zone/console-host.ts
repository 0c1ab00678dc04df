import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import {
  type ConsoleEffect,
  type ConsoleMessage,
  ConsoleSite,
  type Ringing,
  type Speech,
} from '@talkpath/console-site';
import { LOGGER, type Logger, OPTIONS, steadyNowMs } from '@talkpath/platform';
import { consoleSite } from '@talkpath/trunking';
import { ZoneClient, type ZoneInput } from '@talkpath/zone-client';
import { Subject } from 'rxjs';
import type { DispatchOptions } from '../options';

const TICK_MS = 20;

/** Runs the console site on the clock and on its links to the zone. */
@Injectable()
export class ConsoleHost implements OnApplicationBootstrap, OnModuleDestroy {
  readonly site: ConsoleSite;
  readonly speech = new Subject<Speech>();
  readonly messages = new Subject<ConsoleMessage>();
  readonly ringing = new Subject<Ringing>();
  private readonly zone: ZoneClient;
  private timer: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(@Inject(OPTIONS) options: DispatchOptions, @Inject(LOGGER) logger: Logger) {
    const { zone = 1, number = 1, metrics } = options;
    const site = consoleSite(zone, number);
    this.site = new ConsoleSite(site, (effect) => this.carryOut(effect), steadyNowMs);
    this.zone = new ZoneClient({ ...options, site }, logger, (input) => this.receive(input));
    metrics.gauge('talkpath_dispatch_in_service', 'Whether dispatch is linked to its zone.', () => [
      [Number(this.linked)],
    ]);
  }

  get linked(): boolean {
    return this.site.inService && this.site.uplink.settled;
  }

  onApplicationBootstrap(): void {
    this.zone.connect();
    this.timer = setInterval(() => this.site.tick(), TICK_MS);
  }

  onModuleDestroy(): void {
    this.closed = true;
    clearInterval(this.timer);
    this.zone.close();
  }

  private receive(input: ZoneInput): void {
    const { uplink } = this.site;
    if (input.type === 'message') uplink.message(input.link, input.message, steadyNowMs());
    else if (input.type === 'relayed') this.site.relayed(input.frame);
    else if (input.type === 'link-up') uplink.linkUp(input.link, steadyNowMs());
    else uplink.linkDown(input.link, steadyNowMs());
  }

  private carryOut(effect: ConsoleEffect): void {
    if (this.closed) return;
    switch (effect.type) {
      case 'send':
        return this.zone.send(effect.link, effect.message);
      case 'media':
        return this.zone.sendMedia(effect.frame);
      case 'speech':
        return this.speech.next(effect.speech);
      case 'message':
        return this.messages.next(effect.delivery);
      case 'ringing':
        return this.ringing.next(effect.call);
    }
  }
}
