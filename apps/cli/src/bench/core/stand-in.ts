import { MediaEnd, newMediaKey } from '@talkpath/media';
import type { Identity } from '@talkpath/platform';
import { HEARTBEAT_MS, type SiteMessage, type StoredRegisters, Uplink } from '@talkpath/site-link';
import type { CallId, SiteId } from '@talkpath/trunking';
import { CoreLink } from '@talkpath/zone-client';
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

/** A gateway's own `Uplink` and links, with no modem and no disk. */
export class StandIn {
  readonly air: StandInAir;
  private readonly uplink: Uplink;
  private readonly mediaKey = newMediaKey();
  private readonly media: MediaEnd | undefined;
  private readonly links = new Map<string, CoreLink>();
  private readonly timer = setInterval(() => this.uplink.tick(performance.now()), TICK_MS);
  private traces = 0;

  constructor(private readonly options: StandInOptions) {
    const { site, stored, speech } = options;
    if (speech)
      this.media = new MediaEnd({ id: site, key: this.mediaKey, relays: [], onPayload: () => undefined });
    this.air = new StandInAir(
      site,
      // Later, so that a site which trunks alone does not re-enter its own engine.
      (event) => process.nextTick(() => this.uplink.event(event, performance.now())),
      speech ? (callId) => this.speak(callId) : undefined,
    );
    this.uplink = new Uplink(
      { site, callIdPrefix: `s${site}`, stored },
      this.air,
      (effect) => effect.type === 'send' && this.send(effect.link, effect.message),
      performance.now(),
    );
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
    for (const address of this.links.keys()) this.unlink(address);
    if (!cut) for (const address of this.options.callControl) this.links.set(address, this.open(address));
  }

  unlink(address: string): void {
    this.links.get(address)?.close();
    this.links.delete(address);
    this.uplink.linkDown(address, performance.now());
  }

  close(): void {
    clearInterval(this.timer);
    this.setCut(true);
    this.air.close();
    this.media?.close();
  }

  private open(address: string): CoreLink {
    const { site, identity } = this.options;
    return new CoreLink({
      ...{ address, site, identity, mediaKey: this.mediaKey },
      onMessage: (message) => {
        if (message.type === 'welcome') this.uplink.linkUp(address, performance.now());
        else if (message.type === 'relays') this.media?.setRelays(message.addresses);
        else this.uplink.message(address, message, performance.now());
      },
      onDown: () => this.uplink.linkDown(address, performance.now()),
    });
  }

  /** With the readings and the trace context that a gateway adds. */
  private send(address: string, message: SiteMessage): void {
    const link = this.links.get(address);
    if (message.type === 'heartbeat')
      link?.send(Object.assign({}, message, { revision: this.options.revision, readings: READINGS }));
    else link?.send(message, message.event.type === 'call-request' ? this.newTraceparent() : undefined);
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
