import type { CallId, SiteId } from '@talkpath/trunking';
import { Process } from './process';

/** A relay's table, and its rule of obeying only the latest leader. */
export class SimulatedRelay extends Process {
  private epoch = 0;
  private routes = new Map<CallId, SiteId[]>();

  /** One that has restarted forwards nothing until a leader gives it a table. */
  get serving(): boolean {
    return this.alive && this.epoch > 0;
  }

  replace(epoch: number, routes: Map<CallId, SiteId[]>): void {
    if (epoch < this.epoch) return;
    this.epoch = epoch;
    this.routes = routes;
  }

  set(epoch: number, callId: CallId, sites: SiteId[]): void {
    if (epoch !== this.epoch) return;
    if (sites.length > 0) this.routes.set(callId, sites);
    else this.routes.delete(callId);
  }

  recipients(callId: CallId, from: SiteId): SiteId[] {
    const sites = this.routes.get(callId) ?? [];
    return sites.includes(from) ? sites.filter((site) => site !== from) : [];
  }
}
