import { LEVELS } from '../registers/records';

/** From the first to be shed to the last. `data` covers statuses and short data too. */
export const WORK = ['data', 'registration', 'speech'] as const;
export type Work = (typeof WORK)[number];

export const SHEDDING = {
  periodMs: 500,
  /** The zone is overloaded if what it has been sent waits this long, throughout a period. */
  lagMs: 20,
  /** Fewer requests than this are not what makes a zone slow, so refusing them would mend nothing. */
  floorPerSecond: 100,
  /** How far the lag must fall in a period to count as shrinking fast. */
  drainMs: 50,
  decrease: 0.8,
  increase: { least: 1.05, most: 2 },
  /** Between those, the limit rises to what would keep the thread this busy. */
  busyShare: 0.8,
  /** With this many messages unread, the load is the cause however few of them get through. */
  swamped: { waiting: 500, floorPerSecond: 10, decrease: 0.5 },
};

/** Data, registration, and then speech by its level. */
const RANKS = WORK.length - 1 + LEVELS.lowest - LEVELS.highest + 1;

const newPeriod = (sinceMs: number, firstLagMs: number) => ({
  sinceMs,
  firstLagMs,
  leastLagMs: Infinity,
  busy: 0,
  samples: 0,
  offered: 0,
  admitted: 0,
});

export interface Strain {
  /** How long the host now keeps an event waiting, and how many wait. */
  lagMs: number;
  waiting: number;
  /** The share of the time since the last look for which its thread had work. */
  busy: number;
}

/**
 * Decides which new requests an overloaded zone takes on. While lag stands it cuts the rate that it admits, and while
 * there is none it raises it, until the limit no longer binds. A passing stall is not overload, however long it is.
 *
 * The rate fills a bucket. The less important the work, the fuller that must be, so the better work always has first call.
 */
export class LoadShedder {
  /** Totals of what has been refused. */
  readonly shed: Record<Work, number> = { data: 0, registration: 0, speech: 0 };
  private perSecond = Infinity;
  private admittedBefore = 0;
  private bucket = { tokens: 0, atMs: 0 };
  private period = newPeriod(NaN, 0);

  get shedding(): boolean {
    return this.perSecond < Infinity;
  }

  /** Call several times in a period. */
  observe({ lagMs, waiting, busy }: Strain, nowMs: number): void {
    const { period } = this;
    period.sinceMs ||= nowMs - lagMs;
    period.leastLagMs = Math.min(period.leastLagMs, lagMs);
    period.busy += busy;
    const spanS = (nowMs - period.sinceMs) / 1_000;
    if (++period.samples < 2 || 1_000 * spanS < SHEDDING.periodMs) return;
    this.period = newPeriod(nowMs, lagMs);

    const [offered, admitted] = [period.offered / spanS, period.admitted / spanS];
    const wasShedding = this.shedding;
    const swamped = waiting >= SHEDDING.swamped.waiting;
    const { floorPerSecond, decrease } = swamped ? SHEDDING.swamped : SHEDDING;
    // A backlog that is already shrinking fast needs no further cut.
    const standing = period.leastLagMs >= SHEDDING.lagMs && period.firstLagMs - lagMs < SHEDDING.drainMs;
    const { least, most } = SHEDDING.increase;
    const increase = Math.min(most, Math.max(least, (SHEDDING.busyShare * period.samples) / period.busy));
    // A slow spell, such as a collection, lets little through, and that is no measure of what the zone can do.
    const capacity = Math.min(Math.max(admitted, this.admittedBefore), this.perSecond);
    this.admittedBefore = admitted;
    if (offered <= floorPerSecond && !swamped) this.perSecond = Infinity;
    else if (standing) this.perSecond = Math.max(floorPerSecond, decrease * capacity);
    else if (lagMs < SHEDDING.lagMs)
      this.perSecond =
        this.perSecond > 1.25 * offered ? Infinity : Math.max(floorPerSecond, increase * this.perSecond);
    if (!wasShedding) this.bucket = { tokens: this.depth, atMs: nowMs };
  }

  /** `level` is that of a call. Never ask for an emergency, or for anything that ends work. */
  admit(work: Work, nowMs: number, level: number = LEVELS.lowest): boolean {
    const { bucket, depth, period } = this;
    period.offered++;
    if (this.shedding) {
      bucket.tokens = Math.min(depth, bucket.tokens + (this.perSecond * (nowMs - bucket.atMs)) / 1_000);
      bucket.atMs = nowMs;
      const rank = WORK.indexOf(work) + (work === 'speech' ? LEVELS.lowest - level : 0);
      if (bucket.tokens < 1 + depth * (1 - (rank + 1) / RANKS)) {
        this.shed[work]++;
        return false;
      }
      bucket.tokens--;
    }
    period.admitted++;
    return true;
  }

  /** A second's worth, so that one rank's share of it outlasts a bunch of arrivals. */
  private get depth(): number {
    return this.perSecond;
  }
}
