import { FRAME_MS } from './family';

/** How fast the dates follow arrivals that have become later for good. */
const CREEP_MS = 2;
/** A date is never further than this before what the arrival says, or the site would think its talker lost. */
const MOST_LATE_MS = 4 * FRAME_MS;

/**
 * Estimates when each received frame began, since the modem does not say. While it has lock it hands over a frame in
 * every period, and a serial line can only make one late, so the earliest arrivals are the truest.
 */
export class FrameDater {
  private lastStartMs = Infinity;

  /** `sentAtMs` is when the modem seems to have begun sending it. */
  date(sentAtMs: number): number {
    const byArrivalMs = sentAtMs - FRAME_MS;
    const byRhythmMs = Math.max(this.lastStartMs + FRAME_MS + CREEP_MS, byArrivalMs - MOST_LATE_MS);
    return (this.lastStartMs = Math.min(byArrivalMs, byRhythmMs));
  }

  /** The modem has lost lock, or a frame may have been lost on the line. */
  interrupt(): void {
    this.lastStartMs = Infinity;
  }
}
