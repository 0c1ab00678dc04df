import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { isIPv6 } from 'node:net';

export async function bindUdp(host: string, port: number): Promise<Socket> {
  const socket = createSocket(isIPv6(host) ? 'udp6' : 'udp4').bind(port, host);
  await once(socket, 'listening').catch((error: unknown) => {
    socket.close();
    throw error;
  });
  // A datagram that cannot be sent is one more that is lost, and the timers deal with those.
  return socket.on('error', () => undefined);
}
