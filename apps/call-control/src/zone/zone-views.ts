import { type ServerWritableStream, status } from '@grpc/grpc-js';
import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { ServedStream, steadyNowMs } from '@talkpath/platform';
import { convert, encoded, wire } from '@talkpath/proto';
import type { CallEvent } from '@talkpath/trunking';
import { ControllerHost } from './controller-host';

/** Changes are gathered for this long, so that watchers cost the same however busy the zone is. */
const GATHER_MS = 100;
/** A view of many calls takes long to make and to read, so the next waits. One with an emergency does not. */
const REST = { callsPerMs: 3, mostMs: 500 };
const REFRESH_MS = 1_000;
const MAX_BACKLOG_VIEWS = 64;

type Watcher = ServedStream<wire.WatchZoneRequest, Buffer>;

/** Sends the live view of the zone to those who watch it. */
@Injectable()
export class ZoneViews implements OnModuleInit, OnModuleDestroy {
  private readonly watchers = new Set<Watcher>();
  private events: CallEvent[] = [];
  private dueAtMs = 0;
  private restUntilMs = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(@Inject(ControllerHost) private readonly host: ControllerHost) {}

  onModuleInit(): void {
    this.host.effects.subscribe((effect) => {
      const heartbeat =
        (effect.type === 'send' && effect.message.type === 'lead') ||
        (effect.type === 'send-peer' && !effect.message.body);
      if (!heartbeat) this.dueAtMs = 0;
      if (effect.type === 'visitors' && effect.records.some(({ notes }) => notes?.alarm))
        this.restUntilMs = 0;
      if (effect.type !== 'call-event') return;
      this.events.push(effect.event);
      if (effect.event.emergency) this.restUntilMs = 0;
    });
    this.timer = setInterval(() => this.publish(), GATHER_MS);
  }

  onModuleDestroy(): void {
    clearInterval(this.timer);
  }

  watch(call: ServerWritableStream<wire.WatchZoneRequest, Buffer>): void {
    const watcher: Watcher = new ServedStream(call, {
      onClose: () => this.watchers.delete(watcher),
      maxBacklogMessages: MAX_BACKLOG_VIEWS,
    });
    this.watchers.add(watcher);
    this.dueAtMs = 0;
  }

  private publish(): void {
    const nowMs = steadyNowMs();
    if (nowMs < this.dueAtMs || nowMs < this.restUntilMs) return;
    this.dueAtMs = nowMs + REFRESH_MS;
    const events = this.events;
    this.events = [];
    if (this.watchers.size === 0) return;
    const { zone, zones: peers } = this.host.controller;
    const led = this.host.controller.status();
    const health = [...this.host.controller.health(nowMs)].map(([site, state]) => ({ site, ...state }));
    const view = led && convert.zoneView.toWire({ status: led, events, nowMs, health, zone, peers });
    const octets = view && encoded(wire.WatchZoneResponse, view);
    this.restUntilMs = nowMs + Math.min(REST.mostMs, (led?.calls.length ?? 0) / REST.callsPerMs);
    for (const watcher of this.watchers) {
      if (octets) watcher.send(octets);
      else watcher.close(status.UNAVAILABLE, 'this call-control does not lead the zone');
    }
  }
}
