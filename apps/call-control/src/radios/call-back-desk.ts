import { status } from '@grpc/grpc-js';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { LOGGER, type Logger, OPTIONS, steadyNowMs } from '@talkpath/platform';
import type { CallBackOrder, CallBackResult, CallBackStatus } from '@talkpath/proto';
import { CALL_BACK_STEPS, type Refusal } from '@talkpath/trunking';
import { filter, map } from 'rxjs';
import type { CallControlOptions } from '../options';
import { MobilityLink } from '../peers/mobility-link';
import { ControllerHost } from '../zone/controller-host';
import { ledZone, OrderError } from '../zone/order-error';

const ACTIONS = { 'call-back': 'call-back-requested', 'cancel-call-back': 'call-back-cancelled' } as const;

/** Takes operators' call-backs, and publishes each step of every call-back, whoever asked for it. */
@Injectable()
export class CallBackDesk implements OnModuleInit {
  constructor(
    @Inject(OPTIONS) private readonly options: CallControlOptions,
    @Inject(ControllerHost) private readonly host: ControllerHost,
    @Inject(MobilityLink) private readonly mobility: MobilityLink,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    const { events, metrics } = this.options;
    const description = 'Steps in the lives of call-backs';
    const counter = metrics.meter.createCounter('talkpath_call_back_steps', { description });
    // A counter that first appears at 1 shows no increase.
    for (const step of CALL_BACK_STEPS) counter.add(0, { step });
    this.steps.subscribe((event) => {
      counter.add(1, { step: event.step });
      events.publish({ topic: 'call-backs', atMs: steadyNowMs(), ...event });
      this.logger.info(event, `Call-back ${event.step}`);
    });
  }

  list(): CallBackStatus[] {
    return ledZone(this.host.controller).callBacks;
  }

  request(order: CallBackOrder): Promise<CallBackResult> {
    if (!ledZone(this.host.controller).network.system.callBack)
      throw new OrderError(status.FAILED_PRECONDITION, 'the plan has call-back turned off');
    return this.give('call-back', order);
  }

  cancel(order: CallBackOrder): Promise<CallBackResult> {
    ledZone(this.host.controller);
    return this.give('cancel-call-back', order);
  }

  private async give(type: keyof typeof ACTIONS, order: CallBackOrder): Promise<CallBackResult> {
    const { unit, callee, group } = order;
    const target = callee === undefined && group === undefined ? undefined : { callee, group };
    let refusal: Refusal | undefined;
    const listening = this.steps.subscribe((event) => (refusal ??= event.refusal));
    this.host.run((controller, nowMs) => controller.order({ type, unit, target }, nowMs));
    listening.unsubscribe();
    if (refusal) return { refusal };
    const action = { type: ACTIONS[type], ...order, atMs: steadyNowMs(), revision: 0 };
    this.options.events.publish({ topic: 'operator', action });
    return { unshared: !(await this.mobility.share(unit)) };
  }

  private get steps() {
    return this.host.effects.pipe(
      filter((effect) => effect.type === 'call-back'),
      map(({ event }) => event),
    );
  }
}
