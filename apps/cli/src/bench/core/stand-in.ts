import { MediaEnd, newMediaKey } from '@talkpath/media';
import { createClient, type Identity, keepOpen, type KeptStream } from '@talkpath/platform';
import { convert, LINK_VERSIONS, wire } from '@talkpath/proto';
import { HEARTBEAT_MS, type SiteMessage, type StoredRegisters, Uplink } from '@talkpath/site-link';
import type { CallId, SiteId } from '@talkpath/trunking';
import { CALL_LIFE_MS, StandInAir } from './stand-in-air';

/** Every second tick is then a heartbeat. */
const TICK_MS = HEARTBEAT_MS / 2 + 1;
/** A frame at 4800 bps. */
export const FRAME = { periodMs: 80, payloadOctets: 56 };
const READINGS = { bits: 1e9, bitErrors: 1e5, bursts: 1e5, collisions: 1e3, setups: 1e4, setupMs: 1e5 };

export interface StandInOptions {
  site: SiteId;
  identity: Identity;
  callControl: string[];
  /** With no home register, a site that loses its zone keeps its requests until it has one again. */
  stored: StoredRegisters;
  /** Of the plan. It claims to have this one, as a gateway does at any start but its first. */
  revision: number;
  /** Talkers send frames through the relays. */
  speech?: boolean;
}

/** A gateway's own `Uplink`, on connections of its own, with no modem and no disk. */
export class StandIn {
  readonly air: StandInAir;
  private readonly uplink: Uplink;
  private readonly mediaKey = newMediaKey();
  private readonly media: MediaEnd | undefined;
  private readonly links = new Map<string, KeptStream<wire.LinkRequest>>();
  private readonly clients = new Map<string, wire.SiteLinkServiceClient>();
  private readonly timer = setInterval(() => this.uplink.tick(performance.now()), TICK_MS);
  private traces = 0;

  constructor(private readonly options: StandInOptions) {
    const { site, identity, callControl, stored, speech } = options;
    if (speech)
      this.media = new MediaEnd({ id: site, key: this.mediaKey, relays: [], onPayload: () => undefined });
    this.air = new StandInAir(
      site,
      // Later, so that a site which trunks alone does not re-enter its own engine.
      (event) => queueMicrotask(() => this.uplink.event(event, performance.now())),
      speech ? (callId) => this.speak(callId) : undefined,
    );
    this.uplink = new Uplink(
      { site, callIdPrefix: `s${site}`, stored },
      this.air,
      (effect) => effect.type === 'send' && this.send(effect.link, effect.message),
      performance.now(),
    );
    for (const address of callControl)
      this.clients.set(address, createClient(wire.SiteLinkServiceClient, address, identity));
    this.setCut(false);
  }

  /** A leader has confirmed its report. */
  get served(): boolean {
    return this.uplink.settled && this.uplink.health.mode === 'wide-area';
  }

  get framesHeard(): number {
    return this.media?.counters.delivered ?? 0;
  }

  setCut(cut: boolean): void {
    for (const [address, stream] of this.links) {
      stream.close();
      this.links.delete(address);
      this.uplink.linkDown(address, performance.now());
    }
    if (!cut)
      for (const [address, client] of this.clients) this.links.set(address, this.open(address, client));
  }

  close(): void {
    clearInterval(this.timer);
    this.setCut(true);
    this.air.close();
    this.media?.close();
    for (const client of this.clients.values()) client.close();
  }

  private open(link: string, client: wire.SiteLinkServiceClient): KeptStream<wire.LinkRequest> {
    const { mediaKey, options } = this;
    const hello = {
      site: options.site,
      minVersion: LINK_VERSIONS.min,
      maxVersion: LINK_VERSIONS.max,
      mediaKey,
    };
    const stream = keepOpen<wire.LinkRequest, wire.LinkResponse>({
      open: () => client.link(),
      onUp: () => stream.send(convert.linkRequest.toWire({ type: 'hello', ...hello })),
      onMessage: (received) => {
        const message = convert.linkResponse.fromWire(received);
        if (message.type === 'welcome') this.uplink.linkUp(link, performance.now());
        else if (message.type === 'relays') this.media?.setRelays(message.addresses);
        else this.uplink.message(link, message, performance.now());
      },
      onDown: () => this.uplink.linkDown(link, performance.now()),
    });
    return stream;
  }

  /** With the readings and the trace context that a gateway adds. */
  private send(link: string, message: SiteMessage): void {
    const request =
      message.type === 'heartbeat'
        ? Object.assign({}, message, { revision: this.options.revision, readings: READINGS })
        : message.event.type === 'call-request'
          ? { traceparent: this.newTraceparent(), ...message }
          : message;
    this.links.get(link)?.send(convert.linkRequest.toWire(request));
  }

  private newTraceparent(): string {
    const id = (this.options.site * 2 ** 32 + ++this.traces).toString(16).padStart(16, '0');
    return `00-${id}${id}-${id}-01`;
  }

  private speak(callId: CallId): void {
    for (let afterMs = 0; afterMs < CALL_LIFE_MS.talk; afterMs += FRAME.periodMs)
      setTimeout(() => this.media?.send(callId, new Uint8Array(FRAME.payloadOctets)), afterMs).unref();
  }
}
