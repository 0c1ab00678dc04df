import type { MediaFrame } from '@talkpath/nxdn-site';
import { Uplink, type UplinkEffect } from '@talkpath/site-link';
import type { Network } from '@talkpath/system-plan';
import {
  type CallId,
  type Codec,
  type Delivery,
  EarlyFrames,
  type GroupId,
  isMonitor,
  isTelephoneCall,
  type SiteCommand,
  type SiteId,
  type SiteReport,
  type UnitId,
} from '@talkpath/trunking';
import { Claims } from './claims';
import { type ConsoleMessage, DataCalls } from './data/data-calls';
import { type Line, LINE_NUMBERS, Lines } from './lines';
import { Markers } from './markers';
import { type OnReply, Outbox } from './outbox';
import type { ConsoleParts } from './parts';
import { IncomingCalls, type Ringing } from './ringing';
import { Hearing, type Speech } from './speech/hearing';
import { type Talk, type TalkOrder, type TalkPort, Talks } from './talks';

/** A report makes the zone look at every call, so there are few: none sooner than this after the last. */
const REPORT_GAP_MS = 250;
/** A listener that changes its groups, or reconnects, finds them still monitored. */
const MONITOR_LINGER_MS = 10_000;
/** A radio can answer a dispatcher for this long after the dispatcher has gone. */
const PRESENCE_LINGER_MS = 60_000;
const PRESENCE_CHECK_MS = 1_000;
/** A dispatcher who has answered a call has this long to speak first. */
const FIRST_WORD_MS = 1_000;

export type ConsoleEffect =
  | Extract<UplinkEffect, { type: 'send' }>
  | { type: 'media'; frame: MediaFrame }
  | { type: 'speech'; speech: Speech }
  | { type: 'message'; delivery: ConsoleMessage }
  | { type: 'ringing'; call: Ringing };

/**
 * The dispatchers' end of a site link, with no I/O. Its zone takes it for a site whose channels are its lines, whose
 * radios are the dispatchers, and which is tied to the groups that they monitor. Its clock is the time of day.
 */
export class ConsoleSite {
  /** Its links to call control. */
  readonly uplink: Uplink;
  readonly markers: Markers;
  readonly dataCalls: DataCalls;
  private readonly parts: ConsoleParts;
  private readonly talks: Talks;
  private readonly outbox: Outbox;
  private readonly incoming: IncomingCalls;
  private readonly hearing: Hearing;
  private readonly monitored: Claims<GroupId>;
  private readonly present: Claims<UnitId>;
  private readonly early = new EarlyFrames<MediaFrame>();
  private plan: Network | undefined;
  private reported = { atMs: -Infinity, groups: new Set<GroupId>() };
  private presenceDueAtMs = 0;

  constructor(
    readonly site: SiteId,
    private readonly emit: (effect: ConsoleEffect) => void,
    private readonly nowMs: () => number,
  ) {
    const parts: ConsoleParts = (this.parts = {
      lines: new Lines(),
      nowMs,
      network: () => (this.inService ? this.plan : undefined),
      tell: (event) => this.uplink.event(event, nowMs()),
    });
    this.hearing = new Hearing((speech) => emit({ type: 'speech', speech }));
    this.talks = new Talks(parts, (line, frame) => {
      emit({ type: 'media', frame });
      this.hearing.push(line, frame, nowMs());
    });
    this.markers = new Markers(parts, this.talks);
    this.dataCalls = new DataCalls(parts, this.talks, (delivery) => emit({ type: 'message', delivery }));
    this.outbox = new Outbox(parts);
    this.incoming = new IncomingCalls(parts, (call) => emit({ type: 'ringing', call }));
    this.monitored = new Claims(MONITOR_LINGER_MS, nowMs);
    this.present = new Claims(PRESENCE_LINGER_MS, nowMs);
    this.uplink = new Uplink(
      { site, callIdPrefix: 'console' },
      {
        configure: (network) => (this.plan = network),
        ceiling: () => 'wide-area',
        setMode: (mode) => mode === 'wide-area' || this.clear(),
        report: () => this.report(),
        resendRequests: () => undefined,
        command: (command) => this.command(command),
      },
      (effect) => effect.type === 'send' && emit(effect),
      nowMs(),
    );
  }

  get inService(): boolean {
    return this.uplink.health.mode === 'wide-area';
  }

  /** Puts the console in the calls of these groups, those in progress too, until the function is called. */
  monitor(groups: GroupId[]): () => void {
    return this.monitored.take(groups);
  }

  /** Has radios find a dispatcher here, until the function is called. */
  attend(unit: UnitId): () => void {
    const leave = this.present.take([unit]);
    if (this.uplink.registers.siteOf(unit) !== this.site) this.register(unit, 'register');
    return leave;
  }

  isTalking(unit: UnitId): boolean {
    return this.talks.has(unit);
  }

  /** Of the call that an order would go into, if the console carries one. */
  codecOf(order: TalkOrder): Codec | undefined {
    return this.parts.lines.of(order)?.leg.codec;
  }

  /** To talk to a radio that is ringing answers it. `undefined` while the console is out of service. */
  talk(order: TalkOrder, port: TalkPort): Talk | undefined {
    const network = this.parts.network();
    const answers = order.callee !== undefined && this.incoming.answer(order.callee, order.unit, true);
    return network && this.talks.start(order, port, network, answers);
  }

  /** Returns false if no such call is ringing. */
  answer(caller: UnitId, callee: UnitId, accept: boolean): boolean {
    return this.incoming.answer(caller, callee, accept);
  }

  endCall(callId: CallId): void {
    this.parts.tell({ type: 'call-end', callId });
  }

  send(delivery: Delivery, onReply: OnReply): void {
    const { kind, from, unit } = delivery;
    if (isMonitor(kind) && unit !== undefined) this.incoming.expect(unit, from);
    this.outbox.send(delivery, onReply);
  }

  relayed(frame: MediaFrame): void {
    const line = this.parts.lines.get(frame.callId);
    if (!line) this.early.add(frame.callId, frame, this.nowMs());
    else if (line.leg.codec === 'data') this.dataCalls.hear(line, frame);
    else this.hearing.push(line, frame, this.nowMs());
  }

  /** Call every 20 ms or so. */
  tick(): void {
    const nowMs = this.nowMs();
    this.uplink.tick(nowMs);
    for (const part of [this.markers, this.dataCalls, this.talks, this.hearing, this.outbox, this.incoming])
      part.tick(nowMs);
    for (const line of this.parts.lines.all()) this.yieldUnusedFloor(line, nowMs);
    this.monitored.expire(nowMs);
    if (!this.inService) return;
    if (nowMs - this.reported.atMs >= REPORT_GAP_MS && !this.outbox.awaitsZone) {
      const [wanted, { groups }] = [this.tiedGroups(), this.reported];
      if (wanted.size !== groups.size || [...wanted].some((group) => !groups.has(group)))
        this.uplink.airChanged(nowMs);
    }
    if (nowMs >= this.presenceDueAtMs) this.checkPresence(nowMs);
  }

  private command(command: SiteCommand): void {
    const { lines } = this.parts;
    switch (command.type) {
      case 'grant':
        if (command.callee !== undefined) this.incoming.stop(command.callee);
        this.floorChanged(lines.grant(command, command.talker, this.nowMs()));
        return this.early.take(command.callId, this.nowMs()).forEach((frame) => this.relayed(frame));
      case 'floor': {
        const line = lines.get(command.callId);
        if (!line) return;
        if (command.state === 'denied') return this.talks.denied(line, command.unit);
        const floorSinceMs = this.nowMs() - (command.silentMs ?? 0);
        return this.floorChanged(Object.assign(line, { holder: command.unit, floorSinceMs }));
      }
      case 'release': {
        const line = lines.get(command.callId);
        if (!line) return;
        this.drop(line);
        this.dataCalls.released(line, command.reason);
        this.parts.tell({ type: 'channel-free', callId: command.callId, channel: line.leg.channel });
        return this.talks.released(line, command.reason);
      }
      case 'page':
        return this.incoming.page(
          command,
          command.callee !== undefined && this.present.has(command.callee) && !isTelephoneCall(command),
        );
      case 'call-cleared':
        if (command.party === command.callee) this.incoming.stop(command.party);
        return this.talks.answered(command);
      case 'call-queued':
      case 'call-refused':
        return this.talks.answered(command);
      case 'deliver':
        return this.deliver(command.delivery);
      case 'reply':
        return this.outbox.reply(command.reply);
      default:
    }
  }

  private floorChanged(line: Line): void {
    // Frames travel apart from commands, so those of a talker that has just let go may still be on their way.
    if (line.holder !== undefined) this.hearing.end(line.leg.callId, line.holder);
    this.talks.follow(line);
  }

  /** A dispatcher reads messages, and takes no orders. */
  private deliver(delivery: Delivery): void {
    const { kind, from, unit, confirmed, emergency } = delivery;
    const readable = kind === 'status' || kind === 'short-data';
    if (readable) this.emit({ type: 'message', delivery });
    if (!confirmed || unit === undefined) return;
    const outcome = readable && this.present.has(unit) ? 'received' : 'declined';
    this.parts.tell({
      type: 'reply',
      reply: { kind, from: unit, to: from, emergency, ofGroup: false, outcome },
    });
  }

  /** The zone gives the floor to a dispatcher who has answered a call, and who may only want to listen. */
  private yieldUnusedFloor(line: Line, nowMs: number): void {
    const { holder, leg, floorSinceMs } = line;
    if (holder === undefined || leg.callee === undefined || nowMs - floorSinceMs < FIRST_WORD_MS) return;
    if (!this.present.has(holder) || this.talks.talkerOn(line) === holder) return;
    line.holder = undefined;
    this.parts.tell({ type: 'talk-end', callId: leg.callId, unit: holder, reason: 'released' });
  }

  /** One who has since been found at another site is left there, so that two consoles never fight over a user. */
  private checkPresence(nowMs: number): void {
    const { registers } = this.uplink;
    this.presenceDueAtMs = nowMs + PRESENCE_CHECK_MS;
    this.present.expire(nowMs);
    for (const unit of this.present.keys)
      if (registers.siteOf(unit) === undefined) this.register(unit, 'register');
    for (const { unit } of registers.visitorsAt(this.site))
      if (!this.present.has(unit)) this.register(unit, 'deregister');
  }

  private register(unit: UnitId, procedure: 'register' | 'deregister'): void {
    if (procedure === 'deregister' || this.uplink.registers.unit(unit)?.enabled)
      this.parts.tell({ type: 'mobility-request', procedure, unit });
  }

  private tiedGroups(): Set<GroupId> {
    return new Set([...this.monitored.keys, ...this.markers.groups]);
  }

  private report(): Omit<SiteReport, 'visitors'> {
    const nowMs = this.nowMs();
    this.reported = { atMs: nowMs, groups: this.tiedGroups() };
    return {
      channels: LINE_NUMBERS,
      clearing: [],
      tiedGroups: [...this.reported.groups],
      calls: this.parts.lines.all().map((line) => ({
        ...line.leg,
        ageMs: Math.round(nowMs - line.sinceMs),
        silentMs: line.holder === undefined ? Math.round(nowMs - line.floorSinceMs) : 0,
        talker: this.talks.talkerOn(line),
      })),
      waiting: this.talks.waiting(),
    };
  }

  private drop(line: Line): void {
    this.parts.lines.remove(line);
    this.hearing.end(line.leg.callId);
  }

  private clear(): void {
    this.dataCalls.clear();
    this.talks.clear();
    this.outbox.clear();
    this.incoming.tick(Infinity);
    for (const line of this.parts.lines.all()) this.drop(line);
  }
}
