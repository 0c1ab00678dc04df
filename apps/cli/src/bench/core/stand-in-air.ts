import type { AirSide, SiteMode } from '@talkpath/site-link';
import type { Network } from '@talkpath/system-plan';
import {
  type CallId,
  type CallLeg,
  type CallRequest,
  type ChannelNumber,
  legOf,
  type SiteCommand,
  type SiteEvent,
  type UnitId,
} from '@talkpath/trunking';
import type { Radio } from './system';

/** From the grant to the first frame of speech; the speech; and from a release until the channel is quiet. */
export const CALL_LIFE_MS = { keyUp: 160, talk: 960, clear: 240 };

/** The first word that a request gets. `alone`: the site had lost its zone, and decided for itself. */
export type Answer = 'granted' | 'queued' | 'shed' | 'refused' | 'alone';
export type OnAnswer = (answer: Answer) => void;

interface Leg {
  leg: CallLeg;
  sinceMs: number;
  /** `undefined` while somebody has the floor. */
  silentSinceMs?: number;
  talker?: UnitId;
  clearing?: boolean;
  timer?: NodeJS.Timeout;
}

/** A site's air interface with no air: each call goes through its whole life on timers. */
export class StandInAir implements AirSide {
  /** Grants of a channel that another call had. */
  doubleGrants = 0;
  /** Times that it has left wide-area service. */
  fallbacks = 0;
  private mode: SiteMode = 'off';
  private channels: ChannelNumber[] = [];
  private readonly legs = new Map<ChannelNumber, Leg>();
  private readonly requests = new Map<
    UnitId,
    { request: CallRequest; sinceMs: number; onAnswer?: OnAnswer }
  >();
  private readonly registrations = new Map<UnitId, { radio: Radio; onAnswer: OnAnswer }>();

  constructor(
    private readonly site: number,
    private readonly tell: (event: SiteEvent) => void,
    private readonly onTalk?: (callId: CallId) => void,
  ) {}

  get busyChannels(): number {
    return this.legs.size;
  }

  get openRequests(): number {
    return this.requests.size + this.registrations.size;
  }

  call({ unit, group }: Radio, emergency: boolean, onAnswer: OnAnswer): void {
    const request = { kind: 'conference', unit, group, emergency, codec: 'half-rate' } as const;
    this.requests.set(unit, { request, sinceMs: performance.now(), onAnswer });
    this.tell({ type: 'call-request', ...request });
  }

  register(radio: Radio, onAnswer: OnAnswer): void {
    this.registrations.set(radio.unit, { radio, onAnswer });
    this.tell({ type: 'mobility-request', procedure: 'register', unit: radio.unit, group: radio.group });
  }

  close(): void {
    for (const { timer } of this.legs.values()) clearTimeout(timer);
  }

  configure({ sites }: Network): void {
    this.channels = sites.find(({ code }) => code === this.site)?.trafficChannels ?? [];
  }

  ceiling(): SiteMode {
    return 'wide-area';
  }

  setMode(mode: SiteMode): void {
    if (this.mode === 'wide-area' && mode !== 'wide-area') this.fallbacks++;
    this.mode = mode;
  }

  report(): ReturnType<AirSide['report']> {
    const nowMs = performance.now();
    const legs = [...this.legs.values()];
    return {
      channels: this.channels,
      clearing: legs.flatMap(({ leg, clearing }) => (clearing ? leg.channel : [])),
      tiedGroups: [],
      calls: legs.flatMap(({ leg, clearing, sinceMs, silentSinceMs = nowMs, talker }) =>
        clearing ? [] : { ...leg, ageMs: nowMs - sinceMs, silentMs: nowMs - silentSinceMs, talker },
      ),
      waiting: [...this.requests.values()].map(({ request, sinceMs }) => ({
        ...request,
        waitedMs: nowMs - sinceMs,
      })),
    };
  }

  resendRequests(): void {
    for (const { radio, onAnswer } of [...this.registrations.values()]) this.register(radio, onAnswer);
  }

  command(command: SiteCommand): void {
    switch (command.type) {
      case 'grant':
        return this.grant(command);
      case 'call-queued':
        return this.answer(command.unit, 'queued');
      case 'call-refused':
        return this.answer(command.unit, command.refusal === 'congested' ? 'shed' : 'refused');
      case 'mobility-result': {
        const { unit, refusal } = command;
        const asked = this.registrations.get(unit);
        this.registrations.delete(unit);
        const answer = refusal === undefined ? 'granted' : refusal === 'congested' ? 'shed' : 'refused';
        return asked?.onAnswer(this.mode === 'wide-area' ? answer : 'alone');
      }
      case 'floor': {
        const held = this.legOfCall(command.callId);
        if (held && command.state === 'taken') held.silentSinceMs = undefined;
        else if (held) held.silentSinceMs = performance.now() - (command.silentMs ?? 0);
        return;
      }
      case 'release':
        return this.release(command.callId);
      default:
    }
  }

  private answer(unit: UnitId, answer: Answer): void {
    const open = this.requests.get(unit);
    if (!open) return;
    open.onAnswer?.(this.mode === 'wide-area' ? answer : 'alone');
    open.onAnswer = undefined;
    if (answer !== 'queued') this.requests.delete(unit);
  }

  private grant(command: Extract<SiteCommand, { type: 'grant' }>): void {
    const { callId, channel, unit, group, emergency, role } = command;
    const before = this.legs.get(channel);
    if (before && before.leg.callId !== callId) this.doubleGrants++;
    // A radio that waited for this group hears the assignment, and listens.
    for (const { request, onAnswer } of this.requests.values())
      if (request.group === group && request.unit !== unit && !onAnswer) this.requests.delete(request.unit);
    if (before?.leg.callId === callId && role === 'late') return;
    clearTimeout(before?.timer);
    const held: Leg = { leg: legOf(command), sinceMs: before?.sinceMs ?? performance.now() };
    this.legs.set(channel, held);
    if (role !== 'caller') return;

    this.answer(unit, 'granted');
    held.talker = unit;
    held.timer = setTimeout(() => {
      held.timer = setTimeout(() => {
        held.talker = undefined;
        held.silentSinceMs = performance.now();
        this.tell({ type: 'talk-end', callId, unit, reason: 'released' });
      }, CALL_LIFE_MS.talk);
      this.tell({ type: 'talk-start', callId, unit, emergency });
      this.onTalk?.(callId);
    }, CALL_LIFE_MS.keyUp);
  }

  private release(callId: CallId): void {
    const held = this.legOfCall(callId);
    if (!held) return;
    const { channel } = held.leg;
    clearTimeout(held.timer);
    held.clearing = true;
    held.timer = setTimeout(() => {
      this.legs.delete(channel);
      this.tell({ type: 'channel-free', callId, channel });
    }, CALL_LIFE_MS.clear);
  }

  private legOfCall(callId: CallId): Leg | undefined {
    for (const held of this.legs.values()) if (held.leg.callId === callId && !held.clearing) return held;
    return undefined;
  }
}
