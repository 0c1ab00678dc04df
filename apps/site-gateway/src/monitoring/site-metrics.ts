import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { OPTIONS } from '@talkpath/platform';
import { CHANNEL_STATES, type RackStatus, SUBSITE_STATES } from '@talkpath/radio';
import { SITE_MODES } from '@talkpath/site-link';
import type { Reading } from '@talkpath/telemetry';
import { CoreLinks } from '../links/core-links';
import { ModemThread } from '../modem/modem-thread';
import type { ModemCounts, ModemStatus } from '../modem/protocol';
import type { GatewayServiceOptions } from '../options';

@Injectable()
export class SiteMetrics implements OnModuleInit {
  private counts: ModemCounts = {
    slots: {},
    bits: 0,
    bitErrors: 0,
    lateFrames: 0,
    mishaps: {},
    receivers: [],
  };
  private rack: RackStatus = { radios: [], subsites: [], channels: [], stuck: [] };

  constructor(
    @Inject(OPTIONS) private readonly options: GatewayServiceOptions,
    @Inject(ModemThread) private readonly modem: ModemThread,
    @Inject(CoreLinks) private readonly links: CoreLinks,
  ) {}

  onModuleInit(): void {
    this.modem.effects.subscribe((effect) => {
      if (effect.type === 'counts') this.counts = effect;
      if (effect.type === 'rack') this.rack = effect;
    });
    this.watchRadios();
    this.gauge('site_mode', "1 for the site's present mode", (status) =>
      SITE_MODES.map((mode) => [Number(mode === status.mode), { mode }]),
    );
    this.gauge('site_revision', 'The revision of the plan that the site has applied', ({ revision }) => [
      [revision],
    ]);
    this.gauge(
      'site_radios_failed',
      "How many of the site's channels are out of service for want of a radio",
      ({ failedRadios }) => [[failedRadios.length]],
    );
    this.gauge('site_relays_up', 'How many relays answer the site', () => [[this.links.zone.relaysUp]]);
    this.counter('random_access_slots', 'Inbound control slots', ({ slots }) =>
      Object.entries(slots).map(([result, count]) => [count, { result }]),
    );
    this.counter('received_bits', 'Coded signalling bits in blocks that were decoded', ({ bits }) => [
      [bits],
    ]);
    this.counter('bit_errors', 'Those of the received bits that had to be corrected', ({ bitErrors }) => [
      [bitErrors],
    ]);
    this.counter(
      'late_frames',
      'Frame periods that were made after they were due on the air',
      ({ lateFrames }) => [[lateFrames]],
    );
  }

  private watchRadios(): void {
    this.gauge('radio_up', '1 unless this radio of the site has failed', () =>
      this.rack.radios.map(({ name, subsite, state }) => [
        Number(state !== 'failed'),
        { radio: name, subsite },
      ]),
    );
    this.gauge('subsite_state', "1 for a subsite's present state", () =>
      this.rack.subsites.flatMap(({ name: subsite, state: present }) =>
        SUBSITE_STATES.map((state): Reading => [Number(state === present), { subsite, state }]),
      ),
    );
    this.gauge('subsite_failed_percent', "The share of a subsite's traffic channels that have failed", () =>
      this.rack.subsites.map(({ name: subsite, failedPercent }) => [failedPercent, { subsite }]),
    );
    this.gauge('subsite_availability', 'The share at which a subsite counts as malfunctioned', () =>
      this.rack.subsites.map(({ name: subsite, availability }) => [availability, { subsite }]),
    );
    this.gauge('site_channel_states', "How many of the site's channels are in each state", () =>
      CHANNEL_STATES.map((state) => [
        this.rack.channels.filter((each) => each.state === state).length,
        { state },
      ]),
    );
    this.gauge('site_transmitters_stuck', 'How many channels the time-out timer has cut', () => [
      [this.rack.stuck.length],
    ]);
    this.counter('radio_mishaps', "Moments of a radio's signal that were spoilt", ({ mishaps }) =>
      Object.entries(mishaps).flatMap(([radio, kinds]) =>
        Object.entries(kinds).map(([kind, count]): Reading => [count, { radio, kind }]),
      ),
    );
    this.counter('receiver_votes', 'Frames for which this radio had the best signal', ({ receivers }) =>
      this.rack.radios.map(({ name: radio }) => [
        receivers.reduce((sum, { receiver, chosen }) => sum + (receiver === radio ? chosen : 0), 0),
        { radio },
      ]),
    );
  }

  private gauge(name: string, description: string, read: (status: ModemStatus) => Reading[]): void {
    const { metrics, site } = this.options;
    metrics.gauge(`talkpath_${name}`, description, () =>
      (this.modem.status ? read(this.modem.status) : []).map(([value, labels]) => [
        value,
        { ...labels, site },
      ]),
    );
  }

  private counter(name: string, description: string, read: (counts: ModemCounts) => Reading[]): void {
    const { metrics, site } = this.options;
    metrics.meter.createObservableCounter(`talkpath_${name}`, { description }).addCallback((result) => {
      for (const [value, labels] of read(this.counts)) result.observe(value, { ...labels, site });
    });
  }
}
