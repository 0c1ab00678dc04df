import type { Network } from '@talkpath/system-plan';
import {
  audienceOf,
  type CallEnd,
  type CallLeg,
  type CallRequest,
  type Codec,
  type GroupId,
  legOf,
  NO_GROUP,
  type PageAnswer,
  type Refusal,
  requestOf,
  type SiteCommand,
  type SiteEvent,
  type SiteReport,
  TELEPHONE_UNIT,
  TRUNK_SITE,
  type UnitId,
} from '@talkpath/trunking';
import { Uplink, type UplinkEffect } from './uplink';

/** One call between the telephone and a radio or a group. */
export interface TelephoneCall {
  readonly request: CallRequest;
  readonly sinceMs: number;
  /** Once it is connected: its `callId` names its speech at the relay, and its `channel` is the line. */
  leg?: CallLeg;
  /** The telephone is talking to a group. */
  talking?: boolean;
  /** Who has a group's floor. */
  holder?: UnitId;
  /** The last that was given to a radio's call, which a zone that has just taken over asks for again. */
  answer?: SiteEvent;
}

export type RadioParty = { callee: UnitId } | { group: GroupId };

/** What a telephone exchange must do for the trunk. */
export interface TelephonePort {
  /** A radio has dialled `request.digits` or `request.speedDial`. Reply with `TelephoneTrunk.answer`. */
  dial(call: TelephoneCall): void;
  /** The radio that the telephone called is ringing. */
  ringing(call: TelephoneCall): void;
  connected(call: TelephoneCall): void;
  /** The radio side has ended or refused the call. */
  cleared(call: TelephoneCall, why: CallEnd | Refusal): void;
}

/** Joins a telephone exchange to a zone, which takes it for a site whose channels are its lines (TS 1-C §10.5 to §10.7). */
export class TelephoneTrunk {
  /** Its links to call control. */
  readonly uplink: Uplink;
  readonly calls = new Set<TelephoneCall>();
  private plan: Network | undefined;

  /** With no `network`, it has its plan from call control. */
  constructor(
    { network, lines }: { network?: Network; lines: number },
    private readonly port: TelephonePort,
    emit: (effect: UplinkEffect) => void,
    private readonly nowMs: () => number,
  ) {
    const channels = Array.from({ length: lines }, (_, at) => at + 1);
    this.uplink = new Uplink(
      { site: TRUNK_SITE, callIdPrefix: 'trunk', stored: network && { network, visitors: [] } },
      {
        configure: (plan) => (this.plan = plan),
        ceiling: () => 'wide-area',
        setMode: (mode) =>
          mode === 'wide-area' || this.calls.forEach((call) => this.clear(call, 'site-lost')),
        report: () => ({ channels, clearing: [], tiedGroups: [], ...this.report() }),
        resendRequests: () => undefined,
        command: (command) => this.command(command),
      },
      emit,
      nowMs(),
    );
  }

  /** `undefined` while it is out of service. */
  get network(): Network | undefined {
    return this.uplink.health.mode === 'wide-area' ? this.plan : undefined;
  }

  /** The telephone calls. `digits` is the caller's own number. */
  call(to: RadioParty, digits?: string, codec: Codec = 'half-rate'): TelephoneCall {
    const kind = 'callee' in to ? 'individual' : 'conference';
    const request = {
      kind,
      unit: TELEPHONE_UNIT,
      group: NO_GROUP,
      ...to,
      emergency: false,
      codec,
      digits,
    } as const;
    const call = { request, sinceMs: this.nowMs() };
    this.calls.add(call);
    if (this.network) this.request(call);
    else this.clear(call, 'core-unreachable');
    return call;
  }

  /** Asks for a group's floor. It has been given when the telephone is the `holder`. */
  request(call: TelephoneCall): void {
    this.tell({ type: 'call-request', ...call.request });
  }

  /** `available` means that the number is ringing. */
  answer(call: TelephoneCall, answer: PageAnswer, terms?: { refusal?: Refusal; halfRate?: boolean }): void {
    if (answer === 'busy' || answer === 'rejected') this.calls.delete(call);
    call.answer = { type: 'page-answer', unit: TELEPHONE_UNIT, caller: call.request.unit, answer, ...terms };
    this.tell(call.answer);
  }

  /** In a group the telephone shares the floor with the radios, and must say when it starts and stops talking. */
  talk(call: TelephoneCall, talking: boolean): void {
    if (!call.leg || call.request.callee !== undefined) return;
    const talker = { callId: call.leg.callId, unit: TELEPHONE_UNIT };
    call.talking = talking;
    if (!talking && call.holder === TELEPHONE_UNIT) call.holder = undefined;
    this.tell(
      talking
        ? { type: 'talk-start', ...talker, emergency: false }
        : { type: 'talk-end', ...talker, reason: 'released' },
    );
  }

  hangUp(call: TelephoneCall): void {
    if (!this.calls.delete(call)) return;
    const { unit, group, callee } = call.request;
    this.tell({
      type: 'call-cancel',
      unit: TELEPHONE_UNIT,
      group,
      other: unit === TELEPHONE_UNIT ? callee : unit,
    });
    this.free(call.leg);
  }

  private command(command: SiteCommand): void {
    const carried = [...this.calls].find(({ leg }) => 'callId' in command && leg?.callId === command.callId);
    if (command.type === 'release') return carried && this.clear(carried, command.reason);
    if (command.type === 'floor') return carried && this.floorChanged(carried, command);
    if (!('kind' in command) && command.type !== 'call-queued' && command.type !== 'call-refused') return;
    const call = carried ?? this.find(command);
    if (command.type === 'page') return this.paged(call, requestOf(command));
    if (command.type === 'grant') return this.granted(call, command);
    if (!call || call.leg) return;
    if (command.type === 'call-queued' && command.wait === 'answer') this.port.ringing(call);
    if (command.type === 'call-refused') this.clear(call, command.refusal);
    if (command.type === 'call-cleared') this.clear(call, command.reason);
  }

  /** In a group call, `unit` is whoever has the floor, and `group` may be another of a patch or a multigroup. */
  private find({
    unit,
    group,
    callee,
  }: Pick<CallRequest, 'unit' | 'group' | 'callee'>): TelephoneCall | undefined {
    const calls = [...this.calls].filter(({ request }) => request.callee === callee);
    if (callee !== undefined) return calls.find(({ request }) => request.unit === unit);
    const audience = audienceOf(this.uplink.registers, group);
    return (
      calls.find(({ request }) => request.group === group) ??
      calls.find(({ request, leg }) => !leg && audience.includes(request.group))
    );
  }

  private paged(call: TelephoneCall | undefined, request: CallRequest): void {
    if (
      call &&
      !call.leg &&
      call.request.digits === request.digits &&
      call.request.speedDial === request.speedDial
    )
      return call.answer && this.tell(call.answer);
    // The end of the radio's last call was lost with a leader.
    if (call) this.clear(call, 'cancelled');
    const dialled = { request, sinceMs: this.nowMs() };
    this.calls.add(dialled);
    this.port.dial(dialled);
  }

  private floorChanged(call: TelephoneCall, { state, unit }: Extract<SiteCommand, { type: 'floor' }>): void {
    if (call.request.callee !== undefined) return;
    // A new leader may have opened the floor before it heard from the trunk.
    if (call.talking && state === 'open') return this.talk(call, true);
    call.holder = state === 'taken' ? unit : undefined;
  }

  private granted(call: TelephoneCall | undefined, grant: CallLeg & { talker?: UnitId }): void {
    if (!call) return this.free(grant);
    const first = !call.leg;
    call.leg = legOf(grant);
    call.holder = grant.talker;
    if (first) this.port.connected(call);
  }

  private clear(call: TelephoneCall, why: CallEnd | Refusal): void {
    this.calls.delete(call);
    this.free(call.leg);
    this.port.cleared(call, why);
  }

  private free(leg: CallLeg | undefined): void {
    if (leg) this.tell({ type: 'channel-free', callId: leg.callId, channel: leg.channel });
  }

  private report(): Pick<SiteReport, 'calls' | 'waiting'> {
    const calls = [...this.calls].map((call) => ({
      ...call,
      ageMs: Math.round(this.nowMs() - call.sinceMs),
    }));
    return {
      calls: calls.flatMap(({ leg, ageMs, talking }) =>
        leg ? { ...leg, ageMs, silentMs: 0, talker: talking ? TELEPHONE_UNIT : undefined } : [],
      ),
      waiting: calls.flatMap(({ leg, request, ageMs }) =>
        leg || request.unit !== TELEPHONE_UNIT ? [] : { ...request, waitedMs: ageMs },
      ),
    };
  }

  private tell(event: SiteEvent): void {
    this.uplink.event(event, this.nowMs());
  }
}
