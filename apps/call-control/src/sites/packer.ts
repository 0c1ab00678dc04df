import { TokenBucket } from '@talkpath/platform';

/** Half a frame, which is less than many a backhaul adds. */
export const HOLD_MS = 40;
/** Below this, packets cost too little to be worth any delay. */
export const BUSY_RATE = { perSecond: 2_000, burst: 2_000 };
const TICK_MS = 4;

interface Sink<Message> {
  send(message: Message): void;
}

/** In a busy zone, lets what nobody is waiting for share a packet with the link's next message. Order is kept. */
export class Packer<Message> {
  private readonly quiet = new TokenBucket(BUSY_RATE);
  /** Earliest first. */
  private readonly held = new Map<Sink<Message>, { dueMs: number; messages: Message[] }>();
  private timer: NodeJS.Timeout | undefined;

  send(link: Sink<Message>, message: Message, mayWait: boolean): void {
    const nowMs = performance.now();
    if (this.quiet.take(nowMs) && !this.held.has(link)) return link.send(message);
    const held = this.held.get(link) ?? { dueMs: nowMs + HOLD_MS, messages: [] };
    held.messages.push(message);
    this.held.set(link, held);
    if (!mayWait) this.flush(link);
    else this.timer ??= setInterval(() => this.flushDue(), TICK_MS).unref();
  }

  private flushDue(): void {
    const nowMs = performance.now();
    for (const [link, { dueMs }] of this.held) {
      if (dueMs > nowMs) return;
      this.flush(link);
    }
    this.timer = void clearInterval(this.timer);
  }

  private flush(link: Sink<Message>): void {
    for (const message of this.held.get(link)?.messages ?? []) link.send(message);
    this.held.delete(link);
  }
}
