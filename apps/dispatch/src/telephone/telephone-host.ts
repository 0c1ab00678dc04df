import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import type { Counter } from '@opentelemetry/api';
import { LOGGER, type Logger, OPTIONS, steadyNowMs, TokenBucket } from '@talkpath/platform';
import type { SipListener, SipTrunk } from '@talkpath/sip';
import { TRUNK_SITE } from '@talkpath/trunking';
import { FRAME_MS } from '@talkpath/vocoder';
import { ZoneClient, type ZoneInput } from '@talkpath/zone-client';
import { Subject } from 'rxjs';
import type { DispatchOptions } from '../options';
import { type Cause, wordsFor } from './causes';
import type { Connection, Order } from './connection';
import { Exchange } from './exchange';
import { DEFAULT_LINES } from './options';

/** After a longer stall, the sound that was missed is skipped. */
const MAX_CATCH_UP_MS = 500;

/** Runs the telephone trunk, if there is a PBX: on the clock, its sockets, and its own links to the zone. */
@Injectable()
export class TelephoneHost implements OnApplicationBootstrap, OnModuleDestroy {
  readonly changes = new Subject<Connection>();
  exchange: Exchange | undefined;
  private pbx: SipTrunk | undefined;
  private zone: ZoneClient | undefined;
  private timer: NodeJS.Timeout | undefined;
  private readonly counters: Record<'calls' | 'dropped' | 'concealed', Counter>;
  private readonly warnings = new TokenBucket({ perSecond: 1 / 60, burst: 5 });

  constructor(
    @Inject(OPTIONS) private readonly options: DispatchOptions,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    const { metrics } = options;
    const counter = (name: string, description: string) =>
      metrics.meter.createCounter(`talkpath_telephone_${name}`, { description });
    const gauge = (name: string, description: string, read: (exchange: Exchange) => number) =>
      metrics.gauge(`talkpath_telephone_${name}`, description, () =>
        this.exchange ? [[read(this.exchange)]] : [],
      );
    this.counters = {
      calls: counter('calls', 'Telephone calls that have ended, whether or not they were connected'),
      dropped: counter('dropped_packets', 'Datagrams that were not from the PBX, or were not SIP'),
      concealed: counter(
        'concealed_frames',
        'Frames of 20 ms from the PBX that were lost, counted as each call ends',
      ),
    };
    gauge('in_service', 'Whether the trunk is linked to its zone.', ({ trunk }) =>
      Number(trunk.network !== undefined && trunk.uplink.settled),
    );
    gauge('pbx_up', 'Whether the PBX answers, or has registered the trunk.', () => Number(!this.pbx?.fault));
    gauge('free_lines', 'Telephone lines that no call has.', ({ freeLines }) => freeLines);
    gauge('queued', 'Calls that wait for a telephone line.', ({ queued }) => queued.length);
  }

  async onApplicationBootstrap(): Promise<void> {
    const { options, logger } = this;
    if (!options.pbx) return;
    // Two would take the zone's one trunk from each other without end.
    if ((options.number ?? 1) !== 1)
      return logger.warn('Only the first dispatch service of a zone uses the PBX');
    const { lines = DEFAULT_LINES } = options.pbx;
    const { SipTrunk } = await import('@talkpath/sip');
    const pbx = (this.pbx = await SipTrunk.open({ ...options.pbx, lines }, this.listener()));
    const zone = (this.zone = new ZoneClient({ ...options, site: TRUNK_SITE }, logger, (input) =>
      this.receive(input),
    ));
    const exchange = (this.exchange = new Exchange({
      ...{ lines, pbx, vocoders: options.vocoder, nowMs: steadyNowMs },
      emit: (effect) => effect.type === 'send' && zone.send(effect.link, effect.message),
      sendMedia: (frame) => zone.sendMedia(frame),
      changed: (connection) => this.changed(connection),
      refused: (kind, number, cause) =>
        this.count({ kind, number }, { cause, words: wordsFor(cause), connected: false }),
    }));
    zone.connect();
    pbx.watch();
    this.keepTime(exchange, steadyNowMs());
    logger.info({ listen: pbx.address, pbx: options.pbx.address, lines }, 'The telephone trunk is listening');
  }

  async onModuleDestroy(): Promise<void> {
    clearTimeout(this.timer);
    this.exchange = void this.exchange?.close();
    await this.pbx?.close();
    this.zone?.close();
  }

  /** Counts frames from the start, since an interval would drift from the PBX's clock. */
  private keepTime(exchange: Exchange, dueAtMs: number): void {
    const nowMs = steadyNowMs();
    exchange.trunk.uplink.tick(nowMs);
    for (dueAtMs = Math.max(dueAtMs, nowMs - MAX_CATCH_UP_MS); dueAtMs <= nowMs; dueAtMs += FRAME_MS)
      exchange.tick(dueAtMs);
    this.timer = setTimeout(() => this.keepTime(exchange, dueAtMs), dueAtMs - nowMs);
  }

  private receive(input: ZoneInput): void {
    if (!this.exchange) return;
    const { uplink } = this.exchange.trunk;
    if (input.type === 'message') uplink.message(input.link, input.message, steadyNowMs());
    else if (input.type === 'relayed') this.exchange.relayed(input.frame);
    else if (input.type === 'link-up') uplink.linkUp(input.link, steadyNowMs());
    else uplink.linkDown(input.link, steadyNowMs());
  }

  private listener(): SipListener {
    const { logger } = this;
    return {
      offered: (call, numbers) =>
        this.exchange ? this.exchange.fromTelephone(call, numbers) : call.hangUp(503),
      changed: () => {
        const fault = this.pbx?.fault;
        if (fault) logger.warn({ fault }, 'The PBX is out of reach');
        else logger.info('The PBX answers');
      },
      dropped: (reason, from) => {
        this.counters.dropped.add(1, { reason });
        if (this.warnings.take(steadyNowMs()))
          logger.warn({ reason, from }, 'The telephone trunk dropped a datagram');
      },
      failed: (err) => logger.error({ err }, 'A SIP message could not be dealt with'),
    };
  }

  private changed(connection: Connection): void {
    const { state, order, ending, concealedFrames } = connection;
    this.changes.next(connection);
    if (state !== 'ended' || !ending) return;
    this.counters.concealed.add(concealedFrames);
    this.count(order, ending);
  }

  private count(
    { kind, number }: Pick<Order, 'kind' | 'number'>,
    { cause, words, connected }: { cause: Cause; words: string; connected: boolean },
  ): void {
    this.counters.calls.add(1, { kind, cause, connected });
    this.logger.info({ kind, number, connected, why: words }, 'A telephone call ended');
  }
}
