/** As GNU Radio's UDP Source and UDP Sink: datagrams of one size, each perhaps behind a 64-bit count from 1. */
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { isIPv6 } from 'node:net';
import { listenError, parseAddress } from '@talkpath/platform';
import { BlockCutter } from '../block-cutter';
import type { Listener, Sink, Source } from './ends';
import { UDP_HEADER_OCTETS, type UdpEndpoint } from './options';

const BUFFER_OCTETS = 4 << 20;
/** A count that is further off than these is a sender that has started again. */
const [MOST_REORDERED, MOST_LOST] = [16, 10_000];

const socketFor = (host: string) =>
  createSocket({
    type: isIPv6(host) ? 'udp6' : 'udp4',
    recvBufferSize: BUFFER_OCTETS,
    sendBufferSize: BUFFER_OCTETS,
  });

export async function udpSource({ udp, header }: UdpEndpoint, listener: Listener): Promise<Source> {
  const { host, port } = parseAddress(udp);
  const socket = socketFor(host);
  await once(socket.bind(port, host), 'listening').catch((error: Error) => {
    socket.close();
    throw listenError(udp, error);
  });
  const headerOctets = UDP_HEADER_OCTETS[header];
  let last = NaN;
  socket.on('message', (datagram) => {
    // Empty ones mark the end of a stream.
    if (datagram.length <= headerOctets) return;
    if (header === 'sequence') {
      const count = Number(datagram.readBigUInt64LE());
      const missed = count - last - 1;
      if (missed < 0 && missed >= -MOST_REORDERED) return;
      if (missed > 0 && missed <= MOST_LOST) listener.lost(missed * (datagram.length - headerOctets));
      last = count;
    }
    listener.data(datagram.subarray(headerOctets));
  });
  socket.on('error', ({ message }) => listener.fail(`${udp}: ${message}`));
  return { close: () => void socket.close() };
}

export async function udpSink({ udp, header, payloadOctets }: UdpEndpoint): Promise<Sink> {
  const { host, port } = parseAddress(udp);
  const socket = socketFor(host);
  socket.connect(port, host);
  await once(socket, 'connect').catch((cause: Error) => {
    socket.close();
    throw new Error(`Cannot send to ${udp}: ${cause.message}`, { cause });
  });
  // A far end that is not listening yet refuses datagrams, and may start at any time.
  socket.on('error', () => undefined);
  const headerOctets = UDP_HEADER_OCTETS[header];
  const cutter = new BlockCutter(payloadOctets - headerOctets, 0, (count, samples) => {
    const datagram = Buffer.allocUnsafe(payloadOctets);
    if (header === 'sequence') datagram.writeBigUInt64LE(BigInt(count + 1));
    datagram.set(samples, headerOctets);
    socket.send(datagram);
  });
  return {
    write(octets) {
      if (socket.getSendQueueSize() > BUFFER_OCTETS) return false;
      cutter.push(octets);
      return true;
    },
    close: () => void socket.close(),
  };
}
