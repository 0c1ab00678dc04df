import { CALL_REFUSAL_CAUSE, type MediaFrame } from '@talkpath/nxdn-site';
import { type CoreMessage, Uplink, type UplinkEffect } from '@talkpath/site-link';
import {
  type CallId,
  type CallLeg,
  type CallRequest,
  EarlyFrames,
  legOf,
  NETWORK_UNIT,
  NO_GROUP,
  partnerSite,
  type SiteCommand,
  type SiteEvent,
  type SiteId,
  type SiteReport,
  type UnitId,
} from '@talkpath/trunking';
import { IdMap } from './id-map';
import type { BorderMessage } from './messages';
import { SpeechBridge } from './speech-bridge';

/** Calls at once. */
const LINES = Array.from({ length: 255 }, (_, at) => at + 1);
const REMEMBERED_FRAMES = 1_000;

export type BorderEffect =
  UplinkEffect | { type: 'media'; frame: MediaFrame } | { type: 'to-partner'; message: BorderMessage };

/**
 * One system's end of its agreement with another, with no I/O. Its zone takes it for a site at which the partner's
 * radios are. Each system runs its own call by its own rules, and the two borders join the calls.
 */
export class Border {
  readonly site: SiteId;
  private readonly uplink: Uplink;
  private readonly ids: IdMap;
  private readonly speech: SpeechBridge;
  private readonly legs = new Map<CallId, CallLeg & { sinceMs: number; silentSinceMs?: number }>();
  /** Individual calls that the partner has asked for, by caller, until they are granted. */
  private readonly asked = new Map<UnitId, CallRequest & { sinceMs: number }>();
  /** Each frame comes by every relay. */
  private readonly heard = new Set<string>();
  private readonly early = new EarlyFrames<MediaFrame>();
  private effects: BorderEffect[] = [];
  private events: SiteEvent[] = [];
  private partnerUp = false;

  /** `partner` is the agreement's number in this system's plan. */
  constructor(
    partner: number,
    private nowMs: number,
  ) {
    const site = (this.site = partnerSite(partner));
    this.ids = new IdMap((homeUnit) => this.events.push({ type: 'resolve', partner: site, homeUnit }));
    this.speech = new SpeechBridge({
      legFor: (request) => [...this.legs.values()].find((leg) => carries(leg, request)),
      tell: (event) => this.events.push(event),
      send: (frame) => this.effects.push({ type: 'media', frame }),
    });
    this.uplink = new Uplink(
      { site, callIdPrefix: 'border' },
      {
        configure: () => undefined,
        ceiling: () => (this.partnerUp ? 'wide-area' : 'off'),
        setMode: (mode) => mode === 'wide-area' || [this.legs, this.asked].forEach((table) => table.clear()),
        report: () => this.report(),
        resendRequests: () => undefined,
        command: (command) => this.command(command),
      },
      (effect) => this.effects.push(effect),
      nowMs,
    );
    this.uplink.registers.onVisitor = (record, previous) => {
      if (previous?.site === site && record.site !== site)
        this.send({ type: 'registered', procedure: 'deregister', unit: record.unit });
    };
  }

  get health() {
    return this.uplink.health;
  }

  takeEffects(): BorderEffect[] {
    for (let event; (event = this.events.shift());) this.uplink.event(event, this.nowMs);
    return this.effects.splice(0);
  }

  linkUp(link: string): void {
    this.uplink.linkUp(link, this.nowMs);
  }

  linkDown(link: string): void {
    this.uplink.linkDown(link, this.nowMs);
  }

  message(link: string, message: CoreMessage, nowMs: number): void {
    this.uplink.message(link, message, (this.nowMs = nowMs));
  }

  /** Call every 20 ms or so. */
  tick(nowMs: number): void {
    this.uplink.tick((this.nowMs = nowMs));
    this.speech.flush(nowMs);
  }

  /** While the partner is out of reach the zone takes this site for lost, and admits no new guest. */
  setPartnerUp(up: boolean): void {
    this.partnerUp = up;
  }

  relayed(relayed: MediaFrame): void {
    const { callId, talker, ...frame } = relayed;
    const leg = this.legs.get(callId);
    if (!leg) return this.early.add(callId, relayed, this.nowMs);
    const key = `${callId} ${talker} ${frame.transmission} ${frame.sequence}`;
    if (this.heard.has(key)) return;
    if (this.heard.add(key).size > REMEMBERED_FRAMES)
      this.heard.delete(this.heard.values().next().value ?? key);
    const { callee, unit, group, groups, codec, emergency } = leg;
    const common = { type: 'media', from: this.ids.unitOut(talker), codec, emergency, frame } as const;
    if (callee !== undefined)
      return this.send({ ...common, toGroup: false, to: this.ids.unitOut(talker === unit ? callee : unit) });
    for (const heard of groups.length > 0 ? groups : [group])
      this.send({ ...common, toGroup: true, to: this.ids.groupOut(heard) });
  }

  fromPartner(message: BorderMessage, nowMs: number): void {
    this.nowMs = nowMs;
    if (message.type === 'register') {
      const { procedure, unit, group, emergency, fullRate } = message;
      return void this.events.push({ type: 'mobility-request', procedure, unit, group, emergency, fullRate });
    }
    if (message.type === 'registered') {
      const { procedure, unit: homeUnit, refusal } = message;
      return void this.events.push({ type: 'home-answer', procedure, homeUnit, refusal });
    }
    // The partner may speak for one of this system's radios only while that radio is there.
    if (
      !message.from.ours &&
      this.uplink.registers.visitors.get(message.from.id as UnitId)?.site !== this.site
    )
      return;
    this.ids.withUnit(message.from, (from) => this.between(message, from));
  }

  private between(message: Exclude<BorderMessage, { type: 'register' | 'registered' }>, from: UnitId): void {
    const toGroup = 'toGroup' in message && message.toGroup;
    const group = toGroup ? this.ids.groupIn(message.to) : undefined;
    const unit = toGroup ? undefined : this.ids.unitIn(message.to);
    if (group === undefined && unit === undefined) return;
    const to = unit ?? NETWORK_UNIT;
    switch (message.type) {
      case 'page':
      case 'media': {
        const { codec, emergency } = message;
        const request = {
          kind: toGroup ? 'conference' : 'individual',
          unit: from,
          group: group ?? NO_GROUP,
          callee: unit,
          codec,
          emergency,
        } as const;
        if (message.type === 'media') return this.speech.push(request, message.frame, this.nowMs);
        this.asked.set(from, { ...request, sinceMs: this.nowMs });
        return void this.events.push({ type: 'call-request', ...request });
      }
      case 'answer':
        return void this.events.push({
          type: 'page-answer',
          unit: from,
          caller: to,
          answer: message.answer,
          airCause: message.airCause,
        });
      case 'clear':
        this.asked.delete(from);
        return void this.events.push({
          type: 'call-cancel',
          unit: from,
          group: NO_GROUP,
          other: to,
          airCause: message.airCause,
        });
      case 'deliver':
        return void this.events.push({ type: 'send', delivery: { ...message.delivery, from, unit, group } });
      case 'reply':
        return void this.events.push({ type: 'reply', reply: { ...message.reply, from, to } });
    }
  }

  private command(command: SiteCommand): void {
    const { ids } = this;
    const parties = (from: UnitId, to: UnitId) => ({ from: ids.unitOut(from), to: ids.unitOut(to) });
    switch (command.type) {
      case 'foreign-id':
        return ids.learn(command);
      case 'ask-home':
        return this.send({ ...command, type: 'register' });
      case 'mobility-result':
        return command.procedure === 'deregister'
          ? undefined
          : this.send({
              type: 'registered',
              procedure: command.procedure,
              unit: command.unit,
              refusal: command.refusal,
            });
      case 'page':
        return this.send({
          type: 'page',
          ...parties(command.unit, command.callee ?? command.unit),
          codec: command.codec,
          emergency: command.emergency,
        });
      case 'call-queued':
      case 'call-refused':
        return this.answer(command);
      case 'grant':
        this.legs.set(command.callId, {
          sinceMs: this.nowMs,
          ...this.legs.get(command.callId),
          ...legOf(command),
          silentSinceMs: undefined,
        });
        this.answer(command);
        return this.early.take(command.callId, this.nowMs).forEach((frame) => this.relayed(frame));
      case 'floor': {
        const { callId, state, silentMs = 0 } = command;
        const leg = this.legs.get(callId);
        if (leg && state !== 'denied')
          leg.silentSinceMs = state === 'taken' ? undefined : this.nowMs - silentMs;
        return;
      }
      case 'call-cleared': {
        const { party, unit, callee = unit, airCause } = command;
        this.asked.delete(party);
        return this.send({ type: 'clear', ...parties(party === unit ? callee : unit, party), airCause });
      }
      case 'release': {
        const leg = this.legs.get(command.callId);
        if (!leg) return;
        const { callId, channel, unit, callee } = leg;
        this.legs.delete(callId);
        this.events.push({ type: 'channel-free', callId, channel });
        if (callee === undefined) return;
        const [near, far] =
          this.uplink.registers.visitors.get(unit)?.site === this.site || ids.isTemporary(unit)
            ? [callee, unit]
            : [unit, callee];
        return this.send({ type: 'clear', ...parties(near, far), airCause: command.airCause });
      }
      case 'deliver': {
        const { from, unit, group, ...delivery } = command.delivery;
        const to = group === undefined ? ids.unitOut(unit ?? from) : ids.groupOut(group);
        return this.send({
          type: 'deliver',
          from: ids.unitOut(from),
          to,
          toGroup: group !== undefined,
          delivery,
        });
      }
      case 'reply': {
        // What this network says of a message is not the radio's answer; the sender's own network times out instead.
        const { from, to, ...reply } = command.reply;
        return from === NETWORK_UNIT ? undefined : this.send({ type: 'reply', ...parties(from, to), reply });
      }
      default:
    }
  }

  /** Tells the partner how an individual call that it asked for is getting on. */
  private answer(command: Extract<SiteCommand, { type: 'call-queued' | 'call-refused' | 'grant' }>): void {
    const { unit, callee } = command;
    if (callee === undefined || this.asked.get(unit)?.callee !== callee) return;
    const between = { type: 'answer', from: this.ids.unitOut(callee), to: this.ids.unitOut(unit) } as const;
    if (command.type === 'call-queued')
      return command.wait === 'answer' ? this.send({ ...between, answer: 'available' }) : undefined;
    this.asked.delete(unit);
    if (command.type === 'grant') return this.send({ ...between, answer: 'answered' });
    const { refusal, airCause = CALL_REFUSAL_CAUSE[refusal] } = command;
    this.send({ ...between, answer: refusal === 'called-busy' ? 'busy' : 'rejected', airCause });
  }

  private report(): Omit<SiteReport, 'visitors'> {
    const { nowMs } = this;
    this.ids.askAgain();
    return {
      channels: LINES,
      clearing: [],
      tiedGroups: [...this.uplink.registers.groups.values()].flatMap(({ id, partner }) =>
        partner === this.site ? id : [],
      ),
      calls: [...this.legs.values()].map(({ sinceMs, silentSinceMs = nowMs, ...leg }) => ({
        ...leg,
        ageMs: Math.round(nowMs - sinceMs),
        silentMs: Math.round(nowMs - silentSinceMs),
        talker: this.speech.talkerIn(leg.callId),
      })),
      waiting: [...this.asked.values()].map(({ sinceMs, ...request }) => ({
        ...request,
        waitedMs: Math.round(nowMs - sinceMs),
      })),
    };
  }

  private send(message: BorderMessage): void {
    this.effects.push({ type: 'to-partner', message });
  }
}

function carries(leg: CallLeg, { unit, group, callee }: CallRequest): boolean {
  if (callee === undefined) return leg.group === group || leg.groups.includes(group);
  return (leg.unit === unit && leg.callee === callee) || (leg.unit === callee && leg.callee === unit);
}
