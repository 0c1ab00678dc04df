import {
  ALL_ID,
  type Frame,
  FRAME_TIMING,
  isStandardId,
  type Message,
  type MessageInit,
} from '@talkpath/nxdn-core';
import type { SiteMode } from '@talkpath/site-link';
import { channelsOf } from '@talkpath/system-plan';
import { type ChannelNumber, type SiteCommand, type SiteReport, unitId } from '@talkpath/trunking';
import { Bridge } from './bridge/bridge';
import { type ChannelNeed, ChannelRoster } from './channel-roster';
import { ControlChannels } from './control-channel/control-channels';
import { ControlSwitch } from './control-channel/control-switch';
import type { ReceivedPacket } from './control-channel/packet-inbox';
import type { MediaFrame } from './effects';
import { candidateChanges, type SiteIdentity } from './identity';
import { AirLog } from './monitoring/air-log';
import type { SiteParts } from './parts';
import { ConventionalChannel } from './repeaters/conventional-channel';
import { failsoftChannel } from './repeaters/failsoft';
import type { PlainRepeater } from './repeaters/plain-repeater';
import { Authentication, type Authenticator } from './requests/authentication';
import { CallRequests } from './requests/call-requests';
import { CalledParty } from './requests/called-party';
import { ForeignIds } from './requests/foreign-ids';
import { Registration } from './requests/registration';
import { Supplementary } from './requests/supplementary';
import type { Keying } from './station-id/morse';
import { StationId } from './station-id/station-id';
import { TrafficChannels } from './traffic-channel/traffic-channels';

const trunks = (mode: SiteMode) => mode === 'wide-area' || mode === 'site-trunking';
/** How long radios in calls are told that the control channel has moved. */
const SWITCH_NOTICE_MS = 10_000;

export interface SiteHost extends Pick<SiteParts, 'emit' | 'unitRecord' | 'siteOf'> {
  authenticator: Authenticator;
  /** The site's last report no longer holds. */
  changed(): void;
}

/**
 * One site's air interface: NXDN frames on one side, a zone's events and commands on the other.
 * Times are on the site's frame clock, on which outbound frame 0 starts at 0.
 */
export class Site {
  readonly bridges: Bridge[];
  private readonly roster: ChannelRoster;
  private readonly log: AirLog;
  private readonly control: ControlChannels;
  private readonly switch: ControlSwitch;
  private readonly traffic: TrafficChannels;
  private readonly conventional: ConventionalChannel[];
  private readonly registration: Registration;
  private readonly authentication: Authentication;
  private readonly requests: CallRequests;
  private readonly called: CalledParty;
  private readonly supplementary: Supplementary;
  private readonly foreign: ForeignIds;
  private readonly stationId: StationId;
  private mode: SiteMode = 'off';
  private failsoft: PlainRepeater | undefined;
  private nowMs = 0;

  constructor(
    readonly identity: SiteIdentity,
    private readonly host: SiteHost,
  ) {
    const roster = (this.roster = new ChannelRoster(identity.plan));
    const foreign = (this.foreign = new ForeignIds(identity, host.emit));
    const onPacket = (packet: ReceivedPacket) => {
      if (isStandardId(packet.header.source))
        foreign.inbound(packet.header, this.nowMs, (header) =>
          this.supplementary.packet({ ...packet, header }, this.nowMs),
        );
    };
    const control = (this.control = new ControlChannels(identity, roster, onPacket, (message) =>
      foreign.outbound(message),
    ));
    const parts: SiteParts = {
      ...{ identity, roster, control, emit: host.emit },
      unitRecord: (unit) => host.unitRecord(unit),
      siteOf: (unit) => host.siteOf(unit),
      restricted: (access, { source, emergency }) =>
        control.restrictions.forbids(access, source, emergency, host.unitRecord(unitId(source))),
    };
    const traffic = (this.traffic = new TrafficChannels(
      parts,
      (callId) => this.requests.unassigned(callId),
      (...played) => {
        for (const tied of this.conventional) tied.played(...played);
        for (const bridge of this.bridges) bridge.played(...played);
      },
    ));
    this.bridges = (identity.plan.p25 ?? []).map((plan) => new Bridge(plan, parts, traffic));
    this.log = new AirLog(identity.naming, host.emit);
    this.conventional = identity.plan.conventional.map(
      (plan) => new ConventionalChannel(plan, parts, traffic),
    );
    this.authentication = new Authentication(parts, host.authenticator);
    this.registration = new Registration(parts, this.authentication);
    this.requests = new CallRequests(parts);
    const onTraffic = (anyCall: boolean) => (key: string, message: MessageInit | undefined) =>
      traffic.notify(key, message && { message, slow: true, anyCall }, this.nowMs + identity.timers.ackMs);
    this.called = new CalledParty(parts, onTraffic(false));
    this.supplementary = new Supplementary(parts, onTraffic(true));
    this.stationId = new StationId(parts, {
      inUse: (channel) => traffic.legOn(channel) !== undefined || channel === roster.tested,
      changed: () => host.changed(),
    });
    this.switch = new ControlSwitch(identity, roster, {
      isQuiet: (channel) => !traffic.legOn(channel) && (channel !== roster.control || control.quiet),
      changed: (notice) => this.rosterChanged(notice),
    });
  }

  get slots(): ControlChannels['slots'] {
    return this.control.slots;
  }

  /** The Morse that a channel is sending in place of frames. */
  get keying(): Keying | undefined {
    return trunks(this.mode) ? this.stationId.keying : undefined;
  }

  /** The channels whose carrier is meant never to drop. Failsoft has one too. */
  get continuous(): ChannelNumber[] {
    const { control, second } = this.roster;
    return second === undefined ? [control] : [control, second];
  }

  /** Trunking takes a control channel and a channel for calls. One radio that is not composite can only repeat. */
  get ceiling(): SiteMode {
    return this.roster.carrying.length > 0
      ? 'wide-area'
      : this.roster.working.length > 0
        ? 'failsoft'
        : 'off';
  }

  receive(channel: ChannelNumber, frame: Frame, startMs: number, nowMs: number): void {
    this.nowMs = nowMs;
    if (frame.kind === 'control-outbound' || this.mode === 'off' || channel === this.roster.tested) return;
    if (frame.kind === 'control-inbound') {
      const message = trunks(this.mode) ? this.control.on(channel)?.receive(frame, startMs) : undefined;
      if (!message) return;
      if (message.type !== 'SDCALL_REQ')
        this.foreign.inbound(message, nowMs, (local) => this.dispatch(local, this.nowMs));
    } else {
      const repeater =
        this.conventional.find(({ plan }) => plan.channel === channel) ??
        (channel === this.roster.control ? this.failsoft : undefined);
      if (repeater) repeater.receive(frame, startMs, nowMs);
      else this.traffic.receive(channel, frame, startMs, nowMs);
    }
    this.log.frame(channel, 'inbound', frame, startMs, this.callOn);
  }

  carrier(channel: ChannelNumber, atMs: number): void {
    if (trunks(this.mode) && !this.traffic.legOn(channel)) this.control.on(channel)?.access.carrier(atMs);
  }

  /** The frames that start at `frameNumber` frame periods. A channel that has none is not keyed. */
  transmit(frameNumber: number, nowMs: number): Map<ChannelNumber, Frame> {
    this.nowMs = nowMs;
    for (const procedure of [this.registration, this.requests, this.called, this.supplementary])
      procedure.expire(nowMs);
    const frames = new Map<ChannelNumber, Frame>();
    const send = (channel: ChannelNumber, frame: Frame | undefined) =>
      frame && this.roster.works(channel) && frames.set(channel, frame);
    const repeaters =
      this.mode === 'off' ? [] : this.conventional.filter(({ plan }) => plan.channel !== this.roster.tested);
    for (const repeater of repeaters) repeater.feedGroup(nowMs);
    for (const bridge of this.bridges) bridge.advance(nowMs, false);
    this.traffic.transmit(frames, nowMs);
    for (const repeater of repeaters) send(repeater.plan.channel, repeater.transmit(nowMs));
    if (trunks(this.mode)) {
      this.stationId.tick(nowMs);
      const farewell = this.switch.transmit(nowMs);
      if (farewell) send(...farewell);
      this.control.transmit(frameNumber, frames);
    } else send(this.roster.control, this.failsoft?.transmit(nowMs));
    const startMs = frameNumber * this.identity.timing.frameMs;
    for (const [channel, frame] of frames) this.log.frame(channel, 'outbound', frame, startMs, this.callOn);
    return frames;
  }

  /** The same for the calls that run at 9600 bps at a 4800 bps site, whose frames are numbered by themselves. */
  transmitFast(frameNumber: number, nowMs: number): Map<ChannelNumber, Frame> {
    const frames = new Map<ChannelNumber, Frame>();
    for (const bridge of this.bridges) bridge.advance(nowMs, true);
    this.traffic.transmit(frames, (this.nowMs = nowMs), true);
    for (const [channel, frame] of frames)
      this.log.frame(channel, 'outbound', frame, frameNumber * FRAME_TIMING[9600].frameMs, this.callOn);
    return frames;
  }

  relayed(frame: MediaFrame, nowMs: number): void {
    this.traffic.relayed(frame, nowMs);
  }

  command(command: SiteCommand, nowMs: number): void {
    this.nowMs = nowMs;
    if (this.bridges.some((bridge) => bridge.command(command))) return;
    switch (command.type) {
      case 'mobility-result':
        if (command.record) this.foreign.forget(command.record.unit);
        return this.registration.answer(command);
      case 'foreign-id':
        return this.foreign.learn(command);
      case 'ask-home':
        return;
      case 'order-registration':
        return this.registration.order(command.unit);
      case 'order-authentication':
        return this.registration.authenticate(command.unit, nowMs);
      case 'grant':
        if (!this.traffic.grant(command, nowMs)) return;
        if (command.callee !== undefined) this.called.finish(command.callee);
        return this.requests.assigned(command);
      case 'call-queued':
        return this.requests.queued(command);
      case 'call-refused':
        return this.requests.refused(command);
      case 'page':
        return this.called.page(command);
      case 'answer-queued':
        return this.called.answerQueued(command);
      case 'call-cleared':
        if (command.party === command.unit) this.requests.close(command);
        return this.called.cleared(command);
      case 'floor':
        return this.traffic.call(command.callId)?.floor(command, nowMs);
      case 'release':
        return this.traffic.release(command.callId, command.reason, command.airCause);
      case 'deliver':
        return this.supplementary.deliver(command.delivery);
      case 'reply':
        return this.supplementary.reply(command.reply);
      case 'moved-controls':
        // A site's own zone knows nothing of its neighbours, so the last news of them stands.
        if (this.mode === 'wide-area')
          this.control.setMovedNeighbours(new Map(command.sites.map(({ site, channel }) => [site, channel])));
        return;
    }
  }

  report(nowMs: number): Omit<SiteReport, 'visitors'> {
    const { control, plan } = this.roster;
    return {
      ...this.traffic.report(nowMs),
      waiting: this.requests.waiting(nowMs),
      movedControl: control === plan.controlChannel ? undefined : control,
      tiedGroups: [
        ...this.conventional.flatMap(({ group, plan: { channel } }) =>
          group !== undefined && this.roster.works(channel) && channel !== this.roster.tested ? group : [],
        ),
        ...this.bridges.flatMap(({ groups }) => groups),
      ],
    };
  }

  /** Follows a report, with the requests that a report does not carry. */
  resendRequests(): void {
    this.registration.resend();
    this.called.resend();
    this.supplementary.resend();
    for (const bridge of this.bridges) bridge.renew();
  }

  /** `radios` is how many are believed to be at the site. */
  setMode(mode: SiteMode, radios: number): void {
    if (trunks(mode) && !trunks(this.mode)) this.control.restrictions.pacing.begin(radios);
    if (!trunks(mode)) {
      this.traffic.releaseAll('site-lost');
      this.requests.forget();
    }
    this.failsoft = mode === 'failsoft' ? (this.failsoft ?? failsoftChannel(this.identity)) : undefined;
    this.mode = mode;
    for (const bridge of this.bridges) bridge.mode = mode;
    this.control.setIsolated(mode === 'site-trunking');
  }

  /** A failed control channel takes an idle radio if it can, and an emergency's last. */
  setFailedRadios(channels: ChannelNumber[], unfitForControl: ChannelNumber[] = []): void {
    const cost = (channel: ChannelNumber) => {
      const leg = this.traffic.legOn(channel);
      return leg ? 1 + Number(leg.emergency) : 0;
    };
    if (this.roster.setFailed(channels, cost, unfitForControl)) this.rosterChanged();
  }

  needOf(channel: ChannelNumber): ChannelNeed | undefined {
    const { control, second, withheld, carrying } = this.roster;
    if (this.mode !== 'off' && [control, second, withheld].includes(channel)) return 'control';
    if (this.traffic.legOn(channel)) return 'call';
    return trunks(this.mode) && carrying.length === 1 && carrying[0] === channel ? 'last' : undefined;
  }

  setTested(channel: ChannelNumber | undefined): void {
    this.roster.tested = channel;
    this.host.changed();
  }

  /** Takes on a new plan. Returns false for a change that calls in progress could not survive. */
  reconfigure(identity: SiteIdentity): boolean {
    const fixed = ({ location, bitRate, structure, plan, naming, fastChannels }: SiteIdentity) =>
      JSON.stringify([
        location,
        bitRate,
        structure,
        channelsOf(plan).sort(),
        plan.secondControlChannel,
        plan.conventional,
        plan.p25?.map(({ channel }) => channel) ?? [],
        plan.composite,
        naming.dfa,
        fastChannels,
      ]);
    if (fixed(identity) !== fixed(this.identity)) return false;
    const notices = candidateChanges(this.identity, identity);
    const moved = identity.plan.controlChannel !== this.identity.plan.controlChannel;
    const remapped = JSON.stringify(identity.plan.p25) !== JSON.stringify(this.identity.plan.p25);
    identity.plan.p25?.forEach((plan, at) => this.bridges[at].renew(plan));
    Object.assign(this.identity, identity);
    this.roster.plan = identity.plan;
    this.control.refresh();
    for (const notice of notices) this.control.send(JSON.stringify(notice), notice, { paged: ALL_ID });
    if (moved) this.switch.order(identity.plan.controlChannel);
    if (moved || remapped) this.host.changed();
    return true;
  }

  private readonly callOn = (channel: ChannelNumber) => this.traffic.legOn(channel)?.callId;

  private rosterChanged(notice?: MessageInit): void {
    if (notice)
      this.traffic.notify('control switch', { message: notice, slow: false }, this.nowMs + SWITCH_NOTICE_MS);
    this.traffic.dropUnusable();
    this.control.refresh();
    this.host.changed();
  }

  private dispatch(message: Message, nowMs: number): void {
    if (!('source' in message) || !isStandardId(message.source)) return;
    switch (message.type) {
      case 'REG_REQ':
      case 'GRP_REG_REQ':
      case 'REG_C_REQ':
        return this.registration.receive(message, nowMs);
      case 'AUTH_INQ_RESP':
        return this.authentication.receive(message, nowMs);
      case 'VCALL_REQ':
      case 'DCALL_REQ':
        return this.requests.receive(message, nowMs);
      case 'DISC_REQ':
        this.called.finish(message.source);
        return this.requests.cancel(message);
      case 'VCALL_REC_RESP':
      case 'DCALL_REC_RESP':
      case 'VCALL_CONN_REQ':
        return this.called.receive(message, nowMs);
      case 'STAT_REQ':
      case 'STAT_INQ_REQ':
      case 'REM_CON_REQ':
        return this.supplementary.request(message, nowMs);
      case 'STAT_RESP':
      case 'STAT_INQ_RESP':
      case 'REM_CON_RESP':
      case 'SDCALL_RESP':
        return this.supplementary.response(message);
      default:
    }
  }
}
