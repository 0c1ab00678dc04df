import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { MobilityClient } from '@talkpath/mobility-client';
import { Gatherer, LOGGER, type Logger, OPTIONS } from '@talkpath/platform';
import type { MobilityRequest, UnitId, VisitorRecord } from '@talkpath/trunking';
import type { CallControlOptions } from '../options';
import { ControllerHost } from '../zone/controller-host';

const SHARE_TIMEOUT_MS = 3_000;
/** A gRPC call costs many times what a registration does, so in a storm one call carries many. */
const GATHER = { periodMs: 25, maxItems: 1_000 };

interface Question {
  requestId: number;
  request: MobilityRequest;
  epoch: number | undefined;
}

/** Keeps the controller's copy of the registers in step with mobility's, in both directions. */
@Injectable()
export class MobilityLink implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly client: MobilityClient;
  private watch: { close(): void } | undefined;
  private up = false;
  private readonly questions = new Gatherer<Question>(GATHER, (questions) => this.ask(questions));
  private readonly news = new Gatherer<VisitorRecord>(GATHER, (records) => this.report(records));

  constructor(
    @Inject(OPTIONS) options: CallControlOptions,
    @Inject(ControllerHost) private readonly host: ControllerHost,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    this.client = new MobilityClient(options.mobility);
  }

  onApplicationBootstrap(): void {
    this.host.effects.subscribe((effect) => {
      if (effect.type === 'ask-mobility')
        this.questions.add({ epoch: this.host.controller.epoch, ...effect });
      if (effect.type === 'visitors') for (const record of effect.records) this.news.add(record);
    });
    this.follow();
  }

  onModuleDestroy(): void {
    this.up = false;
    this.questions.close();
    this.news.close();
    this.client.close();
  }

  /** Resolves to whether mobility is now known to have what this copy holds of a radio. */
  async share(unit: UnitId): Promise<boolean> {
    const record = this.host.controller.registers.visitors.get(unit);
    if (!record) return false;
    return this.client.reportVisitors([record], SHARE_TIMEOUT_MS).then(
      () => true,
      () => false,
    );
  }

  private follow(): void {
    this.watch = this.client.watch({
      onUpdate: (update) => this.host.run((controller, nowMs) => controller.provision(update, nowMs)),
      onUp: () => {
        this.setUp(true);
        this.report([...this.host.controller.registers.visitors.values()]);
      },
      onDown: (error) => {
        if (this.up)
          this.logger.warn(
            { reason: error.message },
            'Lost mobility; deciding registrations from the last copy',
          );
        this.setUp(false);
      },
    });
  }

  private setUp(up: boolean): void {
    this.up = up;
    this.host.run((controller) => controller.setMobilityReachable(up));
  }

  private ask(questions: Question[]): void {
    // Mobility must decide on all that the zone knows.
    this.news.flush();
    void this.client
      .decideAll(questions.map(({ request }) => request))
      .catch(() => [])
      .then((decisions) =>
        this.host.run((controller, nowMs) => {
          for (const [at, { requestId, epoch }] of questions.entries())
            if (controller.epoch === epoch) controller.mobilityAnswer(requestId, decisions.at(at), nowMs);
        }),
      );
  }

  /** What mobility misses it is sent with everything else when the watch next comes up. */
  private report(records: VisitorRecord[]): void {
    if (!this.up || records.length === 0) return;
    this.client.reportVisitors(records).catch(() => {
      if (!this.up) return;
      this.setUp(false);
      this.watch?.close();
      this.follow();
    });
  }
}
