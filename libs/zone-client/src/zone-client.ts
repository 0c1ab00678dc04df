import { MediaEnd, newMediaKey } from '@talkpath/media';
import type { MediaFrame } from '@talkpath/nxdn-site';
import type { Logger } from '@talkpath/platform';
import { convert, wire } from '@talkpath/proto';
import type { CoreMessage, SiteMessage } from '@talkpath/site-link';
import type { CallId, SiteId } from '@talkpath/trunking';
import { CoreLink } from './core-link';

/** A link is named by its call-control's address. */
export type ZoneInput =
  | { type: 'link-up' | 'link-down'; link: string }
  | { type: 'message'; link: string; message: CoreMessage }
  | { type: 'relayed'; frame: MediaFrame };

export interface ZoneClientOptions {
  site: SiteId;
  /** The gRPC address of every call-control in the zone. */
  callControl: string[];
  /** For a site behind NAT or a proxy: where to find each relay address that call control gives. */
  addressMap?: Record<string, string>;
}

/**
 * What joins a site, or a border, to its zone: voice to and from the relays, and a link to every call-control,
 * standby included, so that a takeover waits for no connection.
 */
export class ZoneClient {
  /** The site's own, so that it stays the same when another call-control takes over. */
  private readonly mediaKey = newMediaKey();
  private readonly media: MediaEnd;
  private readonly links = new Map<string, CoreLink>();
  private relaysEpoch = 0;

  constructor(
    private readonly options: ZoneClientOptions,
    private readonly logger: Logger,
    private readonly onInput: (input: ZoneInput) => void,
  ) {
    this.media = new MediaEnd({
      id: options.site,
      key: this.mediaKey,
      relays: [],
      onPayload: (...payload) => this.receiveMedia(...payload),
    });
  }

  get relaysUp(): number {
    return this.media.relaysUp;
  }

  connect(): void {
    for (const address of new Set(this.options.callControl)) this.links.set(address, this.open(address));
  }

  send(link: string, message: SiteMessage, traceparent?: string): void {
    this.links.get(link)?.send(message, traceparent);
  }

  sendMedia(frame: MediaFrame): void {
    this.media.send(frame.callId, wire.MediaPayload.encode(convert.mediaPayload.toWire(frame)).finish());
  }

  close(): void {
    for (const link of this.links.values()) link.close();
    this.media.close();
  }

  private open(link: string): CoreLink {
    let lastReason: string | undefined;
    return new CoreLink({
      address: link,
      site: this.options.site,
      mediaKey: this.mediaKey,
      onMessage: (message) => {
        if (message.type === 'relays') return this.setRelays(message.epoch, message.addresses);
        if (message.type !== 'welcome') return this.onInput({ type: 'message', link, message });
        lastReason = undefined;
        this.onInput({ type: 'link-up', link });
      },
      onDown: ({ message: reason }) => {
        this.onInput({ type: 'link-down', link });
        if (reason !== lastReason)
          this.logger.warn({ callControl: link, reason }, 'The link to call control is down');
        lastReason = reason;
      },
    });
  }

  private setRelays(epoch: number, addresses: string[]): void {
    if (epoch < this.relaysEpoch) return;
    this.relaysEpoch = epoch;
    this.media.setRelays(addresses.map((address) => this.options.addressMap?.[address] ?? address));
  }

  private receiveMedia(callId: CallId, payload: Uint8Array): void {
    try {
      this.onInput({
        type: 'relayed',
        frame: { callId, ...convert.mediaPayload.fromWire(wire.MediaPayload.decode(payload)) },
      });
    } catch (err) {
      this.logger.debug({ err, callId }, 'Dropped a voice frame that cannot be read');
    }
  }
}
