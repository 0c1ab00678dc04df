import type { Frame } from '@talkpath/nxdn-core';
import {
  type CoreMessage,
  type SiteHealth,
  Uplink,
  type UplinkEffect,
  type UplinkOptions,
} from '@talkpath/site-link';
import type { Network } from '@talkpath/system-plan';
import type { ChannelNumber, SiteEvent } from '@talkpath/trunking';
import type { ChannelNeed } from './channel-roster';
import type { MediaFrame, SiteEffect, Transcoded } from './effects';
import { identityOf, type SiteIdentity } from './identity';
import type { Authenticator } from './requests/authentication';
import { Site } from './site';

export type { ChannelNeed };
export type GatewayEffect = UplinkEffect | Exclude<SiteEffect, { type: 'event' }>;

export interface GatewayOptions extends UplinkOptions {
  /** The time of day, in ms since 1970, at which the frame clock was 0. */
  originMs: number;
  /** Used only if the plan turns authentication on. */
  authenticator: Authenticator;
  /** Channels whose radios cannot take random access, as a serial modem cannot. */
  unfitForControl?: ChannelNumber[];
}

/** All that a site gateway decides, with no I/O: a `Site` joined to its `Uplink`. Times are on the frame clock. */
export class Gateway {
  private site: Site | undefined;
  private readonly uplink: Uplink;
  private effects: GatewayEffect[] = [];
  /** Events wait here until the site has finished what it was doing, since a local zone answers at once. */
  private readonly events: SiteEvent[] = [];
  private failedRadios: ChannelNumber[] = [];
  private tested: ChannelNumber | undefined;
  private airChanged = false;

  constructor(
    private readonly options: GatewayOptions,
    private nowMs = 0,
  ) {
    this.uplink = new Uplink(
      options,
      {
        configure: (network) => this.configure(network),
        report: () =>
          this.site?.report(this.nowMs) ?? {
            channels: [],
            clearing: [],
            calls: [],
            waiting: [],
            tiedGroups: [],
          },
        resendRequests: () => this.site?.resendRequests(),
        command: (command) => this.site?.command(command, this.nowMs),
        ceiling: () => this.site?.ceiling ?? 'off',
        setMode: (mode, radios) => this.site?.setMode(mode, radios),
      },
      (effect) => this.effects.push(effect),
      this.timeOfDayMs,
    );
  }

  /** `undefined` until the site has a plan; until then it stays off the air. */
  get identity(): SiteIdentity | undefined {
    return this.site?.identity;
  }

  get health(): SiteHealth {
    return this.uplink.health;
  }

  get settled(): boolean {
    return this.uplink.settled;
  }

  get slots(): Site['slots'] | undefined {
    return this.site?.slots;
  }

  get keying(): Site['keying'] {
    return this.site?.keying;
  }

  get continuous(): ChannelNumber[] {
    return this.site?.continuous ?? [];
  }

  get bridges(): Site['bridges'] {
    return this.site?.bridges ?? [];
  }

  takeEffects(): GatewayEffect[] {
    const { effects } = this;
    this.effects = [];
    return effects;
  }

  linkUp(link: string): void {
    this.uplink.linkUp(link, this.timeOfDayMs);
  }

  linkDown(link: string): void {
    this.uplink.linkDown(link, this.timeOfDayMs);
  }

  message(link: string, message: CoreMessage, nowMs: number): void {
    this.at(nowMs, () => this.uplink.message(link, message, this.timeOfDayMs));
  }

  relayed(frame: MediaFrame, nowMs: number): void {
    this.at(nowMs, () => this.site?.relayed(frame, nowMs));
  }

  /** The answer to a `transcode` effect. */
  transcoded(answer: Transcoded, nowMs: number): void {
    this.at(nowMs, () => this.bridges.forEach((bridge) => bridge.transcoded(answer, nowMs)));
  }

  receive(channel: ChannelNumber, frame: Frame, startMs: number, nowMs: number): void {
    this.at(nowMs, () => this.site?.receive(channel, frame, startMs, nowMs));
  }

  /** The receiver of a channel had a signal at this moment, whether or not it was decoded. */
  carrier(channel: ChannelNumber, atMs: number): void {
    this.site?.carrier(channel, atMs);
  }

  setFailedRadios(channels: ChannelNumber[], nowMs: number): void {
    this.failedRadios = channels;
    this.at(nowMs, () => this.site?.setFailedRadios(channels, this.options.unfitForControl));
  }

  needOf(channel: ChannelNumber): ChannelNeed | undefined {
    return this.site?.needOf(channel);
  }

  /** Takes one channel out of service for a test pattern, or none. */
  setTested(channel: ChannelNumber | undefined): void {
    this.tested = channel;
    this.at(this.nowMs, () => this.site?.setTested(channel));
  }

  /** Call at least once a frame period, even while the site is off the air. */
  tick(nowMs: number): void {
    this.at(nowMs, () => this.uplink.tick(this.timeOfDayMs));
  }

  transmit(frameNumber: number, nowMs: number): Map<ChannelNumber, Frame> {
    return this.at(nowMs, () => this.site?.transmit(frameNumber, nowMs) ?? new Map<ChannelNumber, Frame>());
  }

  /** Call every 40 ms at a site that has `fastChannels`. */
  transmitFast(frameNumber: number, nowMs: number): Map<ChannelNumber, Frame> {
    return this.at(
      nowMs,
      () => this.site?.transmitFast(frameNumber, nowMs) ?? new Map<ChannelNumber, Frame>(),
    );
  }

  private get timeOfDayMs(): number {
    return this.options.originMs + this.nowMs;
  }

  private at<T>(nowMs: number, action: () => T): T {
    this.nowMs = nowMs;
    const result = action();
    // What has already happened goes before the report that it is part of.
    this.flushEvents();
    if (this.airChanged) this.uplink.airChanged(this.timeOfDayMs);
    this.airChanged = false;
    this.flushEvents();
    return result;
  }

  private flushEvents(): void {
    for (let event; (event = this.events.shift());) this.uplink.event(event, this.timeOfDayMs);
  }

  private configure(network: Network): void {
    const identity = identityOf(network, this.options.site);
    if (this.site?.reconfigure(identity)) return;
    this.airChanged = this.site !== undefined;
    this.site = new Site(identity, {
      emit: (effect) =>
        void (effect.type === 'event' ? this.events.push(effect.event) : this.effects.push(effect)),
      unitRecord: (unit) => this.uplink.registers.unit(unit),
      siteOf: (unit) => this.uplink.registers.siteOf(unit),
      authenticator: this.options.authenticator,
      changed: () => (this.airChanged = true),
    });
    this.site.setFailedRadios(this.failedRadios, this.options.unfitForControl);
    if (this.tested !== undefined) this.site.setTested(this.tested);
  }
}
