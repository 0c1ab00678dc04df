import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Topic } from '@talkpath/proto';
import { type KafkaConfig, logLevel } from 'kafkajs';

export interface SenderSetup {
  config: KafkaConfig;
  prefix: string;
}
export type ToSender = { id: number; topic: Topic; parcels: Uint8Array[] };
export type FromSender = { id: number; problem?: string };

/** A `Sender` on a thread of its own. Encoding a batch takes milliseconds, in which a zone would answer nobody. */
export class SenderThread {
  private readonly setup: SenderSetup;
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, (problem?: string) => void>();
  private lastId = 0;

  constructor(config: KafkaConfig, prefix: string) {
    // A function cannot cross to the thread. Whatever matters comes back as a rejection.
    this.setup = { config: { ...config, logCreator: undefined, logLevel: logLevel.NOTHING }, prefix };
    this.start();
  }

  send(topic: Topic, parcels: Buffer[]): Promise<void> {
    const id = ++this.lastId;
    (this.worker ?? this.start()).postMessage({ id, topic, parcels } satisfies ToSender);
    return new Promise((resolve, reject) =>
      this.waiting.set(id, (problem) => (problem === undefined ? resolve() : reject(new Error(problem)))),
    );
  }

  /** Fails the sends in flight. */
  close(problem = 'The Kafka session was closed'): void {
    this.worker = void this.worker?.terminate();
    for (const answer of this.waiting.values()) answer(problem);
    this.waiting.clear();
  }

  private start(): Worker {
    // The build puts the thread's bundle beside the one that this file is in.
    const worker = new Worker(join(__dirname, 'kafka-worker.js'), { workerData: this.setup });
    worker.on('message', ({ id, problem }: FromSender) => {
      this.waiting.get(id)?.(problem);
      this.waiting.delete(id);
    });
    worker.on('error', ({ message }: Error) => this.worker === worker && this.close(message));
    return (this.worker = worker);
  }
}
