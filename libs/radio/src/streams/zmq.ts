/** As GNU Radio's ZMQ blocks: each message is a whole number of bare samples, perhaps behind a part that is a key. */
import { createRequire } from 'node:module';
import type * as ZeroMq from 'zeromq';
import type { Listener, Sink, Source } from './ends';
import type { ZmqEndpoint } from './options';

const MAX_MESSAGE_OCTETS = 16 << 20;
const MAX_WAITING_MESSAGES = 200;
/** The magic number and version that GNU Radio starts a message with when it passes tags. */
const TAG_HEADER = Buffer.of(0xf0, 0x5f, 0x01);

/** It is native, so only a site that uses it loads it. */
const load = () => createRequire(__filename)('zeromq') as typeof ZeroMq;

async function attach(socket: ZeroMq.Socket, address: string, bind: boolean): Promise<void> {
  try {
    if (bind) await socket.bind(address);
    else socket.connect(address);
  } catch (cause) {
    socket.close();
    throw new Error(`Cannot ${bind ? 'bind' : 'connect to'} ${address}: ${(cause as Error).message}`, {
      cause,
    });
  }
}

export async function zmqSource(
  { zmq, pattern, bind = false }: ZmqEndpoint,
  listener: Listener,
): Promise<Source> {
  const { Pull, Subscriber } = load();
  const options = {
    linger: 0,
    maxMessageSize: MAX_MESSAGE_OCTETS,
    receiveHighWaterMark: MAX_WAITING_MESSAGES,
  };
  const socket = pattern === 'pub-sub' ? new Subscriber(options) : new Pull(options);
  if (socket instanceof Subscriber) socket.subscribe();
  await attach(socket, zmq, bind);
  const read = async () => {
    let tagged = false;
    for await (const parts of socket) {
      const samples = parts[parts.length - 1];
      // Samples may start so by chance, but not twice running.
      const before = tagged;
      tagged = TAG_HEADER.equals(samples.subarray(0, TAG_HEADER.length));
      if (before && tagged) throw new Error('its messages carry tags. Set Pass Tags to No');
      listener.data(samples);
    }
  };
  read().catch(({ message }: Error) => listener.fail(`${zmq}: ${message}`));
  return { close: () => socket.close() };
}

export async function zmqSink({ zmq, pattern, bind = true }: ZmqEndpoint): Promise<Sink> {
  const { Publisher, Push } = load();
  // Samples that cannot go at once are dropped: kept for a far end that has yet to start, they would all be late.
  const options = { linger: 0, sendTimeout: 0, immediate: true, sendHighWaterMark: MAX_WAITING_MESSAGES };
  const socket = pattern === 'pub-sub' ? new Publisher(options) : new Push(options);
  await attach(socket, zmq, bind);
  return {
    write(octets) {
      socket.send(Buffer.from(octets)).catch(() => undefined);
      return true;
    },
    close: () => socket.close(),
  };
}
