import type { SiteId } from '@talkpath/trunking';
import { isEmergency } from './emergency';
import type { SiteMessage } from './envelopes';

/** A site that has this many waiting is served at once, which holds its link back. */
export const MAX_BACKLOG = 1_000;

/** Call requests that may go ahead of other sites' messages between two steps. More would starve what ends calls. */
export const MAX_HURRIED = 32;

interface Entry<Message> {
  message: Message;
  sinceMs: number;
}

/**
 * What the sites have sent and a busy zone has yet to read. The sites take turns, and each one's messages keep their order.
 *
 * Were everything read as it came, a backlog would hold up the heartbeats too. The sites would then fall back and report
 * again, all together, which is more work than they brought before.
 */
export class Backlog<Message extends SiteMessage> {
  private readonly bySite = new Map<SiteId, Entry<Message>[]>();

  private hurried = 0;

  constructor(private readonly deliver: (site: SiteId, message: Message) => void) {}

  get empty(): boolean {
    return this.bySite.size === 0;
  }

  get size(): number {
    return [...this.bySite.values()].reduce((sum, { length }) => sum + length, 0);
  }

  /** Of the oldest message. */
  ageMs(nowMs: number): number {
    let oldestMs = nowMs;
    for (const [{ sinceMs }] of this.bySite.values()) oldestMs = Math.min(oldestMs, sinceMs);
    return nowMs - oldestMs;
  }

  add(site: SiteId, message: Message, nowMs: number): void {
    const entries = this.bySite.get(site) ?? [];
    // Word that the site has fallen back must not overtake the session that it ends.
    if (message.type === 'heartbeat' && (message.mode === 'wide-area' || entries.length === 0))
      return this.deliver(site, message);
    // A report makes an earlier one needless, and with it the rest of that session. The site keeps its turn.
    const superseded = isReport(message) ? entries.findIndex((entry) => isReport(entry.message)) : -1;
    if (superseded >= 0) entries.length = superseded;
    entries.push({ message, sinceMs: nowMs });
    this.bySite.set(site, entries);
    const urgent = message.type === 'event' && isEmergency(message.event);
    if (urgent || entries.length >= MAX_BACKLOG || this.hurries(message, entries)) this.flush(site);
  }

  /** Delivers one message, if there is one. */
  step(): void {
    this.hurried = 0;
    for (const [site, entries] of this.bySite) {
      const [{ message }] = entries.splice(0, 1);
      this.bySite.delete(site);
      if (entries.length > 0) this.bySite.set(site, entries);
      return this.deliver(site, message);
    }
  }

  flush(site: SiteId): void {
    const entries = this.bySite.get(site) ?? [];
    this.bySite.delete(site);
    for (const { message } of entries) this.deliver(site, message);
  }

  /** Somebody is waiting for the answer to a request. A report before it is too much work to be hurried. */
  private hurries(message: Message, entries: Entry<Message>[]): boolean {
    if (message.type !== 'event' || message.event.type !== 'call-request') return false;
    return !entries.some((entry) => isReport(entry.message)) && ++this.hurried <= MAX_HURRIED;
  }
}

const isReport = (message: SiteMessage) => message.type === 'event' && message.event.type === 'report';
