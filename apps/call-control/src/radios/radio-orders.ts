import { status } from '@grpc/grpc-js';
import { Inject, Injectable } from '@nestjs/common';
import type { Counter } from '@opentelemetry/api';
import { LOGGER, type Logger, OPTIONS, steadyNowMs } from '@talkpath/platform';
import type { OrderResult, RadioOrder } from '@talkpath/proto';
import type { Network } from '@talkpath/system-plan';
import {
  type DeliveryKind,
  isRemoteOrder,
  refuseCallee,
  type Reply,
  serviceOf,
  type SiteId,
  type UnitId,
} from '@talkpath/trunking';
import { filter, firstValueFrom, map, takeUntil, timer } from 'rxjs';
import type { CallControlOptions } from '../options';
import { MobilityLink } from '../peers/mobility-link';
import { ControllerHost } from '../zone/controller-host';
import { ledZone, OrderError } from '../zone/order-error';

/** A plan may give a radio far longer to reply than anyone should be kept waiting. */
const MAX_WAIT_MS = 30_000;

/** Puts an operator's orders to the zone, and finds out what became of each. */
@Injectable()
export class RadioOrders {
  private readonly counter: Counter;

  constructor(
    @Inject(OPTIONS) private readonly options: CallControlOptions,
    @Inject(ControllerHost) private readonly host: ControllerHost,
    @Inject(MobilityLink) private readonly mobility: MobilityLink,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    const description = "Operators' orders to radios";
    this.counter = options.metrics.meter.createCounter('talkpath_radio_orders', { description });
  }

  async give(given: RadioOrder): Promise<OrderResult> {
    const { network } = ledZone(this.host.controller);
    const { unit, order } = given;
    if (order === 'authenticate' && !network.system.authentication)
      throw new OrderError(status.FAILED_PRECONDITION, 'the plan has authentication turned off');

    const summons = order === 'register' || order === 'authenticate';
    let result = summons ? this.summon(unit, order) : this.send(unit, order, given.status);
    if (result.outcome !== 'refused') {
      const action = { type: 'radio-ordered', ...given, atMs: steadyNowMs(), revision: 0 } as const;
      this.options.events.publish({ topic: 'operator', action });
    }
    if (!summons && result.outcome === 'passed-on') result = await this.awaitReply(unit, order, network);
    if (result.outcome === 'held') result.unshared = !(await this.mobility.share(unit));
    this.counter.add(1, { order, outcome: result.outcome });
    this.logger.info({ ...given, ...result }, 'An operator gave a radio an order');
    return result;
  }

  /** The radio's answer to these is a procedure of its own, so there is no reply to wait for. */
  private summon(unit: UnitId, type: 'register' | 'authenticate'): OrderResult {
    const { controller } = this.host;
    const linked = new Set(controller.status()?.sites.map(({ site }) => site));
    const reaches = (site: SiteId) =>
      linked.has(site) ||
      controller.zones.some(({ zone, reachable }) => reachable && zone === this.host.zoneOf(site));
    const terms = { services: [], emergency: false, anyway: true };
    const refusal = refuseCallee(controller.registers, unit, terms, reaches);
    if (refusal) return { outcome: 'refused', refusal };
    this.host.run((_, nowMs) => controller.order({ type, unit }, nowMs));
    return { outcome: 'passed-on' };
  }

  /** Returns the network's own answer, which the zone gives at once. */
  private send(unit: UnitId, kind: DeliveryKind, value: number | undefined): OrderResult {
    const replies: Reply[] = [];
    const listening = this.replies.subscribe((reply) => replies.push(reply));
    const delivery = { kind, unit, value, emergency: false, confirmed: true };
    this.host.run((controller, nowMs) => controller.order({ type: 'send', delivery }, nowMs));
    listening.unsubscribe();
    if (replies.length === 0) throw new OrderError(status.UNAVAILABLE, 'this call-control is stopping');
    return { outcome: replies[0].outcome, refusal: replies[0].refusal };
  }

  private async awaitReply(unit: UnitId, kind: DeliveryKind, { timers }: Network): Promise<OrderResult> {
    const allowedMs = timers.ackMs * (timers.pageRetries + 1);
    const reply = await firstValueFrom(
      this.replies.pipe(
        filter(({ from, kind: answered }) => from === unit && serviceOf(answered) === serviceOf(kind)),
        takeUntil(timer(Math.min(allowedMs, MAX_WAIT_MS))),
      ),
      { defaultValue: undefined },
    );
    if (reply)
      return { outcome: reply.outcome, status: reply.outcome === 'received' ? reply.value : undefined };
    if (isRemoteOrder(kind) && this.host.controller.registers.visitors.get(unit)?.pendingOrder === kind)
      return { outcome: 'held' };
    return allowedMs > MAX_WAIT_MS
      ? { outcome: 'passed-on' }
      : { outcome: 'refused', refusal: 'no-response' };
  }

  private get replies() {
    return this.host.effects.pipe(
      filter((effect) => effect.type === 'replied'),
      map(({ reply }) => reply),
    );
  }
}
