import type { Socket } from 'node:dgram';
import { bindUdp } from '../socket';
import { RtpSession } from './rtp-session';

/** A socket for each line, bound at the start, so that no call finds out too late that the ports are taken. */
export class RtpPorts {
  /** The one that has rested longest is first, so that a call meets no stragglers of the last. */
  private readonly free: Socket[] = [];
  private readonly sessions = new Map<Socket, RtpSession>();

  constructor(private readonly onStranger: (address: string) => void) {}

  /** `range` is such as `10000-10099`. Only even ports are taken (RFC 3550 §11). */
  async bind(host: string, count: number, range?: string): Promise<void> {
    const [first, last] = range?.split('-').map(Number) ?? [0, 0];
    for (let port = first + (first % 2); this.free.length < count; port += range ? 2 : 0) {
      if (port > last)
        throw new Error(
          `The RTP ports ${range} have ${this.free.length} free even ports, and ${count} lines need one each`,
        );
      const socket = await bindUdp(host, port).catch((error: NodeJS.ErrnoException) => {
        if (!range || error.code !== 'EADDRINUSE') throw error;
      });
      if (socket && socket.address().port % 2 === 0) this.add(socket);
      else socket?.close();
    }
  }

  open(): RtpSession {
    const socket = this.free.shift();
    if (!socket) throw new Error('More calls have sound than the trunk has lines');
    const session = new RtpSession({
      port: socket.address().port,
      send: (...datagram) => socket.send(...datagram),
      close: () => void (this.sessions.delete(socket) && this.free.push(socket)),
    });
    this.sessions.set(socket, session);
    return session;
  }

  close(): void {
    for (const socket of [...this.free.splice(0), ...this.sessions.keys()]) socket.close();
    this.sessions.clear();
  }

  private add(socket: Socket): void {
    this.free.push(socket);
    socket.on('message', (datagram, from) => {
      if (this.sessions.get(socket)?.receive(datagram, from) === false) this.onStranger(from.address);
    });
  }
}
