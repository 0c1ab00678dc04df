import { randomBytes } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { lockFolder } from '@talkpath/folder-lock';
import { createLogger, type Logger } from '@talkpath/platform';
import { encoded, eventRecord, type LogEvent, type Topic, wire } from '@talkpath/proto';
import type { Metrics } from '@talkpath/telemetry';
import { Delivery } from './delivery/delivery';
import { Quarantine } from './delivery/quarantine';
import type { Follower, Subscription, SubscriptionOptions } from './delivery/subscription';
import type { Broker } from './kafka/broker';
import type { KafkaOptions } from './kafka/options';
import { type LogCounters, reportMetrics } from './log-metrics';
import { pause } from './pause';
import { packParcel, unpackParcel } from './records/parcel';
import { keyOf, TOPIC_NAMES } from './records/topics';
import { activeTraceparent } from './records/trace-context';
import type { Frame } from './spool/frames';
import { Spool } from './spool/spool';
import { SpoolReader } from './spool/spool-reader';
import { Trouble } from './trouble';

const DEFAULT_SPOOL_LIMIT_BYTES = 128 << 20;
/** The most that a power cut can take. */
const SYNC_INTERVAL_MS = 1_000;
/** How long `close` gives a broker to take what is left. The rest waits on disk for the next run. */
const LAST_DRAIN_MS = 2_000;
const NAME = /^\w[\w.-]{0,119}$/;

export interface EventLogOptions {
  dataDir: string;
  /** Names the producer and its spool, so keep it the same across restarts. */
  source: string;
  /** Without it, subscribers read this log's spool in place. */
  kafka?: KafkaOptions;
  /** Talks to Kafka from another thread. It needs the built package. */
  sendingThread?: boolean;
  /** For each topic, so that a flood of air messages cannot push out calls. */
  spoolLimitBytes?: number;
  logger?: Logger;
  metrics?: Metrics;
}

export interface EventLog {
  /** The event is in the spool when this returns. It never throws, and never waits for a broker. */
  publish(event: LogEvent): void;
  subscribe<T extends Topic>(options: SubscriptionOptions<T>): Subscription;
  /** Ends the subscriptions too. Safe to repeat. */
  close(): Promise<void>;
}

/** Does not wait for Kafka. It fails only on bad settings, or a spool that is unusable or already open. */
export async function openEventLog(options: EventLogOptions): Promise<EventLog> {
  const { dataDir, source, kafka, sendingThread, logger = createLogger('event-log') } = options;
  checkName('source', source);
  const folder = join(dataDir, 'events', source);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const unlock = await lockFolder(folder);
  if (!unlock) throw new Error(`The event spool in ${folder} is in use by another process`);
  try {
    const broker = kafka && new (await import('./kafka/broker')).Broker(kafka, source, logger, sendingThread);
    return new SpooledLog(options, folder, broker, logger, unlock);
  } catch (error) {
    unlock();
    throw error;
  }
}

function checkName(what: string, name: string): void {
  if (NAME.test(name)) return;
  throw new Error(
    `An event ${what} is 1 to 120 letters, digits, dots, dashes and underscores, not "${name}"`,
  );
}

class SpooledLog implements EventLog {
  /** New for each run, so that a lost or restored spool can never make fresh events look like duplicates. */
  private readonly producer: string;
  private readonly topics: Record<Topic, { spool: Spool; sequence: number }>;
  private readonly counters: LogCounters;
  private readonly quarantine: Quarantine;
  private readonly writing: Trouble;
  private readonly drains: SpoolReader[];
  private readonly followers = new Map<string, { topic: Topic; follower: Follower }>();
  private readonly stop = new AbortController();
  private readonly syncing: Promise<void>;
  private closing: Promise<void> | undefined;

  constructor(
    { source, metrics, spoolLimitBytes: limitBytes = DEFAULT_SPOOL_LIMIT_BYTES }: EventLogOptions,
    folder: string,
    private readonly broker: Broker | undefined,
    private readonly logger: Logger,
    private readonly unlock: () => void,
  ) {
    this.producer = `${source}/${randomBytes(6).toString('hex')}`;
    this.writing = new Trouble(logger, 'spool events');
    const entries = TOPIC_NAMES.map((topic) => {
      const onDropped = (records: number) => {
        this.counters.dropped(records);
        logger.warn({ topic, records }, 'The spool is full; dropped its oldest events');
      };
      const spool = new Spool({ folder: join(folder, topic), limitBytes, drained: !!broker, onDropped });
      return [topic, { spool, sequence: 0 }];
    });
    this.topics = Object.fromEntries(entries) as typeof this.topics;
    this.counters = reportMetrics(metrics, {
      spoolRecords: () => this.spoolRecords(),
      lagRecords: () => this.lagRecords(),
    });
    this.quarantine = new Quarantine(join(folder, 'unreadable.jsonl'), logger, this.counters.unreadable);
    this.drains = broker ? TOPIC_NAMES.map((topic) => this.drain(topic, broker)) : [];
    this.syncing = this.keepSynced();
  }

  publish(event: LogEvent): void {
    try {
      if (this.stop.signal.aborted) throw new Error('The event log is closed');
      const topic = this.topics[event.topic];
      // The number is spent even if the write fails, so that consumers can see the loss as a gap.
      const record = eventRecord.toWire({ producer: this.producer, sequence: ++topic.sequence, event });
      const value = encoded(wire.EventRecord, record);
      topic.spool.append(packParcel({ key: keyOf(event), traceparent: activeTraceparent(), value }));
      this.writing.worked();
    } catch (error) {
      this.counters.dropped(1);
      this.writing.failed(error);
    }
  }

  subscribe<T extends Topic>(options: SubscriptionOptions<T>): Subscription {
    const { topic, group } = options;
    const id = `${group} ${topic}`;
    checkName('group', group);
    if (this.closing) throw new Error('The event log is closed');
    if (this.followers.has(id)) throw new Error(`The group ${group} already reads ${topic} from this log`);

    const delivery = new Delivery(options, this.quarantine);
    const follower =
      this.broker?.follow(topic, group, (partition, arrivals) => delivery.deliver(partition, arrivals)) ??
      this.readSpool(topic, group, `handle ${topic} events for ${group}`, (frames) =>
        delivery.deliver(
          0,
          frames.map(({ index, payload }) => ({ offset: index, ...unpackParcel(payload) })),
        ),
      );
    this.followers.set(id, { topic, follower });
    let closed: Promise<void> | undefined;
    return { close: () => (closed ??= follower.close().then(() => void this.followers.delete(id))) };
  }

  close(): Promise<void> {
    return (this.closing ??= this.shutDown());
  }

  private async shutDown(): Promise<void> {
    await Promise.all([...this.followers.values()].map(({ follower }) => follower.close()));
    this.followers.clear();
    this.stop.abort();
    const patience = AbortSignal.timeout(LAST_DRAIN_MS);
    while (this.broker && this.spoolRecords() > 0 && !patience.aborted) await pause(10, patience);
    const drained = this.drains.map((drain) => drain.close());
    this.broker?.sender.close();
    await Promise.all([...drained, this.syncing]);
    for (const { spool } of Object.values(this.topics)) spool.close();
    this.unlock();
  }

  private drain(topic: Topic, broker: Broker): SpoolReader {
    return this.readSpool(topic, 'kafka', `send ${topic} events to Kafka`, (frames) =>
      broker.sender.send(
        topic,
        frames.map(({ payload }) => payload),
      ),
    );
  }

  private readSpool(topic: Topic, name: string, activity: string, take: (frames: Frame[]) => Promise<void>) {
    return new SpoolReader(this.topics[topic].spool, {
      name,
      take,
      trouble: new Trouble(this.logger, activity),
      onDamage: (records, place, bytes) =>
        this.quarantine.setAside({ topic, place, problem: 'damaged on disk', bytes, records }),
    });
  }

  private async keepSynced(): Promise<void> {
    const trouble = new Trouble(this.logger, 'flush the event spool to disk');
    do {
      await pause(SYNC_INTERVAL_MS, this.stop.signal);
      await Promise.all(Object.values(this.topics).map(({ spool }) => spool.sync())).then(
        () => trouble.worked(),
        (error) => trouble.failed(error),
      );
    } while (!this.stop.signal.aborted);
  }

  private spoolRecords(): number {
    return Object.values(this.topics).reduce((sum, { spool }) => sum + spool.depth(), 0);
  }

  private lagRecords(): Map<Topic, number> {
    const lags = new Map<Topic, number>();
    for (const { topic, follower } of this.followers.values()) {
      lags.set(topic, Math.max(lags.get(topic) ?? 0, follower.lagRecords));
    }
    return lags;
  }
}
