import { BUNDLES } from '@talkpath/proto';

/** A larger message gains nothing from company, and would be copied. */
const LARGE_OCTETS = 4_096;

/** Lets what nobody is waiting for share a packet with a link's next message. Order is kept. */
export class Bundler {
  private held: Buffer[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly bundle: (messages: Buffer[]) => Buffer,
    private readonly write: (octets: Buffer) => void,
  ) {}

  /** By itself, after whatever is held. */
  send(message: Buffer): void {
    this.flush();
    this.write(message);
  }

  /** In a bundle, which goes within `holdMs`. With 0 it goes now. */
  add(message: Buffer, holdMs: number): void {
    if (message.length > LARGE_OCTETS) return this.send(message);
    if (this.held.push(message) >= BUNDLES.maxMessages || holdMs === 0) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), holdMs).unref();
  }

  /** Drops what is held. */
  clear(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.held = [];
  }

  private flush(): void {
    const { held } = this;
    if (held.length === 0) return;
    this.clear();
    this.write(this.bundle(held));
  }
}
