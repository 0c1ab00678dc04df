import type { Readable } from 'node:stream';
import { type Rate, TokenBucket } from '@talkpath/platform';

/** A site with 255 channels in constant use sends about 150 messages a second. */
export const LINK_RATE: Rate = { perSecond: 500, burst: 1_000 };
/** Another zone at its full load, with every call at this zone's sites, sends about half of this. */
export const PEER_RATE: Rate = { perSecond: 25_000, burst: 50_000 };
/** A report makes the zone look at every call, so it counts as this many messages. */
export const REPORT_COST = 100;

/** Stops reading from a site or a zone that sends too fast. Nothing is dropped: flow control holds it back. */
export class LinkThrottle {
  private readonly bucket: TokenBucket;

  constructor(
    private readonly stream: Readable,
    private readonly onLimited: () => void,
    private readonly rate = LINK_RATE,
  ) {
    this.bucket = new TokenBucket(rate);
  }

  charge(messages = 1): void {
    const nowMs = performance.now();
    let owed = messages;
    while (owed > 0 && this.bucket.take(nowMs)) owed--;
    if (owed === 0) return;
    this.onLimited();
    this.stream.pause();
    setTimeout(
      () => {
        // The wait has paid the debt, so it must not also earn new messages.
        while (owed-- > 0) this.bucket.take(performance.now());
        this.stream.resume();
      },
      (1000 * owed) / this.rate.perSecond,
    ).unref();
  }
}
