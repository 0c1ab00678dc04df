import { STATUS } from '@talkpath/nxdn-core';
import type { SiteMode } from '@talkpath/site-link';
import type { P25ChannelPlan } from '@talkpath/system-plan';
import {
  ALL_GROUPS,
  type CallId,
  type CallLeg,
  groupId,
  type GroupId,
  isTelephoneCall,
  NETWORK_UNIT,
  REFUSALS,
  type SiteCommand,
  type UnitId,
} from '@talkpath/trunking';
import { groupsOf } from '../call-fields';
import type { AirRecord, MediaFrame, Transcoded } from '../effects';
import type { SiteIdentity } from '../identity';
import type { SiteParts } from '../parts';
import type { TrafficChannels } from '../traffic-channel/traffic-channels';
import { BridgeListener, rankOf } from './bridge-listener';
import { BridgedTalk } from './bridged-talk';
import { type BridgeNews, type BridgeParts, cancelOf, type Parties } from './parts';
import { Roll } from './roll';
import { SpeechPipe } from './speech-pipe';

const MAX_TALKS = 4;
/** Four seconds' worth, in case no modem is collecting it. */
const MAX_NEWS = 100;
/** Ending a call between two radios cuts it off everywhere, so the far site is given time to send the last words. */
const HANG_UP_MS = 1_000;

/**
 * Joins a conventional channel of another air interface to the site's calls. Like a tied repeater it takes part as
 * more radios at the site would, through a traffic channel. It deals in the system's IDs and in full-rate speech.
 */
export class Bridge {
  mode: SiteMode = 'off';
  private readonly shared: BridgeParts;
  private readonly listener: BridgeListener;
  private readonly roll: Roll;
  /** The first is asking for the floor, or has it. */
  private talks: BridgedTalk[] = [];
  private news: BridgeNews[] = [];
  /** The call that the channel took part in last. */
  private leg: CallLeg | undefined;
  private hangingUp: { atMs: number } | undefined;
  private pipes = 0;
  private nowMs = 0;

  constructor(
    public plan: P25ChannelPlan,
    private readonly parts: SiteParts,
    private readonly traffic: TrafficChannels,
  ) {
    const { identity, emit } = parts;
    const { channel } = plan;
    this.shared = {
      ...{ identity, emit },
      callOf: ({ unit, group, callee }) =>
        callee === undefined ? traffic.voiceCallOf(group) : traffic.voiceCallBetween(unit, callee),
      pipe: ({ codec }, to) =>
        new SpeechPipe(
          `${channel} ${this.nowMs} ${this.pipes++}`,
          codec === 'full-rate' ? undefined : to,
          emit,
        ),
      joined: (leg) => (this.leg = leg),
      refuse: (unit, reason) => emit({ type: 'not-bridged', channel, unit, reason }),
    };
    this.listener = new BridgeListener(this.shared, (news) => this.tell(news));
    this.roll = new Roll(() => this.plan, parts);
  }

  get identity(): SiteIdentity {
    return this.parts.identity;
  }

  get inService(): boolean {
    const { roster } = this.parts;
    return this.mode !== 'off' && roster.works(this.plan.channel) && roster.tested !== this.plan.channel;
  }

  get groups(): GroupId[] {
    return this.inService ? this.plan.groups.map(({ id }) => groupId(id)) : [];
  }

  takeNews(): BridgeNews[] {
    return this.news.splice(0);
  }

  /** The site's call of a group, or between two radios. */
  callIdOf(whose: GroupId | [UnitId, UnitId]): CallId | undefined {
    const { traffic } = this;
    return (Array.isArray(whose) ? traffic.voiceCallBetween(...whose) : traffic.voiceCallOf(whose))?.leg
      .callId;
  }

  /** Adds one of the channel's messages to the air traffic log. */
  log(record: Omit<AirRecord, 'channel'>): void {
    this.parts.emit({ type: 'air', record: { channel: this.plan.channel, ...record } });
  }

  /** Whether a call to this radio has anywhere to go but the channel itself. */
  reaches(unit: UnitId): boolean {
    return this.parts.unitRecord(unit) !== undefined && !(this.roll.includes(unit) && this.roll.isHere(unit));
  }

  /** Gives the channel to a talker of its own, unless speech from the system has it. */
  occupy(talker: Pick<Parties, 'emergency'>): boolean {
    if (rankOf(talker) <= this.listener.rank) return false;
    this.listener.localRank = rankOf(talker);
    this.listener.stop();
    return true;
  }

  vacate(): void {
    this.listener.localRank = 0;
  }

  /** `alias` is shown to the listeners. */
  talk(parties: Parties, alias?: string): Pick<BridgedTalk, 'push' | 'end'> | undefined {
    if (this.talks.length >= MAX_TALKS)
      return void this.refuse(parties.unit, 'too many transmissions are waiting');
    const talk = new BridgedTalk(parties, alias, this.shared);
    this.talks.push(talk);
    this.hangingUp = undefined;
    if (!this.roll.isHere(parties.unit)) this.roll.register(parties.unit);
    return talk;
  }

  /** A radio's emergency button. With no group, it goes to the dispatchers alone. */
  alarm(from: UnitId, group: GroupId | undefined): void {
    if (!this.roll.isHere(from)) this.roll.register(from);
    const to = group === undefined ? { unit: NETWORK_UNIT } : { group };
    const delivery = {
      kind: 'status',
      value: STATUS.emergency,
      from,
      ...to,
      emergency: true,
      confirmed: false,
    } as const;
    this.parts.emit({ type: 'event', event: { type: 'send', delivery } });
  }

  refuse(unit: UnitId, reason: string): void {
    this.shared.refuse(unit, reason);
  }

  /** Ends the channel's call, once all that was said has gone. Returns false if it is not that radio's to end. */
  hangUp(unit: UnitId | undefined): boolean {
    const { leg } = this;
    const intrudes =
      unit !== undefined && leg?.callee !== undefined && unit !== leg.unit && unit !== leg.callee;
    if (intrudes) return false;
    this.hangingUp ??= { atMs: Infinity };
    return true;
  }

  /** Takes on a new map, or a zone that has just taken over. */
  renew(plan = this.plan): void {
    this.plan = plan;
    this.roll.restart();
    this.talks.at(0)?.askAgain();
  }

  /** Returns true for a command that is the bridge's alone. */
  command(command: SiteCommand): boolean {
    this.talks.at(0)?.command(command);
    if (command.type === 'order-registration' && this.serves(command.unit)) {
      this.roll.register(command.unit);
      return true;
    }
    if (command.type === 'reply' && this.serves(command.reply.to)) {
      const { to: unit, refusal } = command.reply;
      if (refusal) this.refuse(unit, REFUSALS[refusal]);
      else this.tell({ type: 'alarm-taken', unit });
      return true;
    }
    if ((command.type !== 'page' && command.type !== 'grant') || !this.serves(command.callee)) return false;
    const { unit, group, callee, emergency } = command;
    if (command.type === 'page') {
      // A conventional radio does not ring, and cannot take a call that has no floor, or data.
      const answer = isTelephoneCall(command) || command.codec === 'data' ? 'rejected' : 'answered';
      this.parts.emit({ type: 'event', event: { type: 'page-answer', unit: callee, caller: unit, answer } });
      return true;
    }
    // Where calls ring, whoever answers has the floor first. An empty transmission hands it back.
    if (command.talker === callee && this.talks.length === 0 && !this.traffic.call(command.callId)?.used)
      this.talk({ unit: callee, group, callee: unit, emergency })?.end();
    return false;
  }

  played(leg: CallLeg, frame: MediaFrame, nowMs: number): void {
    const { talker: unit } = frame;
    const { emergency } = leg;
    if (leg.callee !== undefined) {
      const callee = unit === leg.callee ? leg.unit : leg.callee;
      if (this.serves(callee))
        this.listener.played(leg, { unit, group: leg.group, callee, emergency }, frame, nowMs);
      return;
    }
    const group = groupsOf(leg).find((heard) => heard === ALL_GROUPS || this.groups.includes(heard));
    if (group !== undefined && this.inService)
      this.listener.played(leg, { unit, group, emergency }, frame, nowMs);
  }

  transcoded(answer: Transcoded, nowMs: number): void {
    this.talks.at(0)?.transcoded(answer);
    this.listener.transcoded(answer, nowMs);
  }

  /** Call once a frame at each of the site's bit rates, before its traffic channels transmit. */
  advance(nowMs: number, fast: boolean): void {
    this.nowMs = nowMs;
    if (!fast && this.inService) this.roll.advance();
    const talk = this.talks.at(0);
    talk?.advance(nowMs, fast, this.roll.isHere(talk.parties.unit));
    if (talk?.transmission !== undefined) this.listener.passOver(talk.parties.unit, talk.transmission);
    if (talk?.outcome) this.talks.shift();
    if (talk?.outcome === 'refused') this.tell({ type: 'cleared' });
    if (this.hangingUp && this.talks.length === 0) this.endCall(this.hangingUp, nowMs);

    this.listener.advance(nowMs);
    if (this.leg && !this.traffic.call(this.leg.callId) && this.listener.idle) {
      this.leg = undefined;
      if (this.talks.length === 0 && this.listener.localRank === 0) this.tell({ type: 'cleared' });
    }
  }

  private endCall(hangingUp: { atMs: number }, nowMs: number): void {
    const { leg } = this;
    if (leg?.callee !== undefined) {
      hangingUp.atMs = Math.min(hangingUp.atMs, nowMs + HANG_UP_MS);
      if (nowMs < hangingUp.atMs) return;
      const [unit, callee] = this.roll.includes(leg.unit) ? [leg.unit, leg.callee] : [leg.callee, leg.unit];
      this.parts.emit(cancelOf({ ...leg, unit, callee }));
    } else if (leg) this.parts.emit({ type: 'event', event: { type: 'call-end', callId: leg.callId } });
    this.hangingUp = undefined;
  }

  private serves(unit: UnitId | undefined): unit is UnitId {
    return unit !== undefined && this.inService && this.roll.includes(unit);
  }

  private tell(news: BridgeNews): void {
    if (this.news.push(news) > MAX_NEWS) this.news.shift();
  }
}
