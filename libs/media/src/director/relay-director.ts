import { status } from '@grpc/grpc-js';
import {
  createClient,
  formatAddress,
  Gatherer,
  keepOpen,
  type KeptStream,
  type Logger,
  parseAddress,
} from '@talkpath/platform';
import { convert, type RelayChange, type RelayRoute, wire } from '@talkpath/proto';
import type { CallId } from '@talkpath/trunking';

/** A client's stream carries one message for each turn of the event loop, so a busy zone's routes go in lists. */
const GATHER = { periodMs: 20, maxItems: 1_000 };

export interface RelayDirectorOptions {
  /** gRPC addresses, as `host:port`. */
  relays: string[];
  epoch: number;
  /** Leaves each relay on the previous leader's table until `release`, while this leader learns the calls. */
  held?: boolean;
  onUdpAddresses?: (addresses: string[]) => void;
  /** A relay obeys a later epoch, so the director has closed itself. */
  onDeposed?: () => void;
  logger?: Logger;
}

interface Relay {
  client: wire.MediaRelayServiceClient;
  stream: KeptStream<wire.ControlRequest>;
  udpAddress?: string;
  takesManyRoutes?: boolean;
}

/** Throws at the caller's mistake, which would otherwise spoil every later snapshot. */
function checked(change: RelayChange): wire.ControlRequest {
  const message = convert.relayOrder.toWire(change);
  convert.relayOrder.fromWire(message);
  return message;
}

/** Keeps every relay's table equal to its own. */
export class RelayDirector {
  private readonly keys = new Map<number, Uint8Array>();
  private readonly routes = new Map<CallId, number[]>();
  private readonly relays: Relay[];
  private held: boolean;
  private readonly unsent = new Gatherer<RelayRoute>(GATHER, (routes) => this.sendRoutes(routes));

  constructor(private readonly options: RelayDirectorOptions) {
    this.held = options.held ?? false;
    // Checked first, so that a bad address leaves no stream open.
    for (const address of options.relays) parseAddress(address);
    this.relays = [...new Set(options.relays)].map((address) => this.connect(address));
  }

  /** A relay stays listed while its stream is down, because it goes on forwarding. */
  get udpAddresses(): string[] {
    return this.relays.flatMap(({ udpAddress }) => udpAddress ?? []);
  }

  setEnd(id: number, key: Uint8Array): void {
    this.tell({ type: 'set-end', id, key });
    this.keys.set(id, key);
  }

  removeEnd(id: number): void {
    this.tell({ type: 'remove-end', id });
    this.keys.delete(id);
  }

  /** No ends: the call is over. */
  setRoute(callId: CallId, ends: number[]): void {
    const route = { callId, ends: [...ends] };
    checked({ type: 'set-route', ...route });
    if (ends.length > 0) this.routes.set(callId, route.ends);
    else this.routes.delete(callId);
    if (!this.held) this.unsent.add(route);
  }

  /** Ends `held`: the table is now complete. */
  release(): void {
    if (!this.held) return;
    this.held = false;
    this.tell(this.snapshot());
  }

  close(): void {
    this.unsent.close();
    for (const { stream, client } of this.relays) {
      stream.close();
      client.close();
    }
  }

  private connect(address: string): Relay {
    const { epoch, logger, onDeposed, onUdpAddresses } = this.options;
    const client = createClient(wire.MediaRelayServiceClient, address);
    const stream = keepOpen<wire.ControlRequest, wire.ControlResponse>({
      open: () => client.control(),
      onUp: () => {
        stream.send(convert.relayOrder.toWire({ type: 'claim', epoch }));
        if (!this.held) stream.send(convert.relayOrder.toWire(this.snapshot()));
      },
      onMessage: (message) => {
        const { udpPort, takesManyRoutes } = convert.relayAnswer.fromWire(message);
        relay.takesManyRoutes = takesManyRoutes;
        const udpAddress = formatAddress({ ...parseAddress(address), port: udpPort });
        logger?.debug({ relay: address, udpAddress }, 'Directing a relay');
        if (udpAddress === relay.udpAddress) return;
        relay.udpAddress = udpAddress;
        onUdpAddresses?.(this.udpAddresses);
      },
      onDown: (error) => {
        relay.takesManyRoutes = false;
        logger?.warn({ relay: address, reason: error.message }, 'Lost control of a relay');
        if (!('code' in error) || error.code !== status.FAILED_PRECONDITION) return;
        // Were it to go on trying, it could seize a relay that has restarted and forgotten the later epoch.
        this.close();
        onDeposed?.();
      },
    });
    const relay: Relay = { client, stream };
    return relay;
  }

  private tell(change: RelayChange): void {
    const message = checked(change);
    if (!this.held) for (const { stream } of this.relays) stream.send(message);
  }

  private sendRoutes(routes: RelayRoute[]): void {
    for (const { stream, takesManyRoutes } of this.relays)
      if (takesManyRoutes && routes.length > 1)
        stream.send(convert.relayOrder.toWire({ type: 'set-routes', routes }));
      else
        for (const route of routes) stream.send(convert.relayOrder.toWire({ type: 'set-route', ...route }));
  }

  private snapshot(): RelayChange {
    return {
      type: 'snapshot',
      ends: [...this.keys].map(([id, key]) => ({ id, key })),
      routes: [...this.routes].map(([callId, ends]) => ({ callId, ends })),
    };
  }
}
