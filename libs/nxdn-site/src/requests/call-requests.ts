import { CALL_CAUSE, type CallType, CONTROLLER_ID, type MessageOf } from '@talkpath/nxdn-core';
import {
  type CallId,
  type CallLeg,
  type CallRequest,
  groupId,
  NO_GROUP,
  type SiteCommand,
  type SiteReport,
  TELEPHONE_UNIT,
  unitId,
  type UnitId,
  type Wait,
} from '@talkpath/trunking';
import { groupsOf, voiceOrData } from '../call-fields';
import type { SiteParts } from '../parts';
import { CALL_REFUSAL_CAUSE, waitCause } from './causes';

/** How long past the zone's own timers a site remembers a request. */
const ANSWER_MARGIN_MS = 5_000;

/** Each controller that takes over a page gives it a little more time, so only the site can bound the sum. */
const PAGE_OVERRUN_MS = 3_000;

type Asked = MessageOf<'VCALL_REQ' | 'DCALL_REQ'>;
type Command<Type> = Extract<SiteCommand, { type: Type }>;

interface Open {
  request: CallRequest;
  /** As the radio gave it, which its answers repeat. */
  callType: CallType;
  sinceMs: number;
  wait?: Wait;
}

/** Call requests, from the burst to their final answer (TS 1-C §10, §11, §5.4). */
export class CallRequests {
  private readonly open = new Map<UnitId, Open>();
  /** Requests whose assignment may not be on the air yet. */
  private readonly granted = new Map<UnitId, Open & { callId: CallId }>();

  constructor(private readonly parts: SiteParts) {}

  receive(message: Asked, nowMs: number): void {
    const { identity, control, emit } = this.parts;
    const request = requestOf(message);
    const { unit, emergency, codec } = request;
    const open: Open = { sinceMs: nowMs, ...this.find(request), request, callType: message.callType };
    const telephone = message.callType === 'interconnect' || message.callType === 'speed-dial';
    const unsupported =
      message.interSystem ||
      message.callType === 'unspecified' ||
      (codec === 'full-rate' && identity.bitRate === 4800 && identity.fastChannels.length === 0) ||
      (codec === 'data' && telephone);
    if (unsupported) return this.respond(open, CALL_CAUSE.serviceUnsupported);
    if (telephone && !request.digits && !request.speedDial)
      return this.respond(open, CALL_CAUSE.missingElement);
    if (!telephone && request.callee === TELEPHONE_UNIT) return this.respond(open, CALL_CAUSE.invalidElement);
    if (this.parts.restricted('calls', message)) return this.respond(open, CALL_CAUSE.channelUnavailable);
    control.cancel(callAnswerKey(unit));
    this.open.set(unit, open);
    this.granted.delete(unit);
    emit({ type: 'call-requested', unit, emergency });
    emit({ type: 'event', event: { type: 'call-request', ...request } });
  }

  cancel(message: MessageOf<'DISC_REQ'>): void {
    const { source, destination, callType, emergency, cause } = message;
    const toGroup = callType === 'conference' || callType === 'broadcast';
    const unit = unitId(source);
    const target = toGroup
      ? { group: groupId(destination) }
      : { group: NO_GROUP, callee: unitId(destination) };
    const open = this.find({ unit, ...target });
    if (open) this.open.delete(unit);
    this.granted.delete(unit);
    if (open?.wait && open.wait !== 'answer') this.respond(open, CALL_CAUSE.queueInterrupted);
    else {
      // TS 1-A table 6.4-8.
      const parties = { source: toGroup ? CONTROLLER_ID : destination, destination: unit };
      this.parts.control.send(
        callAnswerKey(unit),
        { type: 'DISC', emergency, callType, ...parties, cause },
        { to: unit },
      );
    }
    this.parts.emit({
      type: 'event',
      event: { type: 'call-cancel', unit, group: target.group, other: target.callee, airCause: cause },
    });
  }

  queued(command: Command<'call-queued'>): void {
    const open = this.find(command);
    if (!open) return;
    open.wait = command.wait;
    this.parts.emit({ type: 'call-answered', unit: command.unit, answer: 'queued' });
    this.respond(open, waitCause(command.wait, open.request));
  }

  refused(command: Command<'call-refused'>): void {
    const open = this.close(command);
    if (open) this.respond(open, command.airCause ?? CALL_REFUSAL_CAUSE[command.refusal]);
  }

  /** Forgets a request that has been answered in another way. */
  close(request: Pick<CallRequest, 'unit' | 'group' | 'callee'>): Open | undefined {
    const open = this.find(request);
    if (!open) return undefined;
    this.open.delete(request.unit);
    this.parts.emit({ type: 'call-answered', unit: request.unit, answer: 'refused' });
    return open;
  }

  /** An assignment answers the caller, and draws everyone who queued for the group into the call. */
  assigned(leg: CallLeg): void {
    const { unit: caller, callee, callId } = leg;
    for (const [unit, open] of this.open) {
      const { request, wait } = open;
      if (
        !groupsOf(leg).includes(request.group) ||
        request.callee !== callee ||
        (unit !== caller && (!wait || request.emergency || callee !== undefined))
      )
        continue;
      this.open.delete(unit);
      this.granted.set(unit, { ...open, callId });
      this.parts.control.cancel(callAnswerKey(unit));
      this.parts.emit({ type: 'call-answered', unit, answer: 'granted', callId });
    }
  }

  /** A call has ended before its assignment went out, so those that it was to answer are still waiting. */
  unassigned(callId: CallId): void {
    for (const [unit, open] of this.granted)
      if (open.callId === callId && this.granted.delete(unit))
        this.respond(open, CALL_CAUSE.channelUnavailable);
  }

  /** The site has stopped trunking. */
  forget(): void {
    this.open.clear();
  }

  expire(nowMs: number): void {
    const { queueMs, individualQueueMs, ringMs, ackMs, pageRetries } = this.parts.identity.timers;
    const pagingMs = ackMs * (pageRetries + 1);
    for (const open of this.open.values())
      if (
        open.request.kind === 'individual' &&
        !open.wait &&
        nowMs - open.sinceMs > pagingMs + PAGE_OVERRUN_MS
      )
        this.giveUp(open.request);
    for (const table of [this.open, this.granted])
      for (const [unit, { request, sinceMs }] of table) {
        const longestMs = request.kind === 'individual' ? pagingMs + ringMs + individualQueueMs : queueMs;
        if (nowMs - sinceMs > longestMs + ANSWER_MARGIN_MS) table.delete(unit);
      }
  }

  waiting(nowMs: number): SiteReport['waiting'] {
    return [...this.open.values()].map(({ request, sinceMs }) => ({
      ...request,
      waitedMs: Math.round(nowMs - sinceMs),
    }));
  }

  private giveUp({ unit, group, callee }: CallRequest): void {
    this.refused({ type: 'call-refused', unit, group, callee, refusal: 'no-response' });
    this.parts.emit({ type: 'event', event: { type: 'call-cancel', unit, group, other: callee } });
  }

  private find({ unit, group, callee }: Pick<CallRequest, 'unit' | 'group' | 'callee'>): Open | undefined {
    const open = this.open.get(unit);
    return open?.request.group === group && open.request.callee === callee ? open : undefined;
  }

  private respond({ request, callType }: Open, cause: number): void {
    const { unit, emergency, codec } = request;
    const form = voiceOrData(this.parts.identity.bitRate, codec, 'VCALL_RESP', 'DCALL_RESP');
    this.parts.control.send(
      callAnswerKey(unit),
      { ...form, emergency, callType, source: CONTROLLER_ID, destination: unit, cause },
      { emergency, to: unit },
    );
  }
}

function requestOf(message: Asked): CallRequest {
  const { source, destination, callType, emergency } = message;
  const voice = message.type === 'VCALL_REQ' ? message : undefined;
  const common = {
    unit: unitId(source),
    emergency,
    codec: !voice ? 'data' : voice.mode === '9600-EFR' ? 'full-rate' : 'half-rate',
  } as const;
  if (callType === 'conference' || callType === 'broadcast') {
    // A call to all groups is a system call, whichever of the two types it names (TS 1-C §10.3).
    return { ...common, kind: destination === 0xffff ? 'broadcast' : callType, group: groupId(destination) };
  }
  const callee = callType === 'individual' ? unitId(destination) : TELEPHONE_UNIT;
  return {
    ...common,
    kind: 'individual',
    group: NO_GROUP,
    callee,
    digits: voice?.digits,
    speedDial: voice?.speedDial,
  };
}

/** A radio has one call request at a time, so each answer to it replaces the last. */
export const callAnswerKey = (unit: number) => `call answer ${unit}`;
