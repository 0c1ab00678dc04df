import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { context, ROOT_CONTEXT } from '@opentelemetry/api';
import { OPTIONS, steadyNowMs } from '@talkpath/platform';
import { Controller, type ControllerEffect } from '@talkpath/site-link';
import { type Network, rulesOf } from '@talkpath/system-plan';
import type { CallRules, SiteId, ZoneId } from '@talkpath/trunking';
import { Subject } from 'rxjs';
import type { CallControlOptions } from '../options';

/** Gives the pure controller its clock, and publishes what it decides. */
@Injectable()
export class ControllerHost implements OnModuleDestroy {
  readonly controller: Controller;
  readonly effects = new Subject<ControllerEffect>();
  /** Fires when mobility has sent a plan. */
  readonly replanned = new Subject<Network>();
  private sites: CallRules['sites'] = new Map();
  private timer: NodeJS.Timeout | undefined;
  private timerAtMs = Infinity;
  private closed = false;

  constructor(@Inject(OPTIONS) { zone }: CallControlOptions) {
    this.controller = new Controller(zone);
  }

  /** Of a radio site or a border. `undefined` if the plan has no such site. */
  zoneOf(site: SiteId): ZoneId | undefined {
    return this.sites.get(site)?.zone;
  }

  /** Every change to the controller goes through here. */
  run(action: (controller: Controller, nowMs: number) => void): void {
    if (this.closed) return;
    const { network: before } = this.controller;
    action(this.controller, steadyNowMs());
    const { network } = this.controller;
    if (network && network !== before) this.replan(network);
    for (const effect of this.controller.takeEffects()) this.effects.next(effect);
    const atMs = this.controller.nextDeadlineMs;
    if (atMs >= this.timerAtMs) return;
    clearTimeout(this.timer);
    this.timerAtMs = atMs;
    // The timer serves every call, so it must not inherit the trace of the one that happened to set it.
    this.timer = context.with(ROOT_CONTEXT, () => setTimeout(() => this.expire(), atMs - steadyNowMs()));
  }

  onModuleDestroy(): void {
    this.closed = true;
    clearTimeout(this.timer);
    this.effects.complete();
  }

  private replan(network: Network): void {
    this.sites = rulesOf(network).sites;
    this.replanned.next(network);
  }

  private expire(): void {
    this.timerAtMs = Infinity;
    // After a stall, what the sites sent meanwhile must be read before they are judged silent.
    setImmediate(() => this.run((controller, nowMs) => controller.advance(nowMs)));
  }
}
