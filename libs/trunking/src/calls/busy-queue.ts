import type { Need } from '../channels/traits';
import { byRank } from '../channels/round';
import { type CallId, NETWORK_UNIT, type SiteId, TELEPHONE_UNIT, type UnitId } from '../ids';
import type { CallLeg, CallRequest } from '../link/messages';
import type { Refusal } from '../refusal';

/** Past this, requests are refused as congestion. An emergency is always admitted. */
export const MAX_QUEUED = 2_000;

export interface Waiting extends CallRequest {
  callId: CallId;
  site: SiteId;
  sinceMs: number;
  level: number;
  /** Set once the radio has been told to wait. */
  announced?: boolean;
  /** The sites that had no channel for it when it was last tried. */
  busySites?: SiteId[];
  /** What it needed then. */
  needed?: { needs: Need[]; atMs: number };
  /** For an individual call: where the other party is, who talks first, and what to do when the wait is over. */
  calleeSite?: SiteId;
  talker?: UnitId;
  onLeave?: (refusal: Refusal | undefined) => void;
}

/** `{ ...base, ...changes }`, but V8 gives all the results one shape, which makes them several times quicker to use. */
export const amended = <Base extends object, Changes extends object>(base: Base, changes: Changes) =>
  Object.assign({}, base, changes);

/** Just the request, out of something that extends it. */
export function requestOf({
  kind,
  unit,
  group,
  callee,
  emergency,
  codec,
  digits,
  speedDial,
}: CallRequest): CallRequest {
  return { kind, unit, group, callee, emergency, codec, digits, speedDial };
}

export function legOf(leg: CallLeg): CallLeg {
  const { callId, channel, talkback, priority, level, zone, groups } = leg;
  return { callId, channel, talkback, priority, level, zone, groups, ...requestOf(leg) };
}

export const sortOf = ({ kind, callee, codec }: CallRequest) => ({
  callee,
  data: codec === 'data',
  broadcast: kind === 'broadcast',
});

export function factsOf(request: Waiting, atMs: number) {
  const { callId, group, emergency, unit, site } = request;
  return { callId, group, ...sortOf(request), emergency, unit, site, atMs };
}

/** A radio has one request at a time. The telephone and the channel marker have one for each party. */
export const requesterOf = ({ unit, group, callee }: Pick<CallRequest, 'unit' | 'group' | 'callee'>) =>
  unit === TELEPHONE_UNIT || unit === NETWORK_UNIT ? `${unit} ${group} ${callee}` : `${unit}`;

/** Requests that wait for channels: by level, then in order of arrival (TS 1-C §5.7). */
export class BusyQueue {
  private readonly byRequester = new Map<string, Waiting>();
  private readonly urgent = new Set<Waiting>();

  get emergencies(): Waiting[] {
    return [...this.urgent];
  }

  get size(): number {
    return this.byRequester.size;
  }

  get full(): boolean {
    return this.byRequester.size >= MAX_QUEUED;
  }

  of(request: Pick<CallRequest, 'unit' | 'group' | 'callee'>): Waiting | undefined {
    return this.byRequester.get(requesterOf(request));
  }

  add(request: Waiting): void {
    this.byRequester.set(requesterOf(request), request);
    if (request.emergency) this.urgent.add(request);
  }

  remove(request: Waiting): void {
    this.byRequester.delete(requesterOf(request));
    this.urgent.delete(request);
  }

  some(wanted: (request: Waiting) => boolean): boolean {
    for (const request of this.byRequester.values()) if (wanted(request)) return true;
    return false;
  }

  inOrder(wanted: (request: Waiting) => unknown = () => true): Waiting[] {
    return [...this.byRequester.values()].filter(wanted).sort(byRank);
  }
}
