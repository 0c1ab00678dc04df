import { FarEnd, type RadioFile } from '@talkpath/radio';
import type { AirStep } from './air-server';
import { BLOCK_MS } from './blocks';
import { Pacer } from './pacer';

export interface StreamAirWatcher {
  /** Every gateway has answered, and the air's time 0 is now. */
  started(): void;
  /** Samples have come that are due `aheadMs` after the air's present, with `spareMs` of real time to spare. */
  arrived(site: number, aheadMs: number, spareMs: number): void;
  /** The air's own step began this late. */
  stepped(lateMs: number): void;
}

/**
 * Runs simulated air in real time at the far end of gateways' sample streams. Each sample has the deadline that a
 * device would give it. The air waits for one that misses it, and then hurries, so lateness is counted and not heard.
 */
export class StreamAir {
  private readonly ends: Map<number, FarEnd>;
  private pacer: Pacer | undefined;
  private started = false;
  private waiting = false;

  constructor(
    files: ReadonlyMap<number, RadioFile>,
    private readonly step: AirStep,
    private readonly watcher: StreamAirWatcher,
  ) {
    const endOf = (site: number, file: RadioFile) =>
      new FarEnd(file, (dueInMs) => this.arrived(site, dueInMs));
    this.ends = new Map([...files].map(([site, file]) => [site, endOf(site, file)]));
  }

  async open(): Promise<void> {
    for (const end of this.ends.values()) await end.open();
    this.pacer = new Pacer((lateMs) => this.advance(lateMs));
  }

  close(): void {
    this.pacer?.stop();
    for (const end of this.ends.values()) end.close();
  }

  private arrived(site: number, dueInMs: number): void {
    const { pacer } = this;
    if (!pacer) return;
    if (this.started)
      this.watcher.arrived(site, dueInMs, pacer.dueMs - BLOCK_MS + dueInMs - performance.now());
    if (this.waiting) pacer.run();
  }

  private advance(lateMs: number): boolean {
    const ends = [...this.ends];
    const waited = this.waiting;
    this.waiting = ends.some(([, end]) => end.owed);
    if (this.waiting) return false;
    if (!this.started && (this.started = ends.every(([, end]) => end.linked))) this.watcher.started();
    if (this.started && !waited) this.watcher.stepped(lateMs);
    const outbound = new Map(ends.map(([site, end]) => [site, end.play()]));
    const inbound = this.started ? this.step(outbound) : undefined;
    for (const [site, end] of ends) end.deliver(inbound?.get(site) ?? new Map<number, Float32Array>());
    return true;
  }
}
