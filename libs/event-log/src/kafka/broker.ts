import type { Logger } from '@talkpath/platform';
import type { Topic } from '@talkpath/proto';
import type { KafkaConfig } from 'kafkajs';
import type { Follower } from '../delivery/subscription';
import { Trouble } from '../trouble';
import { ensureTopics, topicName } from './ensure-topics';
import { type Deliver, GroupMember } from './group-member';
import type { KafkaOptions } from './options';
import { Sender } from './sender';
import { SenderThread } from './sender-thread';
import { kafkaConfig } from './config';

/** The adapter for Kafka. Nothing outside this folder knows the client library. */
export class Broker {
  readonly sender: Sender | SenderThread;
  private readonly config: KafkaConfig;
  private readonly prefix: string;

  constructor(
    options: KafkaOptions,
    source: string,
    private readonly logger: Logger,
    sendingThread = false,
  ) {
    this.config = kafkaConfig(options, source, logger);
    const prefix = (this.prefix = options.prefix ?? 'talkpath');
    this.sender = sendingThread ? new SenderThread(this.config, prefix) : new Sender(this.config, prefix);
  }

  follow(topic: Topic, group: string, deliver: Deliver): Follower {
    return new GroupMember({
      config: this.config,
      topic: topicName(this.prefix, topic),
      groupId: `${this.prefix}.${group}.${topic}`,
      prepare: (admin) => ensureTopics(admin, this.prefix),
      deliver,
      reading: new Trouble(this.logger, `read ${topic} events from Kafka for ${group}`),
      handling: new Trouble(this.logger, `handle ${topic} events for ${group}`),
    });
  }
}
