import { type sendUnaryData, type ServerWritableStream, status } from '@grpc/grpc-js';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { GrpcServer, LOGGER, type Logger, ServedStream } from '@talkpath/platform';
import { convert, lastHeard, tryFromWire, wire, WireError } from '@talkpath/proto';
import type { MobilityRequest } from '@talkpath/trunking';
import { LastHeardKeeper } from '../last-heard/last-heard-keeper';
import { RegisterKeeper } from './register-keeper';

const MAX_ASKED_RADIOS = 1_000;
const TOO_MANY = new WireError(`at most ${MAX_ASKED_RADIOS} radios at once`);

const invalid = ({ message }: WireError) => ({ code: status.INVALID_ARGUMENT, details: message });
/** Not a refusal: that would turn every radio away, where the caller can decide from its own copy. */
const NO_PLAN = { code: status.UNAVAILABLE, details: 'no system plan has been provisioned' };

/** Serves `MobilityService`. */
@Injectable()
export class MobilityEndpoint implements OnModuleInit {
  private readonly watchers = new Set<
    ServedStream<wire.WatchRegistersRequest, wire.WatchRegistersResponse>
  >();

  constructor(
    @Inject(GrpcServer) private readonly server: GrpcServer,
    @Inject(RegisterKeeper) private readonly keeper: RegisterKeeper,
    @Inject(LastHeardKeeper) private readonly heard: LastHeardKeeper,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    this.keeper.changes.subscribe((change) => {
      if (this.watchers.size === 0) return;
      const message = convert.provision.toWire(change);
      for (const watcher of this.watchers) watcher.send(message);
    });
    this.server.addService<wire.MobilityServiceServer>(wire.MobilityServiceService, {
      watchRegisters: (call) => this.watch(call),
      decide: (call, answer) => {
        const { request: first, more: rest } = call.request;
        if (rest.length > MAX_ASKED_RADIOS) return answer(invalid(TOO_MANY));
        const requests: MobilityRequest[] = [];
        for (const received of [first, ...rest]) {
          const request = tryFromWire(convert.mobilityRequest, received);
          if (request instanceof WireError) return answer(invalid(request));
          requests.push(request);
        }
        if (!this.keeper.loaded) return answer(NO_PLAN);
        const [decision, ...more] = this.keeper
          .decide(requests, Date.now())
          .map(convert.mobilityDecision.toWire);
        answer(null, { decision, more });
      },
      reportVisitors: (call, answer) => {
        const records = tryFromWire(convert.visitorRecords, call.request.visitors);
        if (records instanceof WireError) return answer(invalid(records));
        this.keeper.report(records);
        answer(null, {});
      },
      readLastHeard: (call, answer) => void this.readLastHeard(call.request.units, answer),
    });
  }

  private async readLastHeard(
    ids: number[],
    answer: sendUnaryData<wire.ReadLastHeardResponse>,
  ): Promise<void> {
    try {
      if (ids.length > MAX_ASKED_RADIOS) throw TOO_MANY;
      const radios = await this.heard.read(ids.map(convert.unit.fromWire));
      answer(null, { radios: radios.map(lastHeard.toWire) });
    } catch (err) {
      if (err instanceof WireError) return answer(invalid(err));
      this.logger.warn({ err }, 'Cannot read last-heard');
      answer({ code: status.UNAVAILABLE, details: 'the database cannot be read' });
    }
  }

  private watch(call: ServerWritableStream<wire.WatchRegistersRequest, wire.WatchRegistersResponse>): void {
    // Held open, the stream would keep its reader from a replica that has a plan.
    if (!this.keeper.loaded) return void call.emit('error', NO_PLAN);
    const watcher = new ServedStream<wire.WatchRegistersRequest, wire.WatchRegistersResponse>(call, {
      onClose: (reason) => {
        this.watchers.delete(watcher);
        this.logger.debug({ reason }, 'A watch of the registers ended');
      },
    });
    this.watchers.add(watcher);
    watcher.send(convert.provision.toWire(this.keeper.snapshot()));
  }
}
