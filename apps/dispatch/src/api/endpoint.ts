import { createHash } from 'node:crypto';
import {
  type handleUnaryCall,
  Metadata,
  type ServerDuplexStream,
  type ServerWritableStream,
  status,
} from '@grpc/grpc-js';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import type { Counter } from '@opentelemetry/api';
import type { Principal } from '@talkpath/access';
import { GrpcServer, LOGGER, type Logger, OPTIONS } from '@talkpath/platform';
import { api } from '@talkpath/proto';
import { CallDesk } from '../desks/call-desk';
import { DirectoryDesk } from '../desks/directory-desk';
import { GroupDesk } from '../desks/group-desk';
import { RadioDesk } from '../desks/radio-desk';
import type { DispatchOptions } from '../options';
import { PhoneDesk } from '../telephone/phone-desk';
import { Listeners } from '../voice/listeners';
import { Talkers } from '../voice/talkers';
import { Watchers } from '../watch/watchers';
import { Admission } from './admission';
import { ApiError } from './api-error';
import { ClientStream } from './client-stream';
import { Idempotency } from './idempotency';
import type { Method } from './rights';

type Service = typeof api.DispatchServiceService;
type RequestOf<M extends Method> = ReturnType<Service[M]['requestDeserialize']>;
type ResponseOf<M extends Method> = ReturnType<Service[M]['responseDeserialize']>;
type Desk<M extends Method> = Record<
  M,
  (request: RequestOf<M>, principal: Principal) => ResponseOf<M> | Promise<ResponseOf<M>>
>;
type StreamCall<Request, Response> =
  ServerWritableStream<Request, Response> | ServerDuplexStream<Request, Response>;

/** Serves the API. Every method comes through `unary` or `stream`, and so through admission. */
@Injectable()
export class Endpoint implements OnModuleInit {
  private readonly idempotency = new Idempotency();
  private readonly requests: Counter;

  constructor(
    @Inject(OPTIONS) { metrics }: DispatchOptions,
    @Inject(GrpcServer) private readonly server: GrpcServer,
    @Inject(Admission) private readonly admission: Admission,
    @Inject(DirectoryDesk) private readonly directory: DirectoryDesk,
    @Inject(CallDesk) private readonly calls: CallDesk,
    @Inject(GroupDesk) private readonly groups: GroupDesk,
    @Inject(RadioDesk) private readonly radios: RadioDesk,
    @Inject(PhoneDesk) private readonly phones: PhoneDesk,
    @Inject(Watchers) private readonly watchers: Watchers,
    @Inject(Listeners) private readonly listeners: Listeners,
    @Inject(Talkers) private readonly talkers: Talkers,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    const description = 'Calls to the dispatch API. A stream is counted as it opens';
    this.requests = metrics.meter.createCounter('talkpath_dispatch_requests', { description });
  }

  onModuleInit(): void {
    const { directory, calls, groups, phones, radios, watchers, listeners, talkers } = this;
    this.server.addService<api.DispatchServiceServer>(api.DispatchServiceService, {
      getSession: this.unary('getSession', directory),
      listGroups: this.unary('listGroups', directory),
      listRadios: this.unary('listRadios', directory),
      watch: (call) => this.stream('watch', call, (...opened) => watchers.open(call.request, ...opened)),
      listen: (call) => this.stream('listen', call, (...opened) => listeners.open(call.request, ...opened)),
      talk: (call) => this.stream('talk', call, (...opened) => talkers.open(call, ...opened)),
      answerCall: this.unary('answerCall', calls),
      endCall: this.unary('endCall', calls),
      acknowledgeEmergency: this.unary('acknowledgeEmergency', calls),
      clearEmergency: this.unary('clearEmergency', calls),
      createPatch: this.unary('createPatch', groups),
      deletePatch: this.unary('deletePatch', groups),
      setChannelMarker: this.unary('setChannelMarker', groups),
      createPhonePatch: this.unary('createPhonePatch', phones),
      deletePhonePatch: this.unary('deletePhonePatch', phones),
      sendStatus: this.unary('sendStatus', radios),
      sendCallAlert: this.unary('sendCallAlert', radios),
      sendText: this.unary('sendText', radios),
      sendData: this.unary('sendData', radios),
      checkRadio: this.unary('checkRadio', radios),
      stunRadio: this.unary('stunRadio', radios),
      reviveRadio: this.unary('reviveRadio', radios),
      killRadio: this.unary('killRadio', radios),
      monitorRadio: this.unary('monitorRadio', radios),
      listCallBacks: this.unary('listCallBacks', calls),
      requestCallBack: this.unary('requestCallBack', calls),
      cancelCallBack: this.unary('cancelCallBack', calls),
    });
  }

  private unary<M extends Method>(
    method: M,
    desk: NoInfer<Desk<M>>,
  ): handleUnaryCall<RequestOf<M>, ResponseOf<M>> {
    return (call, answer) => {
      const { request } = call;
      const serve = async () => {
        const { principal } = await this.admission.admit(method, call.metadata);
        // Its deadline may have passed while the token was being checked.
        if (call.cancelled) throw new ApiError(status.CANCELLED, 'the caller has gone');
        const act = async (): Promise<ResponseOf<M>> => desk[method](request, principal);
        const { idempotencyKey } = request as { idempotencyKey?: string };
        if (!idempotencyKey) return act();
        const fingerprint = createHash('sha256')
          .update(JSON.stringify([method, request]))
          .digest('base64');
        return this.idempotency.once(principal.name, idempotencyKey, fingerprint, act);
      };
      serve().then(
        (response) => {
          this.requests.add(1, { method, code: 'OK' });
          answer(null, response);
        },
        (error: unknown) => answer(this.failure(method, error)),
      );
    };
  }

  private stream<Request, Response>(
    method: Method,
    call: StreamCall<Request, Response>,
    open: (principal: Principal, stream: ClientStream<Response>) => void,
  ): void {
    const stream = new ClientStream<Response>(call);
    this.admission
      .admit(method, call.metadata)
      .then((grant) => {
        if (!stream.open) return;
        const revoked = 'the token was revoked or has expired, or its rights have changed';
        stream.onClose(this.admission.countStream(grant));
        stream.onClose(grant.onRevoked(() => stream.close(new ApiError(status.UNAUTHENTICATED, revoked))));
        open(grant.principal, stream);
        // The headers tell a client that it is admitted, even when there is nothing yet to send.
        call.sendMetadata(new Metadata());
        this.requests.add(1, { method, code: 'OK' });
      })
      .catch((error: unknown) => stream.close(this.failure(method, error)));
  }

  private failure(method: Method, err: unknown): ApiError {
    const error =
      err instanceof ApiError ? err : new ApiError(status.INTERNAL, 'it failed; see the log of dispatch');
    if (error !== err) this.logger.error({ err, method }, 'A request failed');
    this.requests.add(1, { method, code: status[error.code] });
    return error;
  }
}
