import { type ServerDuplexStream, status } from '@grpc/grpc-js';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import type { Counter } from '@opentelemetry/api';
import { GrpcServer, OPTIONS, ServedStream } from '@talkpath/platform';
import { convert, type JoinRequest, PEER_VERSIONS, tryFromWire, wire, WireError } from '@talkpath/proto';
import { zonesOf } from '@talkpath/system-plan';
import type { ZoneId } from '@talkpath/trunking';
import type { CallControlOptions } from '../options';
import { RelayControl } from '../peers/relay-control';
import { LinkThrottle, PEER_RATE, REPORT_COST } from '../sites/link-throttle';
import { ControllerHost } from '../zone/controller-host';
import { systemNameOf } from './system-name';

type Link = ServedStream<wire.JoinRequest, wire.JoinResponse>;

/** Listens to the call-controls of the other zones. */
@Injectable()
export class PeerLinkEndpoint implements OnModuleInit {
  private readonly limited: Counter;

  constructor(
    @Inject(OPTIONS) { metrics }: CallControlOptions,
    @Inject(GrpcServer) private readonly server: GrpcServer,
    @Inject(ControllerHost) private readonly host: ControllerHost,
    @Inject(RelayControl) private readonly relays: RelayControl,
  ) {
    const description = 'Times that another zone was held back for sending too fast';
    this.limited = metrics.meter.createCounter('talkpath_peer_rate_limited', { description });
    this.limited.add(0);
  }

  onModuleInit(): void {
    this.server.addService<wire.PeerLinkServiceServer>(wire.PeerLinkServiceService, {
      join: (call) => this.accept(call),
    });
  }

  private accept(call: ServerDuplexStream<wire.JoinRequest, wire.JoinResponse>): void {
    let zone: ZoneId | undefined;
    const throttle = new LinkThrottle(call, () => this.limited.add(1), PEER_RATE);
    const link: Link = new ServedStream<wire.JoinRequest, wire.JoinResponse>(call, {
      onMessage: (received) => {
        const request = read(received);
        const costly =
          request?.type === 'message' ? request.message.body?.type === 'report' : request?.type === 'media';
        throttle.charge(costly ? REPORT_COST : 1);
        if (!request) return;
        if (request.type === 'hello' && zone === undefined) zone = this.greet(link, request);
        else if (request.type === 'hello' || zone === undefined)
          throw new Error('A link opens with one hello');
        else if (zone === this.host.controller.zone) throw new Error('A zone has no link to itself');
        else if (request.type === 'media') this.relays.setMediaOf(zone, request);
        else if (request.message.zone !== zone) throw new Error(`This is the link of zone ${zone}`);
        else this.host.run((controller, nowMs) => controller.peerMessage(request.message, nowMs));
      },
    });
  }

  private greet(
    link: Link,
    { zone, minVersion, maxVersion, system }: Extract<JoinRequest, { type: 'hello' }>,
  ): ZoneId | undefined {
    const version = Math.min(maxVersion, PEER_VERSIONS.max);
    if (version < Math.max(minVersion, PEER_VERSIONS.min)) {
      const ours = `${PEER_VERSIONS.min} to ${PEER_VERSIONS.max}`;
      return void link.close(
        status.FAILED_PRECONDITION,
        `the caller speaks link versions ${minVersion} to ${maxVersion}, and this zone ${ours}`,
      );
    }
    const { network, zone: own } = this.host.controller;
    if (!network) return void link.close(status.UNAVAILABLE, 'call control has no plan yet');
    if (system !== systemNameOf(network))
      return void link.close(
        status.FAILED_PRECONDITION,
        `this is system ${systemNameOf(network)}, not ${system}`,
      );
    if (!zonesOf(network).includes(zone))
      return void link.close(status.NOT_FOUND, `the system has no zone ${zone}`);
    link.send(convert.joinResponse.toWire({ zone: own, version }));
    return zone;
  }
}

/** What only a later version understands is passed over, but keeps its place in the sequence. */
function read(received: wire.JoinRequest): JoinRequest | undefined {
  const request = tryFromWire(convert.joinRequest, received);
  if (!(request instanceof WireError)) return request;
  if (!request.unrecognised) throw request;
  if (received.kind?.$case !== 'message') return undefined;
  return {
    type: 'message',
    message: convert.peerMessage.fromWire({ ...received.kind.value, body: undefined }),
  };
}
