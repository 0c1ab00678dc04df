import { type handleUnaryCall, type ServerUnaryCall, type ServerWritableStream, status } from '@grpc/grpc-js';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { GrpcServer, LOGGER, type Logger, peerOf } from '@talkpath/platform';
import { asOctets, type Conversion, convert, wire, WireError } from '@talkpath/proto';
import { AlarmDesk } from '../radios/alarm-desk';
import { CallBackDesk } from '../radios/call-back-desk';
import { RadioOrders } from '../radios/radio-orders';
import { OrderError } from './order-error';
import { ZoneViews } from './zone-views';

/** The gRPC service that admin and dispatch watch the zone by, and give orders to. */
@Injectable()
export class ZoneEndpoint implements OnModuleInit {
  constructor(
    @Inject(GrpcServer) private readonly server: GrpcServer,
    @Inject(ZoneViews) private readonly views: ZoneViews,
    @Inject(RadioOrders) private readonly orders: RadioOrders,
    @Inject(AlarmDesk) private readonly alarms: AlarmDesk,
    @Inject(CallBackDesk) private readonly callBacks: CallBackDesk,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    const { orders, alarms, callBacks } = this;
    // A view comes encoded, once for all the watchers.
    const watchZone = { ...wire.ZoneServiceService.watchZone, responseSerialize: asOctets };
    this.server.addService(
      { ...wire.ZoneServiceService, watchZone },
      {
        watchZone: (call: ServerWritableStream<wire.WatchZoneRequest, Buffer>) => this.views.watch(call),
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
}
