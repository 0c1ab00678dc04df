import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { type LiveChannel, type LiveSite, type LiveView, TREND_STEP_MS } from '@talkpath/live-view';
import { OPTIONS } from '@talkpath/platform';
import { zonesOf } from '@talkpath/system-plan';
import { merge, type Observable } from 'rxjs';
import type { AdminOptions } from '../options';
import { Directory } from './directory';
import { RecentCalls } from './recent-calls';
import { Trends } from './trends';
import { ZoneFeed } from './zone-feed';

const SAMPLE_MS = 250;

/** Joins what the zones are doing with what is provisioned. */
@Injectable()
export class Monitor implements OnModuleDestroy {
  readonly changes: Observable<void>;
  readonly trends = new Trends();
  private readonly recent: RecentCalls;
  private readonly timers: NodeJS.Timeout[];

  constructor(
    @Inject(ZoneFeed) private readonly zone: ZoneFeed,
    @Inject(Directory) private readonly directory: Directory,
    @Inject(OPTIONS) private readonly options: AdminOptions,
  ) {
    this.changes = merge(zone.changes, directory.changes);
    this.recent = new RecentCalls((ids) => directory.parties(ids));
    zone.events.subscribe((event) => {
      this.recent.record(event);
      if (event.type === 'started') this.trends.callStarted(event.waitedMs);
    });
    this.timers = [
      setInterval(() => zone.up && this.trends.sample(zone.status), SAMPLE_MS).unref(),
      setInterval(() => this.trends.endStep(zone.nowMs, zone.up ? zone.health : []), TREND_STEP_MS).unref(),
    ];
  }

  onModuleDestroy(): void {
    this.timers.forEach(clearInterval);
  }

  get links(): LiveView['links'] {
    return { callControl: this.zone.up, mobility: this.directory.up };
  }

  get ready(): boolean {
    return this.zone.up && this.directory.up;
  }

  view(): LiveView {
    const { directory, zone, recent } = this;
    const system = directory.network?.system;
    return {
      nowMs: zone.nowMs,
      system: system && { name: system.name, code: system.code, bitRate: system.bitRate },
      revision: directory.registers.revision,
      links: this.links,
      unheardZones: directory.network ? zonesOf(directory.network).filter((id) => !zone.hears(id)) : [],
      demo: this.options.demo !== undefined,
      sites: this.sites(),
      alarms: zone.status.alarms.map(({ unit, site, group, status, sinceMs }) => ({
        unit: directory.unit(unit),
        site: directory.site(site),
        group: group ? directory.group(group) : undefined,
        status,
        sinceMs,
      })),
      calls: zone.status.calls.map((call) => ({
        ...directory.parties(call),
        phase: call.phase,
        startedAtMs: call.startedAtMs,
        legs: call.legs,
      })),
      queue: zone.status.queue.map((request) => ({
        ...directory.parties(request),
        level: request.level,
        sinceMs: request.sinceMs,
        busySites: request.busySites.map((site) => directory.site(site)),
      })),
      pastCalls: recent.calls,
      refusals: recent.refusals,
    };
  }

  /** Every site that is planned or linked. */
  sites(): LiveSite[] {
    const { sites, calls } = this.zone.status;
    const planned = new Map(this.directory.network?.sites.map((site) => [site.code, site]));
    const linked = new Map(sites.map((status) => [status.site, status]));
    const health = new Map(this.zone.health.map((report) => [report.site, report]));
    const carried = new Map(
      calls.flatMap(({ callId, legs }) => legs.map(({ site, channel }) => [`${site}:${channel}`, callId])),
    );

    return [...new Set([...planned.keys(), ...linked.keys(), ...health.keys()])].map((code) => {
      const [plan, status] = [planned.get(code), linked.get(code)];
      const channelOf = (number: number): LiveChannel => {
        const callId = carried.get(`${code}:${number}`);
        if (callId) return { number, state: 'call', callId };
        if (!status?.channels.includes(number)) return { number, state: 'unknown' };
        return { number, state: status.freeChannels.includes(number) ? 'free' : 'clearing' };
      };
      const control = status?.movedControl ?? plan?.controlChannel;
      // A composite control channel is on offer for calls all the time, but controls until it has one.
      const controlling = (number: number) =>
        number === control &&
        (!status?.channels.includes(number) || (plan?.composite && status.freeChannels.includes(number)));
      const traffic = [...new Set([...(plan?.trafficChannels ?? []), ...(status?.channels ?? [])])].filter(
        (number) => !controlling(number),
      );
      return {
        ...this.directory.site(code),
        zone: plan?.zone,
        signal: this.trends.signalAt(code),
        linked: status !== undefined,
        mode: health.get(code)?.mode,
        orderedMode: plan?.mode,
        revision: health.get(code)?.revision,
        radios: status?.radios,
        controlChannel: control !== undefined && controlling(control) ? control : undefined,
        controlMovedFrom: control === plan?.controlChannel ? undefined : plan?.controlChannel,
        secondControlChannel: plan?.secondControlChannel,
        conventionalChannels: [...(plan?.conventional ?? []), ...(plan?.p25 ?? [])].map(
          ({ channel }) => channel,
        ),
        channels: traffic.map(channelOf),
      };
    });
  }
}
