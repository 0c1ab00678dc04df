import type { Topic } from '@talkpath/proto';
import { type KafkaConfig, Partitioners, type Producer } from 'kafkajs';
import { unpackParcel } from '../records/parcel';
import { ensureTopics, topicName } from './ensure-topics';
import { BRIEF_RETRY, Session } from './session';

const ALL_REPLICAS = -1;
const ACK_TIMEOUT_MS = 10_000;

/** Sends packed parcels to Kafka. */
export class Sender {
  private sending: { session: Session; producer: Promise<Producer> } | undefined;

  constructor(
    private readonly config: KafkaConfig,
    private readonly prefix: string,
  ) {}

  /** After a rejection some of the parcels may have arrived. Sending them all again keeps their order. */
  async send(topic: Topic, parcels: Buffer[]): Promise<void> {
    const sending = (this.sending ??= this.connect());
    try {
      const producer = await sending.producer;
      await producer.send({
        topic: topicName(this.prefix, topic),
        acks: ALL_REPLICAS,
        timeout: ACK_TIMEOUT_MS,
        messages: parcels.map(unpackParcel).map(({ key, value, traceparent }) => ({
          key,
          value,
          headers: traceparent ? { traceparent } : {},
        })),
      });
    } catch (error) {
      if (this.sending === sending) this.close();
      throw error;
    }
  }

  /** Fails the sends in flight. */
  close(): void {
    this.sending?.session.cut();
    this.sending = undefined;
  }

  private connect(): { session: Session; producer: Promise<Producer> } {
    const session = new Session(this.config);
    return { session, producer: this.openProducer(session) };
  }

  private async openProducer({ kafka }: Session): Promise<Producer> {
    const admin = kafka.admin();
    await admin.connect();
    await ensureTopics(admin, this.prefix);
    await admin.disconnect();
    const producer = kafka.producer({
      // The same hash as the Java client's, so that other tools agree on which partition holds a key.
      createPartitioner: Partitioners.DefaultPartitioner,
      allowAutoTopicCreation: false,
      retry: BRIEF_RETRY,
    });
    await producer.connect();
    return producer;
  }
}
