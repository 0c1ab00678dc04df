import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { type ISocketFactory, Kafka, type KafkaConfig } from 'kafkajs';
import { repairKafkajs } from './kafkajs-repairs';

const KEEPALIVE_MS = 10_000;

/** Enough to ride out a change of leader. Anything longer is met with a new session, at a steady pace. */
export const BRIEF_RETRY = { retries: 2, initialRetryTime: 50, maxRetryTime: 200 };

/**
 * A client whose sockets we own. After an outage kafkajs can keep stale brokers and half-open connections, and its
 * `disconnect` waits for requests that will never be answered. So a session that has failed is cut and replaced.
 */
export class Session {
  readonly kafka: Kafka;
  private readonly sockets = new Set<Socket>();
  private ended = false;

  constructor(config: KafkaConfig) {
    repairKafkajs();
    this.kafka = new Kafka({ ...config, socketFactory: this.openSocket });
  }

  /** Fails every request in flight, and every later one. */
  cut(): void {
    this.ended = true;
    for (const socket of this.sockets) socket.destroy(new Error('The Kafka session was closed'));
  }

  private readonly openSocket: ISocketFactory = ({ host, port, ssl, onConnect }) => {
    if (this.ended) throw new Error('The Kafka session was closed');
    const socket = ssl
      ? connectTls({ host, port, servername: isIP(host) ? undefined : host, ...ssl }, onConnect)
      : connect({ host, port }, onConnect);
    this.sockets.add(socket);
    socket.once('close', () => this.sockets.delete(socket));
    return socket.setNoDelay().setKeepAlive(true, KEEPALIVE_MS);
  };
}
