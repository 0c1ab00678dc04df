import type { MediaFrame } from '@talkpath/nxdn-site';
import { type CallId, EarlyFrames, type SiteId } from '@talkpath/trunking';
import type { Clock } from './clock';
import { Process } from './process';

/** A relay's table, and its rule of obeying only the latest leader. */
export class SimulatedRelay extends Process {
  private epoch = 0;
  private routes = new Map<CallId, SiteId[]>();
  private readonly early = new EarlyFrames<() => void>();

  constructor(
    host: string,
    private readonly clock: Clock,
  ) {
    super(host);
  }

  /** One that has restarted forwards nothing until a leader gives it a table. */
  get serving(): boolean {
    return this.alive && this.epoch > 0;
  }

  replace(epoch: number, routes: Map<CallId, SiteId[]>): void {
    if (epoch < this.epoch) return;
    this.epoch = epoch;
    this.routes = new Map();
    for (const [callId, sites] of routes) this.set(epoch, callId, sites);
  }

  set(epoch: number, callId: CallId, sites: SiteId[]): void {
    if (epoch !== this.epoch) return;
    if (sites.length === 0) return void this.routes.delete(callId);
    this.routes.set(callId, sites);
    for (const forward of this.early.take(callId, this.clock.nowMs)) forward();
  }

  forward(frame: MediaFrame, from: SiteId, sendTo: (site: SiteId) => void): void {
    if (!this.serving) return;
    const sites = this.routes.get(frame.callId);
    if (!sites) this.early.add(frame.callId, () => this.forward(frame, from, sendTo), this.clock.nowMs);
    else if (sites.includes(from)) for (const site of sites) if (site !== from) sendTo(site);
  }
}
