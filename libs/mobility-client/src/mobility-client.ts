import { type CallOptions, Metadata, type ServiceError, status } from '@grpc/grpc-js';
import { keepOpen } from '@talkpath/platform';
import { convert, type LastHeard, lastHeard, type Provision, wire } from '@talkpath/proto';
import {
  MOBILITY_ANSWER_MS,
  type MobilityDecision,
  type MobilityRequest,
  type UnitId,
  type VisitorRecord,
} from '@talkpath/trunking';
import { Replicas } from './replicas';

/** Long enough for a report of every radio. */
const BULK_TIMEOUT_MS = 5_000;

export interface RegisterWatcher {
  /** The first update of each stream is the whole of the registers. */
  onUpdate: (update: Provision) => void;
  /** Follows that first update. Mobility may have restarted, so this is the time to report visitors. */
  onUp?: () => void;
  onDown?: (error: Error) => void;
}

export class MobilityClient {
  private readonly replicas: Replicas;
  private closed = false;
  private readonly watches = new Set<{ close(): void }>();

  constructor(addresses: string | string[]) {
    this.replicas = new Replicas([addresses].flat());
  }

  /** Follows the registers until it or the client is closed, reconnecting as needed. */
  watch({ onUpdate, onUp, onDown }: RegisterWatcher): { close(): void } {
    let loaded = false;
    const stream = keepOpen<never, wire.WatchRegistersResponse>({
      open: () => {
        const client = this.replicas.current;
        return client.watchRegisters({}).on('error', ({ code }: ServiceError) => {
          if (code !== status.CANCELLED) this.replicas.failed(client);
        });
      },
      onMessage: (message) => {
        // A change that cannot be read must not be skipped: throwing brings a fresh snapshot.
        onUpdate(convert.provision.fromWire(message));
        if (loaded) return;
        loaded = true;
        onUp?.();
      },
      onDown: (error) => {
        loaded = false;
        onDown?.(error);
      },
    });
    this.watches.add(stream);
    return {
      close: () => {
        this.watches.delete(stream);
        stream.close();
      },
    };
  }

  /** Rejects if no replica answers in time. */
  async decide(request: MobilityRequest, timeoutMs = MOBILITY_ANSWER_MS): Promise<MobilityDecision> {
    return (await this.decideAll([request], timeoutMs))[0];
  }

  /** In order. An older mobility answers only the first. */
  async decideAll(requests: MobilityRequest[], timeoutMs = MOBILITY_ANSWER_MS): Promise<MobilityDecision[]> {
    const [request, ...more] = requests.map(convert.mobilityRequest.toWire);
    const sent = { request, more };
    const answer = await this.ask<wire.DecideResponse>(timeoutMs, (client, ...rest) =>
      client.decide(sent, ...rest),
    );
    return [answer.decision, ...answer.more].map(convert.mobilityDecision.fromWire);
  }

  async reportVisitors(records: VisitorRecord[], timeoutMs = BULK_TIMEOUT_MS): Promise<void> {
    const sent = { visitors: convert.visitorRecords.toWire(records) };
    await this.ask(timeoutMs, (client, ...rest) => client.reportVisitors(sent, ...rest));
  }

  /** For at most 1,000 radios. Those that have never been heard are left out. */
  async lastHeard(units: UnitId[], timeoutMs = BULK_TIMEOUT_MS): Promise<LastHeard[]> {
    const answer = await this.ask<wire.ReadLastHeardResponse>(timeoutMs, (client, ...rest) =>
      client.readLastHeard({ units }, ...rest),
    );
    return answer.radios.map((radio) => lastHeard.fromWire(radio));
  }

  close(): void {
    this.closed = true;
    for (const watch of this.watches) watch.close();
    this.watches.clear();
    this.replicas.close();
  }

  /** Every request is safe to repeat, so one that may have reached a dying replica is sent to the next. */
  private async ask<Response>(timeoutMs: number, call: UnaryCall<Response>): Promise<Response> {
    const deadline = Date.now() + timeoutMs;
    let failure: unknown;
    for (const client of this.replicas.inTurn()) {
      try {
        return await new Promise<Response>((resolve, reject) => {
          call(client, new Metadata(), { deadline }, (error, response) =>
            error ? reject(error) : resolve(response),
          );
        });
      } catch (error) {
        failure = error;
        const { code } = error as ServiceError;
        if (code === status.INVALID_ARGUMENT || this.closed) break;
        this.replicas.failed(client);
        if (code === status.DEADLINE_EXCEEDED) break;
      }
    }
    throw failure;
  }
}

type UnaryCall<Response> = (
  client: wire.MobilityServiceClient,
  metadata: Metadata,
  options: CallOptions,
  answered: (error: ServiceError | null, response: Response) => void,
) => unknown;
