import { createClient, type Identity, keepOpen, type KeptStream } from '@talkpath/platform';
import { asOctets, fromSite, LINK_VERSIONS, type LinkResponse, toSite, wire } from '@talkpath/proto';
import { type SiteMessage, UNLED_MS } from '@talkpath/site-link';
import type { SiteId } from '@talkpath/trunking';
import { Bundler } from './bundler';

/** Long enough for a channel to fall quiet after it has been told to. */
const HURRY_MS = 2_000;

const { path, responseDeserialize } = wire.SiteLinkServiceService.link;

export interface CoreLinkOptions {
  address: string;
  site: SiteId;
  mediaKey: Uint8Array;
  /** In place of the process's own. */
  identity?: Identity;
  onMessage: (message: LinkResponse) => void;
  onDown: (error: Error) => void;
}

const mayWait = (message: SiteMessage) =>
  message.type === 'event'
    ? message.event.type === 'channel-free'
    : message.mode === 'wide-area' && message.unledMs < UNLED_MS;

/** A site's stream to one call-control, kept open. */
export class CoreLink {
  private readonly client: wire.SiteLinkServiceClient;
  private readonly stream: KeptStream<Buffer>;
  private readonly bundler = new Bundler(
    (messages) => fromSite.bundle(messages, 0),
    (octets) => this.stream.send(octets),
  );
  /** What call control last allowed. */
  private holdMs = 0;
  private hurryUntilMs = 0;

  constructor(private readonly options: CoreLinkOptions) {
    const { address, site, mediaKey, identity, onDown } = options;
    const { min: minVersion, max: maxVersion } = LINK_VERSIONS;
    this.client = createClient(wire.SiteLinkServiceClient, address, identity);
    this.stream = keepOpen<Buffer, wire.LinkResponse>({
      open: () => this.client.makeBidiStreamRequest(path, asOctets, responseDeserialize),
      onUp: () =>
        this.stream.send(fromSite.encode({ type: 'hello', site, minVersion, maxVersion, mediaKey })),
      onMessage: (received) => this.receive(received),
      onDown: (error) => {
        this.bundler.clear();
        this.holdMs = 0;
        onDown(error);
      },
    });
  }

  send(message: SiteMessage, traceparent?: string): void {
    const octets = fromSite.encode(traceparent ? { traceparent, ...message } : message);
    if (this.holdMs === 0) return this.bundler.send(octets);
    this.bundler.add(octets, mayWait(message) && performance.now() >= this.hurryUntilMs ? this.holdMs : 0);
  }

  close(): void {
    this.bundler.clear();
    this.stream.close();
    this.client.close();
  }

  private receive(received: wire.LinkResponse): void {
    const { messages, holdMs } = toSite.open(received);
    this.holdMs = holdMs;
    for (const message of messages) {
      // A call that is cut short may be making room for an emergency.
      if (
        message.type === 'command' &&
        message.command.type === 'release' &&
        message.command.reason !== 'hold-expired'
      )
        this.hurryUntilMs = performance.now() + HURRY_MS;
      this.options.onMessage(message);
    }
  }
}
