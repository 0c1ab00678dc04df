import type { ChannelNumber, SiteId } from '../ids';
import type { ChannelPool } from './channel-pool';
import type { Need, Place } from './traits';

export interface Rank {
  level: number;
  sinceMs: number;
}

/** A request's place in line at one site, as other zones must respect it. */
export interface Claim extends Rank {
  need: Need;
  /** A call may be ended to meet it. */
  preEmpts: boolean;
}

export const byRank = (a: Rank, b: Rank) => a.level - b.level || a.sinceMs - b.sinceMs;

const keyOf = ({ site, channel }: Place) => site * 1024 + channel;

/** One pass over all that waits for channels, best first. What an earlier claim keeps, a later one cannot have. */
export class Round {
  /** This zone's own claims that are still open. */
  readonly claims: Claim[] = [];
  /** Every zone's claims for which no channel was free, best first. */
  readonly unmet: Claim[] = [];
  private readonly kept = new Set<number>();
  private readonly full = new Set<SiteId>();

  /** Another zone's sites are searched from the far end, so that two zones seldom choose one channel at once. */
  constructor(
    private readonly pool: ChannelPool,
    private readonly owns: (site: SiteId) => boolean,
  ) {}

  /** A site that is full stays so for the round, since only its own word frees a channel. */
  isFull(site: SiteId): boolean {
    if (!this.full.has(site) && this.pool.isFull(site)) this.full.add(site);
    return this.full.has(site);
  }

  /** A channel for each need that can be met, no two of which block each other. Nothing is taken yet. */
  choose(needs: Need[]): Map<SiteId, ChannelNumber> {
    const chosen = new Map<SiteId, ChannelNumber>();
    const isFree = (place: Place) =>
      !this.pool.useAt(place) && !this.kept.has(keyOf(place)) && chosen.get(place.site) !== place.channel;
    for (const need of needs) {
      const { site } = need;
      if (this.isFull(site)) continue;
      if (need.individual && !need.emergency && this.pool.atIndividualLimit(site)) continue;
      const used = this.pool.ownUsesAt(site);
      const channel = this.pool
        .suitable(need, !this.owns(site))
        .find((channel) => !used?.has(channel) && this.pool.contenders({ site, channel }).every(isFree));
      if (channel !== undefined) chosen.set(site, channel);
    }
    return chosen;
  }

  /** Records a claim that has to wait. `channel` is the free one that it keeps meanwhile, if there is one. */
  wait(claim: Claim, channel: ChannelNumber | undefined, own = true): void {
    if (own) this.claims.push(claim);
    if (channel === undefined) this.unmet.push(claim);
    else this.kept.add(keyOf({ site: claim.need.site, channel }));
  }
}
