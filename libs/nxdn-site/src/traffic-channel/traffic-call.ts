import {
  ALL_ID,
  FRAME_TIMING,
  type MessageInit,
  type TrafficFrame,
  type TrafficSender,
} from '@talkpath/nxdn-core';
import {
  type CallEnd,
  type CallLeg,
  type FloorState,
  isTelephoneCall,
  type SiteEvent,
  type SiteReport,
  TELEPHONE_LIMIT_MS,
  unitId,
  type UnitId,
} from '@talkpath/trunking';
import { groupsOf, headOf } from '../call-fields';
import type { Emit, MediaFrame } from '../effects';
import type { SiteIdentity } from '../identity';
import { RELEASE_CAUSE } from '../requests/causes';
import { type Aside, AsideWriter } from './asides';
import { frameOf, gapFrame, signal } from './frames';
import { type Heading, InboundTalker } from './inbound-talker';
import { type Played, Playout } from './playout';
import { Retitler } from './retitler';

/** Past every timer of the zone's, a site ends a silent or endless call by itself. */
const WATCHDOG_MARGIN_MS = 30_000;

/**
 * A call on one traffic channel: repeats the talker, and between transmissions says whether others may
 * transmit (TS 1-C §16.4).
 *
 * A local talker is repeated and relayed at once. The zone only settles who goes on when two have keyed
 * together, so talkback does not wait for it. A telephone call has no floor: each direction flows by itself.
 */
export class TrafficCall {
  /** Sees each frame of the call as it goes out. */
  onPlayed: ((frame: MediaFrame, nowMs: number) => void) | undefined;
  /** Voice waits for a frame that is composed after the assignment has been sent, when listeners have retuned. */
  listenersFromMs = Infinity;
  /** Its latest assignment has gone out on a control channel, or the caller has found the call without it. */
  announced = false;
  /** Someone has transmitted. */
  used = false;
  /** It runs at 9600 bps at a 4800 bps site. */
  readonly fast: boolean;
  private readonly retitler = new Retitler();
  private readonly inbound: InboundTalker;
  private readonly playout = new Playout();
  private readonly asides: AsideWriter;
  private readonly sender: TrafficSender;
  private readonly data: boolean;
  private readonly duplex: boolean;
  /** The radio that the zone has given the floor to. */
  private holder: UnitId | undefined;
  private readonly denied = new Set<UnitId>();
  private closing = false;
  /** A caller at this site that has yet to transmit, and the end of its Tr_inact. */
  private expected: { unit: UnitId; byMs: number } | undefined;
  private release: { cause: number; framesLeft: number; sending: boolean } | undefined;
  private commandedAtMs: number;
  private activeAtMs = 0;

  constructor(
    private readonly identity: SiteIdentity,
    public leg: CallLeg,
    readonly composite: boolean,
    private readonly startedAtMs: number,
    private readonly emit: Emit,
  ) {
    const { ran, naming, bitRate } = identity;
    this.fast = leg.codec === 'full-rate' && bitRate === 4800;
    const timing = FRAME_TIMING[this.fast ? 9600 : bitRate];
    this.sender = { rfChannel: composite ? 'RTCH_C' : 'RTCH', direction: 'outbound', ran };
    this.asides = new AsideWriter(ran, naming.dfa);
    this.data = leg.codec === 'data';
    this.used = this.duplex = isTelephoneCall(leg);
    this.commandedAtMs = startedAtMs;
    this.inbound = new InboundTalker({
      ...{ callId: leg.callId, ran, timing },
      accepts: (heading, data) => data === this.data && this.belongs(heading),
      started: (unit) => {
        if (this.expected?.unit === unit) this.expected = undefined;
        this.announced = true;
        this.claimFloor();
      },
      frame: (frame, nowMs) => {
        if (this.duplex || this.accept(frame, 'here', nowMs)) emit({ type: 'media', frame });
      },
      ended: (unit, reason) => {
        this.denied.delete(unit);
        this.tell({ type: 'talk-end', callId: leg.callId, unit, reason });
      },
      // Only the controller ends a group call (TS 1-C §10.1.6).
      disconnect: (request) => {
        const parties = {
          unit: unitId(request.source),
          group: leg.group,
          other: unitId(request.destination),
        };
        if (leg.callee !== undefined && this.belongs(request))
          this.tell({ type: 'call-cancel', ...parties, airCause: request.cause });
      },
    });
  }

  get releasing(): boolean {
    return this.release !== undefined;
  }

  /** Whom the channel's receiver hears. */
  get talking(): InboundTalker['talking'] {
    return this.inbound.talking;
  }

  /** The last DISC has been sent. */
  get over(): boolean {
    return this.release?.framesLeft === 0;
  }

  /** Whether a radio that keyed up now would be heard. */
  floorIsFor(unit: UnitId): boolean {
    return this.holder === unit || this.inbound.talking?.unit === unit || this.permitted;
  }

  /** `talker` transmits first. */
  granted(leg: CallLeg, talker: UnitId | undefined, talkerIsHere: boolean, nowMs: number): void {
    this.leg = leg;
    this.activeAtMs = nowMs;
    this.floor({ state: 'taken', unit: talker }, nowMs);
    if (!talkerIsHere) return;
    const waiting = talker !== undefined && this.inbound.talking?.unit !== talker;
    this.expected = waiting ? { unit: talker, byMs: Infinity } : undefined;
    this.claimFloor();
  }

  /** The assignment went out in the frame that ends at `endMs`. */
  assignmentSent(endMs: number): void {
    this.listenersFromMs = Math.min(this.listenersFromMs, endMs);
    if (this.expected?.byMs !== Infinity) return;
    const { timing, timers } = this.identity;
    // Tr_inact bounds when a transmission starts; its first frame takes a while longer to be heard.
    this.expected.byMs = endMs + Math.max(timers.inactivityMs, timing.channelChangeMs) + timing.frameMs;
  }

  floor(
    { state, unit, silentMs }: { state: FloorState; unit?: UnitId; silentMs?: number },
    nowMs: number,
  ): void {
    this.commandedAtMs = nowMs;
    if (silentMs !== undefined) this.activeAtMs = nowMs - silentMs;
    if (state === 'denied') {
      if (unit !== undefined && this.inbound.talking?.unit === unit) this.denied.add(unit);
    } else {
      this.closing = state === 'closing';
      this.holder = state === 'taken' ? unit : undefined;
      this.used ||= state !== 'taken';
      if (this.expected?.unit !== this.holder) this.expected = undefined;
      // A radio that lost the floor, and is still transmitting, may now have it.
      if (state !== 'taken') this.claimFloor();
    }
    this.playout.mute((talker) => !this.mayTalk(talker));
  }

  end(reason: CallEnd, airCause = RELEASE_CAUSE[reason]): void {
    // Its assignment may never have been sent, and now never will be.
    this.listenersFromMs = 0;
    // A transmission that crossed with the end of the hold time may finish.
    this.release ??= {
      cause: airCause,
      framesLeft: this.identity.timers.repeats,
      sending: reason !== 'hold-expired',
    };
  }

  receive(frame: TrafficFrame, startMs: number, nowMs: number): void {
    if (!this.release?.sending) this.inbound.receive(frame, startMs, nowMs);
  }

  relayed(frame: MediaFrame, nowMs: number): void {
    if ((frame.content.type === 'data') === this.data) this.accept(frame, 'elsewhere', nowMs);
  }

  transmit(nowMs: number, asides: Aside[] = []): TrafficFrame {
    this.watch(nowMs);
    const { release } = this;
    if (release && this.playout.empty && !this.inbound.hearing) release.sending = true;
    if (release?.sending) {
      release.framesLeft--;
      return this.signal({ type: 'DISC', ...this.head(), cause: release.cause });
    }
    const played = nowMs >= this.listenersFromMs ? this.playout.pull(nowMs) : undefined;
    if (played ?? this.expected) this.activeAtMs = nowMs;
    if (played) return this.asides.write(this.play(played, nowMs), false, asides);
    const between = this.used
      ? ({ type: 'TX_REL_EX', ...this.head(), transmitPermitted: this.permitted } as const)
      : ({ type: 'IDLE' } as const);
    return this.asides.write(this.signal(between), true, asides);
  }

  report(nowMs: number): SiteReport['calls'][number] {
    const talking = this.inbound.talking?.unit;
    const talker = talking !== undefined && this.mayTalk(talking) ? talking : this.expected?.unit;
    return {
      ...this.leg,
      ageMs: Math.round(nowMs - this.startedAtMs),
      silentMs: Math.round(nowMs - this.activeAtMs),
      talker,
    };
  }

  private get permitted(): boolean {
    const quiet = this.holder === undefined && this.playout.empty && !this.inbound.hearing;
    return this.duplex || (quiet && this.leg.talkback && !this.closing && !this.release);
  }

  /** Where several groups share the channel, only the ID of all groups keeps every radio on it (TS 1-C §5.5.1). */
  private head(source?: UnitId) {
    const { groups } = this.leg;
    const head = headOf(this.leg, source);
    return groups.length === 0 ? head : { ...head, destination: groups.length === 1 ? groups[0] : ALL_ID };
  }

  private belongs({ source, destination, callType }: Heading): boolean {
    const { unit, callee, group } = this.leg;
    if (callee === undefined)
      return (
        (destination === group || groupsOf(this.leg).some((heard) => heard === destination)) &&
        (callType === 'conference' || callType === 'broadcast' || callType === 'unspecified')
      );
    return (source === unit && destination === callee) || (source === callee && destination === unit);
  }

  private watch(nowMs: number): void {
    this.inbound.tick(nowMs);
    if (this.expected && nowMs >= this.expected.byMs && !this.inbound.hearing) {
      this.tell({ type: 'talk-end', callId: this.leg.callId, unit: this.expected.unit, reason: 'absent' });
      this.expected = undefined;
    }
    const { callLimitMs, emergencyHoldMs, telephoneLimitMs = TELEPHONE_LIMIT_MS } = this.identity.timers;
    if (
      nowMs - this.commandedAtMs >
      Math.max(callLimitMs, this.leg.emergency ? emergencyHoldMs : 0, this.duplex ? telephoneLimitMs : 0) +
        WATCHDOG_MARGIN_MS
    ) {
      this.end('time-limit');
      if (this.release) this.release.sending = true;
    }
  }

  private accept(frame: MediaFrame, from: 'here' | 'elsewhere', nowMs: number): boolean {
    if (!this.mayTalk(frame.talker)) return false;
    this.playout.push(frame, from, nowMs);
    if (frame.last) this.holder = undefined;
    return true;
  }

  private play(played: Played, nowMs: number): TrafficFrame {
    this.used = true;
    if (played.kind === 'gap') return gapFrame(this.sender, this.data);
    if (played.kind === 'frame') {
      const { talker, content: sent } = played.frame;
      const content = this.leg.groups.length > 0 ? this.retitler.apply(sent, this.head(talker)) : sent;
      this.onPlayed?.({ ...played.frame, content }, nowMs);
      return frameOf(content, this.sender);
    }
    if (this.holder === played.talker) this.holder = undefined;
    return this.signal({ type: 'TX_REL', ...this.head(played.talker) });
  }

  /** Without talkback, only the radio that was granted the channel may use it. */
  private mayTalk(unit: UnitId): boolean {
    const entitled =
      this.holder ?? (this.leg.talkback || this.leg.callee !== undefined ? unit : this.leg.unit);
    return !this.denied.has(unit) && entitled === unit;
  }

  private claimFloor(): void {
    const { talking } = this.inbound;
    if (!talking || this.denied.has(talking.unit)) return;
    this.tell({
      type: 'talk-start',
      callId: this.leg.callId,
      unit: talking.unit,
      emergency: talking.heading.emergency,
    });
  }

  private tell(event: SiteEvent): void {
    if (!this.release) this.emit({ type: 'event', event });
  }

  private signal(message: MessageInit): TrafficFrame {
    return signal(this.sender, this.data, message);
  }
}
