import { isRadioSite, type SiteId, type UnitId } from '../ids';
import { locate } from '../registers/amendments';
import { Deadlines } from '../time/deadlines';
import type { ZoneParts } from './parts';

const SWEEP_MS = 2_000;
/** For each site in a sweep, so that the answers never crowd its control channel. */
const ORDERS_PER_SWEEP = 2;

/** Orders a radio that has long been silent to register, and forgets it if it does not (TS 1-C §8.2). */
export class SilentRadios {
  readonly deadlines = new Deadlines<UnitId | 'sweep'>();
  private readonly heardAtMs = new Map<UnitId, number>();
  private readonly retriesLeft = new Map<UnitId, number>();
  /** A new leader does not know who spoke under the last. */
  private sinceMs: number | undefined;

  constructor(private readonly parts: ZoneParts) {}

  start(nowMs: number): void {
    if (this.sinceMs !== undefined) return;
    this.sinceMs = nowMs;
    this.deadlines.set('sweep', nowMs + SWEEP_MS);
  }

  heard(unit: UnitId, nowMs: number): void {
    this.heardAtMs.set(unit, nowMs);
    this.retriesLeft.delete(unit);
    this.deadlines.clear(unit);
  }

  order(unit: UnitId, nowMs: number): void {
    const site = this.parts.registers.visitors.get(unit)?.site;
    if (site === undefined) return void this.retriesLeft.delete(unit);
    const { pageRetries, ackMs } = this.parts.rules();
    if (!this.retriesLeft.has(unit)) this.retriesLeft.set(unit, pageRetries);
    this.parts.emit({ type: 'command', site, command: { type: 'order-registration', unit } });
    this.deadlines.set(unit, nowMs + ackMs);
  }

  timeout(key: UnitId | 'sweep', nowMs: number): void {
    if (key === 'sweep') return this.sweep(nowMs);
    const { registers } = this.parts;
    const left = this.retriesLeft.get(key) ?? 0;
    this.retriesLeft.set(key, left - 1);
    if (left > 0) return this.order(key, nowMs);
    this.retriesLeft.delete(key);
    if (this.reachable(key)) this.parts.learn([locate(registers, { unit: key }, nowMs)]);
  }

  private sweep(nowMs: number): void {
    this.deadlines.set('sweep', nowMs + SWEEP_MS);
    const { silenceMs } = this.parts.rules();
    if (silenceMs === 0 || nowMs - (this.sinceMs ?? nowMs) < silenceMs) return;
    const ordered = new Map<SiteId, number>();
    for (const { unit, site, atMs } of this.parts.registers.visitors.values()) {
      if (site === undefined || nowMs - Math.max(atMs, this.heardAtMs.get(unit) ?? 0) < silenceMs) continue;
      if (this.retriesLeft.has(unit) || (ordered.get(site) ?? 0) >= ORDERS_PER_SWEEP || !this.reachable(unit))
        continue;
      ordered.set(site, (ordered.get(site) ?? 0) + 1);
      this.order(unit, nowMs);
    }
  }

  /** Silence means nothing from a radio that is listening to a call, or whose site is cut off. */
  private reachable(unit: UnitId): boolean {
    const { registers, pool, calls, neighbours } = this.parts;
    const { site, group } = registers.visitors.get(unit) ?? {};
    if (site === undefined || !pool.isLinked(site) || !isRadioSite(site) || !this.parts.owns(site))
      return false;
    if (calls.ofParty(unit) ?? neighbours.engages(unit)) return false;
    return group === undefined || !(calls.ofGroup(group, site) ?? neighbours.carries(group));
  }
}
