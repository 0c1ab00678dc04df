import type { Frame, MessageInit, TrafficFrame } from '@talkpath/nxdn-core';
import {
  ALL_GROUPS,
  type CallEnd,
  type CallId,
  type CallLeg,
  type ChannelNumber,
  EarlyFrames,
  type GrantRole,
  type GroupId,
  legOf,
  type SiteCommand,
  type SiteReport,
  TELEPHONE_UNIT,
  type UnitId,
} from '@talkpath/trunking';
import { groupsOf, headOf, voiceOrData } from '../call-fields';
import type { MediaFrame } from '../effects';
import type { SiteParts } from '../parts';
import { stationIdMessage } from '../station-id/station-id';
import type { Aside } from './asides';
import { TrafficCall } from './traffic-call';

/** On a composite channel that is carrying speech, an assignment waits this long for its turn in a SACCH. */
const SLOW_ASSIGNMENT_MS = 1_000;

/** A site's traffic channels, the calls on them, and their assignments on the control channel (TS 1-C §5.3.1). */
export class TrafficChannels {
  private readonly byChannel = new Map<ChannelNumber, TrafficCall>();
  private readonly notices = new Map<string, Aside & { untilMs: number }>();
  private readonly early = new EarlyFrames<MediaFrame>();

  /** `unannounced` is told of a call that ends before any radio has heard its assignment, and `played` of each frame that goes out. */
  constructor(
    private readonly parts: SiteParts,
    private readonly unannounced: (callId: CallId) => void,
    private readonly played: (leg: CallLeg, frame: MediaFrame, nowMs: number) => void,
  ) {}

  call(callId: CallId): TrafficCall | undefined {
    // A site may rejoin a call on a new channel while the old one is still clearing.
    const calls = [...this.byChannel.values()].filter(({ leg }) => leg.callId === callId);
    return calls.find((call) => !call.releasing) ?? calls.at(0);
  }

  voiceCallOf(group: GroupId): TrafficCall | undefined {
    return [...this.byChannel.values()].find(
      ({ leg, releasing }) => groupsOf(leg).includes(group) && leg.codec !== 'data' && !releasing,
    );
  }

  voiceCallBetween(...parties: [UnitId, UnitId]): TrafficCall | undefined {
    return [...this.byChannel.values()].find(
      ({ leg, releasing }) =>
        parties.every((party) => party === leg.unit || party === leg.callee) &&
        leg.codec !== 'data' &&
        !releasing,
    );
  }

  legOn(channel: ChannelNumber): CallLeg | undefined {
    return this.byChannel.get(channel)?.leg;
  }

  /** Returns false if the channel is not this site's to give. */
  grant(command: Extract<SiteCommand, { type: 'grant' }>, nowMs: number): boolean {
    const { identity, roster, emit } = this.parts;
    const { callId, channel, role, talker } = command;
    const leg = legOf(command);
    const held = this.byChannel.get(channel);
    if (!(held ? held.leg.callId === callId && !held.releasing : roster.traffic.includes(channel))) {
      emit({ type: 'event', event: { type: 'channel-free', callId, channel } });
      return false;
    }
    // Zones that were apart may each have given the call a channel here. A release would end only one of them.
    if (this.call(callId) !== held) this.release(callId, 'moved');
    const call = held ?? new TrafficCall(identity, leg, channel === roster.control, nowMs, emit);
    call.onPlayed = (frame, atMs) => this.played(call.leg, frame, atMs);
    this.byChannel.set(channel, call);
    this.stopAnnouncing(call);
    if (role !== 'late') call.announced = false;
    call.granted(leg, talker, role === 'caller', nowMs);
    for (const group of groupsOf(leg)) this.announce(call, { ...leg, group }, role);
    for (const frame of this.early.take(callId, nowMs)) call.relayed(frame, nowMs);
    return true;
  }

  relayed(frame: MediaFrame, nowMs: number): void {
    const call = this.call(frame.callId);
    if (call) call.relayed(frame, nowMs);
    else this.early.add(frame.callId, frame, nowMs);
  }

  release(callId: CallId, reason: CallEnd, airCause?: number): void {
    const call = this.call(callId);
    if (!call) return;
    if (!call.announced) this.unannounced(callId);
    call.end(reason, airCause);
    this.stopAnnouncing(call);
  }

  releaseAll(reason: CallEnd): void {
    for (const { leg } of this.byChannel.values()) this.release(leg.callId, reason);
  }

  /** Forgets the calls on channels that have failed, or become the control channel. The next report says so. */
  dropUnusable(): void {
    const { roster } = this.parts;
    for (const [channel, call] of this.byChannel) {
      if (roster.carrying.includes(channel) && call.composite === (channel === roster.control)) continue;
      this.stopAnnouncing(call);
      this.byChannel.delete(channel);
    }
  }

  /** Tells the radios that are in group calls. With no message, it stops. */
  notify(key: string, aside: Aside | undefined, untilMs: number): void {
    if (aside) this.notices.set(key, { ...aside, untilMs });
    else this.notices.delete(key);
  }

  receive(channel: ChannelNumber, frame: TrafficFrame, startMs: number, nowMs: number): void {
    this.byChannel.get(channel)?.receive(frame, startMs, nowMs);
  }

  /** `fast` picks the calls that run at 9600 bps at a 4800 bps site. */
  transmit(frames: Map<ChannelNumber, Frame>, nowMs: number, fast = false): void {
    for (const [key, { untilMs }] of this.notices) if (untilMs <= nowMs) this.notices.delete(key);
    for (const [channel, call] of this.byChannel) {
      if (call.fast !== fast) continue;
      // A composite channel stays a control channel until the assignment has been sent on it (TS 1-C §16.3.3).
      if (call.composite && call.listenersFromMs === Infinity && !call.releasing) continue;
      for (const other of call.composite ? this.byChannel.values() : [])
        other.assignmentSent(nowMs + SLOW_ASSIGNMENT_MS);
      frames.set(channel, call.transmit(nowMs, this.asidesFor(call)));
      if (call.releasing) this.stopAnnouncing(call);
      if (!call.over) continue;
      this.byChannel.delete(channel);
      this.parts.emit({ type: 'event', event: { type: 'channel-free', callId: call.leg.callId, channel } });
    }
  }

  report(nowMs: number): Pick<SiteReport, 'channels' | 'clearing' | 'composite' | 'calls'> {
    const { traffic, control, plan } = this.parts.roster;
    const calls = [...this.byChannel.values()];
    return {
      channels: traffic,
      composite: plan.composite ? control : undefined,
      clearing: calls.filter((call) => call.releasing).map(({ leg }) => leg.channel),
      calls: calls.filter((call) => !call.releasing).map((call) => call.report(nowMs)),
    };
  }

  private asidesFor(call: TrafficCall): Aside[] {
    const { leg, composite, used } = call;
    if (composite && !used)
      return groupsOf(leg).map((group) => ({
        message: this.assignment({ ...leg, group }, 'VCALL_ASSGN', 'DCALL_ASSGN'),
        slow: false,
      }));
    const asides: Aside[] = [...this.notices.values()].filter(
      ({ anyCall }) => !leg.emergency && (anyCall || leg.callee === undefined),
    );
    const { stationId } = this.parts.identity.plan;
    if (stationId?.digital && !used)
      asides.push({ message: stationIdMessage(stationId.callSign), slow: false });
    // Priority monitor (TS 1-C §16.8.1).
    for (const other of leg.callee === undefined && !leg.emergency && leg.codec !== 'data'
      ? this.byChannel.values()
      : []) {
      const outranks = other.leg.emergency || (other.leg.priority && !leg.priority);
      if (outranks && other.leg.callee === undefined && !other.releasing)
        asides.push(...this.lateEntry(other));
    }
    if (!composite) return asides;
    // Idle radios have nowhere else to learn of the site's other calls.
    for (const other of this.byChannel.values())
      if (other !== call && !other.releasing) asides.push(...this.lateEntry(other));
    const { serviceInfo, controlInfo, adjacent } = this.parts.control.news;
    return [
      ...asides,
      ...[serviceInfo, controlInfo, ...adjacent].map((message) => ({ message, slow: false })),
    ];
  }

  private lateEntry({ leg }: TrafficCall): Aside[] {
    return groupsOf(leg).map((group) => ({
      message: this.assignment({ ...leg, group }, 'VCALL_ASSGN_DUP', 'DCALL_ASSGN_DUP'),
      slow: true,
    }));
  }

  private stopAnnouncing({ leg }: TrafficCall): void {
    for (const group of groupsOf(leg)) this.parts.control.cancel(assignmentKey({ ...leg, group }));
  }

  private assignment<
    Voice extends 'VCALL_ASSGN' | 'VCALL_ASSGN_DUP',
    Data extends 'DCALL_ASSGN' | 'DCALL_ASSGN_DUP',
  >(leg: CallLeg, voice: Voice, data: Data) {
    const { bitRate, callTimerS, naming } = this.parts.identity;
    // A system call differs from a broadcast call only in its group (TS 1-C §10.3).
    const priorityPaging = leg.priority && leg.group !== ALL_GROUPS;
    const fields = {
      ...headOf(leg),
      priorityPaging,
      callTimerS,
      ...naming.name(leg.channel, leg.codec === 'full-rate'),
    };
    return { ...voiceOrData(bitRate, leg.codec, voice, data), ...fields } as MessageInit;
  }

  private announce(call: TrafficCall, leg: CallLeg, role: GrantRole): void {
    const { control, identity } = this.parts;
    const key = assignmentKey(leg);
    // The caller is awake already, so an individual call uses the paging frames of the radio that is called.
    const paged =
      leg.callee === undefined ? leg.group : leg.callee === TELEPHONE_UNIT ? leg.unit : leg.callee;
    const addressing = { paged, emergency: leg.emergency };
    const sent = (frameNumber: number) => {
      call.announced = true;
      call.assignmentSent((frameNumber + 1) * identity.timing.frameMs);
    };
    const lateEntry = (start: 'now' | 'after-interval') =>
      control.sendPeriodically(key, this.assignment(leg, 'VCALL_ASSGN_DUP', 'DCALL_ASSGN_DUP'), start, {
        ...addressing,
        onSent: sent,
      });

    if (role === 'late') return lateEntry('now');
    const onSent = (frameNumber: number, timesLeft: number) => {
      sent(frameNumber);
      if (timesLeft === 0) lateEntry('after-interval');
    };
    control.send(key, this.assignment(leg, 'VCALL_ASSGN', 'DCALL_ASSGN'), { ...addressing, onSent });
  }
}

const assignmentKey = ({ channel, group }: CallLeg) => `assignment ${channel} ${group}`;
