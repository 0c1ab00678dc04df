import { BLOCK_MS, BLOCK_SAMPLES } from '@talkpath/radio-port';
import { DeviceClock, SAMPLES_PER_MS } from './device-clock';
import { type Lane, RECEIVED_BLOCKS } from './lane';

/** With nobody else to serve, the site waits this long for a radio, and must go on before its zone misses it. */
export const STALL_MS = 1_000;
/** After a longer stall than this, time is given up and not raced through. */
const MAX_CATCH_UP_MS = 300;
const SLOW_LOOK_MS = 50;
const FAST_LOOK_MS = 2;

export interface ClockedRadios {
  /** In the order of the radio file. */
  lanes(): Lane[];
  /** Whether a radio works that has no clock, and so must be served when the others stall. */
  anyUnclocked(): boolean;
  run(block: number): void;
}

/** Decides when each of the site's blocks is run: by the first radio that keeps up, or else by the host's clock. */
export class SiteClock {
  /** The block to be run next. */
  next = 0;
  private originMs = performance.now();
  private toldMs = 0;
  private lookedAtMs = this.originMs;
  private waitingSinceMs: number | undefined;
  private timer: NodeJS.Timeout | undefined = setTimeout(() => this.look());

  /** `patienceMs` is how long one radio may keep the others waiting. */
  constructor(
    private readonly radios: ClockedRadios,
    private readonly patienceMs: number,
  ) {}

  get leader(): Lane | undefined {
    const lanes = this.radios.lanes().filter(({ lagging }) => !lagging);
    // One that has just come back would drag the others about while it finds its place.
    return lanes.find(({ clock }) => clock.arrivals.settled) ?? lanes.at(0);
  }

  /** How long ago the next block ended. */
  get overdueMs(): number {
    return performance.now() - this.originMs - (this.next + 1) * BLOCK_MS;
  }

  get nowMs(): number {
    const aheadMs = Math.max(-BLOCK_MS, Math.min(this.patienceMs, this.overdueMs));
    return (this.toldMs = Math.max(this.toldMs, (this.next + 1) * BLOCK_MS + aheadMs));
  }

  close(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  /** The clock for a radio whose first block has just come. */
  join(name: string | undefined, block: number): DeviceClock {
    const lanes = this.radios.lanes();
    const shared = lanes.find(({ clock }) => name !== undefined && clock.name === name);
    if (shared) return shared.clock;
    const clock = new DeviceClock(name, block);
    // A radio that is alone sets the pace, and its blocks pass untouched.
    if (lanes.length === 0) clock.offset = -this.next * BLOCK_SAMPLES;
    else clock.offset = (this.originMs - performance.now() + BLOCK_MS) * SAMPLES_PER_MS;
    return clock;
  }

  /** Call when samples have come. */
  advance(): void {
    while (this.timer && this.mayRun()) {
      this.waitingSinceMs = undefined;
      this.radios.run(this.next);
      this.next++;
      this.steer();
    }
  }

  private mayRun(): boolean {
    const lanes = this.radios.lanes();
    for (const lane of lanes) if (lane.aheadOf(this.next) >= -2) lane.lagging &&= lane.silentMs > 0;
    const { leader } = this;
    if (leader) this.originMs = leader.clock.siteOriginMs;
    else this.originMs += Math.max(0, this.overdueMs - MAX_CATCH_UP_MS);

    const lead = Math.max(...lanes.map((lane) => lane.aheadOf(this.next)));
    const hostMayLead = !leader || this.radios.anyUnclocked();
    if (lead < 0 && !(hostMayLead && this.overdueMs >= 0)) return false;
    const awaited = lanes.filter((lane) => !lane.lagging && lane.aheadOf(this.next) < 0);
    if (awaited.length === 0) return true;
    this.waitingSinceMs ??= performance.now();
    if (performance.now() - this.waitingSinceMs < this.patienceMs && lead < RECEIVED_BLOCKS - 4) return false;
    for (const lane of awaited) {
      lane.lagging = true;
      lane.mishap('late');
    }
    return true;
  }

  private steer(): void {
    const done = new Set([this.leader?.clock]);
    for (const { clock, mishap } of this.radios.lanes()) {
      if (!done.has(clock) && clock.follow(this.originMs)) mishap('slip');
      done.add(clock);
    }
  }

  private look(): void {
    const nowMs = performance.now();
    // If it was this thread that stalled, the samples are waiting to be read.
    for (const lane of this.radios.lanes())
      lane.silentMs += Math.min(nowMs - this.lookedAtMs, 2 * SLOW_LOOK_MS);
    this.lookedAtMs = nowMs;
    this.advance();
    const alone = this.radios.lanes().length === 1 && this.leader && !this.radios.anyUnclocked();
    const waitMs = alone ? SLOW_LOOK_MS : Math.max(FAST_LOOK_MS, Math.min(BLOCK_MS, -this.overdueMs));
    this.timer &&= setTimeout(() => this.look(), waitMs);
  }
}
