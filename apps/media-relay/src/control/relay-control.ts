import { type ServerDuplexStream, status } from '@grpc/grpc-js';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { GrpcServer, LOGGER, type Logger, ServedStream } from '@talkpath/platform';
import { convert, tryFromWire, wire, WireError } from '@talkpath/proto';
import { MediaSocket } from '../forwarding/media-socket';

type ControlStream = ServedStream<wire.ControlRequest, wire.ControlResponse>;

/** Serves `MediaRelayService`: lets the call-control with the highest epoch write the table. */
@Injectable()
export class RelayControl implements OnModuleInit {
  private leader: { stream: ControlStream; epoch: number } | undefined;

  constructor(
    @Inject(GrpcServer) private readonly server: GrpcServer,
    @Inject(MediaSocket) private readonly media: MediaSocket,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    this.server.addService<wire.MediaRelayServiceServer>(wire.MediaRelayServiceService, {
      control: (call) => this.accept(call),
    });
  }

  private accept(call: ServerDuplexStream<wire.ControlRequest, wire.ControlResponse>): void {
    const stream: ControlStream = new ServedStream(call, {
      onMessage: (message) => this.obey(stream, message),
      onClose: (reason) => {
        if (stream === this.leader?.stream) this.logger.info({ reason }, 'Forwarding on the last table');
      },
    });
  }

  private obey(stream: ControlStream, message: wire.ControlRequest): void {
    const order = tryFromWire(convert.relayOrder, message);
    if (order instanceof WireError) {
      if (!order.unrecognised) throw order;
    } else if (order.type === 'claim') this.claim(stream, order.epoch);
    else if (stream === this.leader?.stream) this.media.forwarder.apply(order, performance.now());
    else throw new Error('the first message must be a claim');
  }

  private claim(stream: ControlStream, epoch: number): void {
    const previous = this.leader;
    if (stream === previous?.stream) throw new Error('a stream has only one claim');
    if (previous && epoch < previous.epoch) return depose(stream, previous.epoch);
    if (previous && epoch > previous.epoch) depose(previous.stream, epoch);
    // The same leader has reconnected before we saw its old stream break.
    else previous?.stream.close(status.ABORTED, 'a newer stream has taken over');
    this.leader = { stream, epoch };
    this.logger.info({ epoch }, 'Obeying call control');
    stream.send(convert.relayAnswer.toWire({ udpPort: this.media.bound.port, takesManyRoutes: true }));
  }
}

function depose(stream: ControlStream, highestEpoch: number): void {
  stream.close(status.FAILED_PRECONDITION, `the relay obeys epoch ${highestEpoch}`);
}
