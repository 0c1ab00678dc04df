import {
  logVerbosity,
  Server,
  ServerCredentials,
  type ServiceDefinition,
  setLogVerbosity,
  type UntypedServiceImplementation,
} from '@grpc/grpc-js';
import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { ANY_LOOPBACK_PORT, formatAddress, listenError, parseAddress } from '../network/address';
import { accessTo } from '../security/access';
import { type Identity, processIdentity } from '../security/identity';
import { OPTIONS } from '../service/boot';
import { guard, type Handler } from './callers';
import { limitedTo, SERVER_OPTIONS } from './channel-options';
import { serverCredentials } from './credentials';
import { TlsListener } from './tls-listener';
import { writeAhead } from './write-ahead';

// grpc-js would repeat, as plain text among our JSON lines, errors that it also hands to us.
if (!process.env.GRPC_VERBOSITY) setLogVerbosity(logVerbosity.NONE);

export interface GrpcServerOptions {
  /** `host:port`; port 0 takes any that is free. The default is `127.0.0.1:0`. */
  listen?: string;
  /** In place of the process's own, where several services share a process. */
  identity?: Identity;
  /** In place of the usual limit on what is received. */
  maxMessageOctets?: number;
  /** In place of the usual time between pings. */
  keepaliveMs?: number;
  /** Under TLS, callers need no certificate: the handlers find out who they are. */
  anonymous?: boolean;
}

/** Providers add their services in `onModuleInit`; the server listens once they all have. */
@Injectable()
export class GrpcServer implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly server: Server;
  private readonly identity: Identity | undefined;
  private listener: TlsListener | undefined;
  private bound: string | undefined;

  constructor(@Inject(OPTIONS) private readonly options: GrpcServerOptions) {
    this.server = new Server({
      ...limitedTo(options.maxMessageOctets, SERVER_OPTIONS),
      ...(options.keepaliveMs && { 'grpc.keepalive_time_ms': options.keepaliveMs }),
      interceptors: [writeAhead],
    });
    this.identity = options.identity ?? processIdentity();
  }

  get listening(): boolean {
    return this.bound !== undefined;
  }

  /** With the port that was really bound. */
  get address(): string {
    if (this.bound === undefined) throw new Error('The gRPC server is not listening');
    return this.bound;
  }

  addService<S extends UntypedServiceImplementation>(definition: ServiceDefinition, handlers: S): void {
    const { identity } = this;
    if (!identity || this.options.anonymous) return this.server.addService(definition, handlers);
    const access = accessTo(definition);
    const guarded = Object.keys(definition)
      .filter((method) => method in handlers)
      .map(
        (method) => [method, guard((handlers[method] as Handler).bind(handlers), access, identity)] as const,
      );
    this.server.addService(definition, Object.fromEntries(guarded));
  }

  async onApplicationBootstrap(): Promise<void> {
    const { listen = ANY_LOOPBACK_PORT } = this.options;
    const binding = this.identity ? this.bindSecure(listen, this.identity) : this.bindPlain(listen);
    const port = await binding.catch((error: Error) => {
      throw listenError(listen, error);
    });
    this.bound = formatAddress({ ...parseAddress(listen), port });
  }

  /** Forced, because our streams never end by themselves and every client is built to reconnect. */
  onModuleDestroy(): void {
    this.bound = undefined;
    this.server.forceShutdown();
    this.listener?.close();
  }

  private bindPlain(listen: string): Promise<number> {
    const credentials = serverCredentials(listen);
    return new Promise((resolve, reject) =>
      this.server.bindAsync(listen, credentials, (error, port) => (error ? reject(error) : resolve(port))),
    );
  }

  private bindSecure(listen: string, identity: Identity): Promise<number> {
    // Insecure only in that the sockets reach grpc-js with TLS already done.
    const injector = this.server.createConnectionInjector(ServerCredentials.createInsecure());
    this.listener = new TlsListener(
      identity,
      (socket) => injector.injectConnection(socket),
      this.options.anonymous,
    );
    return this.listener.listen(parseAddress(listen));
  }
}
