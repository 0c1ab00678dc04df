import { Deadlines, type SiteId } from '@talkpath/trunking';
import { HEARTBEAT_MS } from './envelopes';

/** A large zone's heartbeats go out this many at a time, so that no request waits behind them all. */
const AT_ONCE = 16;

/** When each site is due a leader's heartbeat. */
export class HeartbeatRound {
  /** When the next round is due. */
  endsAtMs = Infinity;
  private readonly unreached = new Deadlines<SiteId>();

  get nextMs(): number {
    return Math.min(this.endsAtMs, this.unreached.nextMs);
  }

  start(sites: SiteId[], nowMs: number, together: boolean): void {
    this.endsAtMs = nowMs + HEARTBEAT_MS;
    const batches = together ? 1 : Math.ceil(sites.length / AT_ONCE);
    sites.forEach((site, at) =>
      this.unreached.set(site, nowMs + (HEARTBEAT_MS * Math.floor((at * batches) / sites.length)) / batches),
    );
  }

  takeDue(nowMs: number): Iterable<SiteId> {
    return this.unreached.expire(nowMs);
  }
}
