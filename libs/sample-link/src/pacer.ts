import { BLOCK_MS } from './blocks';

/** After a longer stall than this, time is given up and not raced through. */
const MAX_CATCH_UP_MS = 300;

/** Runs a step once for each block period of real time. A step that returns false is tried again shortly. */
export class Pacer {
  /** When the next step is due, on the clock of `performance.now`. */
  dueMs = performance.now();
  private timer: NodeJS.Timeout;
  private stopped = false;

  constructor(private readonly step: (lateMs: number) => boolean) {
    this.timer = setTimeout(() => this.run());
  }

  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
  }

  /** Also call this when a step that had to wait may now succeed. */
  run(): void {
    clearTimeout(this.timer);
    const nowMs = performance.now();
    this.dueMs = Math.max(this.dueMs, nowMs - MAX_CATCH_UP_MS);
    while (!this.stopped && this.dueMs <= nowMs && this.step(nowMs - this.dueMs)) this.dueMs += BLOCK_MS;
    const waitMs = this.dueMs > nowMs ? this.dueMs - performance.now() : BLOCK_MS;
    if (!this.stopped) this.timer = setTimeout(() => this.run(), waitMs);
  }
}
