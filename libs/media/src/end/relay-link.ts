import type { Socket } from 'node:dgram';
import type { HostPort } from '@talkpath/platform';
import { newNonce, readEnvelope } from '../srtp/header';
import { MediaSession, NO_PAYLOAD } from '../srtp/media-session';
import { isCongested, udpSocketFor } from '../udp';
import type { EndCounters } from './counters';

const KEEPALIVE_MS = 200;
/** After this many go unanswered the relay counts as down, and its name is looked up again. */
const MAX_UNANSWERED_KEEPALIVES = 10;

export interface LinkOwner {
  id: number;
  key: Uint8Array;
  counters: EndCounters;
  onFrame: (frame: Buffer) => void;
  /** What to send again when a session starts, since the relay will have dropped it. */
  recentFrames: () => Buffer[];
}

/** An end's path through one relay. */
export class RelayLink {
  private socket: Socket;
  private socketReady = false;
  private session: MediaSession;
  private answered = false;
  private unansweredKeepalives = 0;
  private readonly timer = setInterval(() => this.keepAlive(), KEEPALIVE_MS);

  constructor(
    private readonly relay: HostPort,
    private readonly owner: LinkOwner,
  ) {
    // No relay holds this session, so its first packet draws a challenge.
    this.session = this.newSession(0n);
    this.socket = this.connect();
  }

  /** The relay holds our session and is answering. */
  get up(): boolean {
    return this.answered;
  }

  send(payload: Buffer): void {
    if (!this.socketReady) return;
    if (isCongested(this.socket)) this.owner.counters.dropped.congested++;
    else this.socket.send(this.session.seal(payload));
  }

  close(): void {
    clearInterval(this.timer);
    this.disconnect();
  }

  private connect(): Socket {
    const socket = udpSocketFor(this.relay.host);
    socket.on('error', () => this.owner.counters.socketErrors++);
    socket.on('message', (packet) => this.receive(packet));
    socket.on('connect', () => {
      this.socketReady = true;
      this.send(NO_PAYLOAD);
    });
    socket.connect(this.relay.port, this.relay.host);
    return socket;
  }

  private disconnect(): void {
    this.socketReady = false;
    this.answered = false;
    this.socket.removeAllListeners('connect').close();
  }

  private keepAlive(): void {
    if (++this.unansweredKeepalives <= MAX_UNANSWERED_KEEPALIVES) return this.send(NO_PAYLOAD);
    this.unansweredKeepalives = 0;
    this.disconnect();
    this.socket = this.connect();
  }

  private receive(packet: Buffer): void {
    const { dropped } = this.owner.counters;
    const envelope = readEnvelope(packet);
    if (!envelope) return void dropped.malformed++;
    if (envelope.endNonce !== this.session.name.endNonce) return void dropped['stale-session']++;

    const challenged = !this.session.holds(envelope);
    const session = challenged ? new MediaSession('end', this.owner.key, envelope) : this.session;
    const payload = session.open(packet, envelope);
    if (typeof payload === 'string') return void dropped[payload]++;
    this.unansweredKeepalives = 0;
    this.answered = !challenged;
    if (challenged) {
      this.session = this.newSession(envelope.relayNonce);
      for (const frame of [NO_PAYLOAD, ...this.owner.recentFrames()]) this.send(frame);
    } else if (payload.length > 0) this.owner.onFrame(payload);
  }

  private newSession(relayNonce: bigint): MediaSession {
    return new MediaSession('end', this.owner.key, { end: this.owner.id, endNonce: newNonce(), relayNonce });
  }
}
