import { type handleUnaryCall, type ServerUnaryCall, type ServerWritableStream, status } from '@grpc/grpc-js';
import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { GrpcServer, LOGGER, type Logger, peerOf, ServedStream, steadyNowMs } from '@talkpath/platform';
import { asOctets, type Conversion, convert, encoded, wire, WireError } from '@talkpath/proto';
import type { CallEvent } from '@talkpath/trunking';
import { AlarmDesk } from '../radios/alarm-desk';
import { CallBackDesk } from '../radios/call-back-desk';
import { RadioOrders } from '../radios/radio-orders';
import { ControllerHost } from './controller-host';
import { OrderError } from './order-error';

/** Changes are gathered for this long, so that watchers cost the same however busy the zone is. */
const GATHER_MS = 100;
/** A view of many calls takes long to make and to read, so the next waits. One with an emergency does not. */
const REST = { callsPerMs: 3, mostMs: 500 };
const REFRESH_MS = 1_000;
const MAX_BACKLOG_VIEWS = 64;

type Watcher = ServedStream<wire.WatchZoneRequest, Buffer>;

/** Serves the live view of the zone, and takes operators' orders. */
@Injectable()
export class ZoneEndpoint implements OnModuleInit, OnModuleDestroy {
  private readonly watchers = new Set<Watcher>();
  private events: CallEvent[] = [];
  private dueAtMs = 0;
  private restUntilMs = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    @Inject(GrpcServer) private readonly server: GrpcServer,
    @Inject(ControllerHost) private readonly host: ControllerHost,
    @Inject(RadioOrders) private readonly orders: RadioOrders,
    @Inject(AlarmDesk) private readonly alarms: AlarmDesk,
    @Inject(CallBackDesk) private readonly callBacks: CallBackDesk,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    const { orders, alarms, callBacks } = this;
    // A view is encoded here, once for all the watchers.
    const watchZone = { ...wire.ZoneServiceService.watchZone, responseSerialize: asOctets };
    this.server.addService(
      { ...wire.ZoneServiceService, watchZone },
      {
        watchZone: (call: ServerWritableStream<wire.WatchZoneRequest, Buffer>) => this.watch(call),
        orderRadio: this.order(convert.radioOrder, convert.orderResult, (order) => orders.give(order)),
        listAlarms: this.serve(() => ({ alarms: convert.alarms.toWire(alarms.list()) })),
        acknowledgeAlarm: this.order(convert.acknowledgement, convert.acknowledged, (order) =>
          alarms.acknowledge(order),
        ),
        listCallBacks: this.serve(() => ({ callBacks: convert.callBacks.toWire(callBacks.list()) })),
        requestCallBack: this.order(convert.callBackRequest, convert.callBackResult, (order) =>
          callBacks.request(order),
        ),
        cancelCallBack: this.order(convert.callBackCancellation, convert.callBackResult, (order) =>
          callBacks.cancel(order),
        ),
      },
    );
    this.host.effects.subscribe((effect) => {
      const heartbeat =
        (effect.type === 'send' && effect.message.type === 'lead') ||
        (effect.type === 'send-peer' && !effect.message.body);
      if (!heartbeat) this.dueAtMs = 0;
      if (effect.type === 'visitors' && effect.records.some(({ notes }) => notes?.alarm))
        this.restUntilMs = 0;
      if (effect.type !== 'call-event') return;
      this.events.push(effect.event);
      if (effect.event.emergency) this.restUntilMs = 0;
    });
    this.timer = setInterval(() => this.publish(), GATHER_MS);
  }

  onModuleDestroy(): void {
    clearInterval(this.timer);
  }

  private watch(call: ServerWritableStream<wire.WatchZoneRequest, Buffer>): void {
    const watcher: Watcher = new ServedStream(call, {
      onClose: () => this.watchers.delete(watcher),
      maxBacklogMessages: MAX_BACKLOG_VIEWS,
    });
    this.watchers.add(watcher);
    this.dueAtMs = 0;
  }

  /** A method that changes something. */
  private order<Order, Request, Result, Response>(
    request: Conversion<Order, Request>,
    response: Conversion<Result, Response>,
    give: (order: Order) => Promise<Result>,
  ): handleUnaryCall<Request, Response> {
    return this.serve(async (call) => {
      const peer = peerOf(call);
      if (peer && peer.role !== 'admin' && peer.role !== 'dispatch')
        throw new OrderError(status.PERMISSION_DENIED, 'an order takes the admin role');
      return response.toWire(await give(request.fromWire(call.request)));
    });
  }

  private serve<Request, Response>(
    respond: (call: ServerUnaryCall<Request, Response>) => Response | Promise<Response>,
  ): handleUnaryCall<Request, Response> {
    return (call, answer) =>
      void Promise.resolve(call)
        .then(respond)
        .then(
          (response) => answer(null, response),
          (err: unknown) => {
            if (err instanceof OrderError) return answer(err);
            if (err instanceof WireError)
              return answer({ code: status.INVALID_ARGUMENT, details: err.message });
            this.logger.error({ err, method: call.getPath() }, "An operator's request failed");
            answer({ code: status.INTERNAL, details: 'the request failed; see the log of call control' });
          },
        );
  }

  private publish(): void {
    const nowMs = steadyNowMs();
    if (nowMs < this.dueAtMs || nowMs < this.restUntilMs) return;
    this.dueAtMs = nowMs + REFRESH_MS;
    const events = this.events;
    this.events = [];
    if (this.watchers.size === 0) return;
    const { zone, zones: peers } = this.host.controller;
    const led = this.host.controller.status();
    const health = [...this.host.controller.health(nowMs)].map(([site, state]) => ({ site, ...state }));
    const view = led && convert.zoneView.toWire({ status: led, events, nowMs, health, zone, peers });
    const octets = view && encoded(wire.WatchZoneResponse, view);
    this.restUntilMs = nowMs + Math.min(REST.mostMs, (led?.calls.length ?? 0) / REST.callsPerMs);
    for (const watcher of this.watchers) {
      if (octets) watcher.send(octets);
      else watcher.close(status.UNAVAILABLE, 'this call-control does not lead the zone');
    }
  }
}
