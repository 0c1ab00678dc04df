import { createSocket, type Socket } from 'node:dgram';
import { lookup } from 'node:dns';
import { isIP, isIPv6 } from 'node:net';

const MAX_QUEUED_PACKETS = 4_096;

/** A name is looked up as IPv4. Node would also "look up" the address of each packet, and send it a tick later. */
export const udpSocketFor = (host: string): Socket =>
  createSocket({
    type: isIPv6(host) ? 'udp6' : 'udp4',
    lookup: (name, options, found) =>
      isIP(name) ? found(null, name, isIP(name)) : lookup(name, options, found),
  });

/** Node would queue without limit what the kernel does not take. */
export const isCongested = (socket: Socket) => socket.getSendQueueCount() >= MAX_QUEUED_PACKETS;
