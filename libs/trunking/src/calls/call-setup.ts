import { byRank, type Claim, Round } from '../channels/round';
import { marksOf } from '../channels/traits';
import { makeRoom } from '../emergency/pre-emption';
import { audienceOf } from '../groups/audience';
import { type CallId, type GroupId, isConsoleSite, type SiteId, TRUNK_SITE, type UnitId } from '../ids';
import type { CallRequest } from '../link/messages';
import type { Refusal } from '../refusal';
import { Deadlines } from '../time/deadlines';
import type { ZoneParts } from '../zone/parts';
import type { QueueStatus } from '../zone/status';
import { BusyQueue, factsOf, requesterOf, requestOf, sortOf, type Waiting } from './busy-queue';
import type { Call } from './call';
import { followRadios } from './call-reach';
import { refuseCaller } from './call-rights';
import { sitesWanted } from './call-sites';
import { attempt } from './call-start';
import { levelOf } from './priority';

/** A round looks at every request that waits. Past this many, rounds are spaced, so that they cannot take all the time. */
const CROWDED = { requests: 20, spacingMsEach: 0.1 };

/** Finds channels for requests, and queues those that must wait (TS 1-C §5.7, §10.1.2). */
export class CallSetup {
  readonly deadlines = new Deadlines<Waiting | 'round'>();
  /** What waited at the end of the last round. */
  claims: Claim[] = [];
  private readonly queue = new BusyQueue();
  /** The rest after a crowded round. It runs from the next event, since the round itself took time that is not known here. */
  private rest: { afterMs: number; forMs: number; untilMs?: number } | undefined;
  /** Requests that the next round owes an answer, and whether each found the queue full. */
  private readonly unanswered = new Map<Waiting, boolean>();

  constructor(private readonly parts: ZoneParts) {}

  /** A group call. An individual call comes to `admit` when its other party is ready. */
  request(site: SiteId, asked: CallRequest, sinceMs: number, nowMs: number, callId?: CallId): void {
    const earlier = this.queue.of(asked);
    // A repeated request keeps its ID and its place.
    const same =
      earlier?.group === asked.group && earlier.site === site && earlier.codec === asked.codec
        ? earlier
        : undefined;
    const request: Waiting = same ?? {
      site,
      sinceMs,
      level: 0,
      callId: callId ?? this.parts.newCallId(),
      // Last, for the reason that `amended` gives.
      ...requestOf(asked),
    };
    request.emergency ||= asked.emergency;
    request.level = levelOf(this.parts.registers, request);
    const refusal = this.check(request);
    if (refusal) this.refuse(request, refusal, nowMs);
    else this.admit(request, nowMs);
  }

  isWaiting(request: CallRequest): boolean {
    return this.queue.of(request) !== undefined;
  }

  /** Turns a new request away unread, for want of time. */
  shed(site: SiteId, asked: CallRequest, nowMs: number): void {
    const request = { site, sinceMs: nowMs, level: 0, callId: this.parts.newCallId(), ...requestOf(asked) };
    this.refuse(request, 'congested', nowMs);
  }

  /** Returns whether the request has to wait. */
  admit(request: Waiting, nowMs: number): boolean {
    const earlier = this.queue.of(request);
    if (earlier && earlier !== request) this.drop(earlier, 'cancelled', nowMs);
    const overflows = earlier !== request && this.queue.full && !request.emergency;
    this.queue.add(request);
    this.unanswered.set(request, overflows || (this.unanswered.get(request) ?? false));
    this.serve(nowMs);
    return this.queue.of(request) === request;
  }

  withdraw(request: Waiting): void {
    if (this.queue.of(request) === request) this.queue.remove(request);
    this.deadlines.clear(request);
    this.unanswered.delete(request);
  }

  cancel(site: SiteId, unit: UnitId, group: GroupId, nowMs: number): void {
    const request = this.queue.of({ unit, group });
    if (request?.group === group) this.drop(request, 'cancelled', nowMs);
    else this.parts.calls.ofGroup(group, site)?.cancel(unit, site, nowMs);
  }

  /** Forgets a site's requests, except those that it says are still waiting. */
  forgetSite(site: SiteId, kept: CallRequest[], nowMs: number): void {
    const requesters = new Set(kept.map(requesterOf));
    for (const request of this.queue.inOrder((waiting) => waiting.site === site))
      if (!requesters.has(requesterOf(request))) this.drop(request, 'core-unreachable', nowMs);
  }

  timeout(request: Waiting | 'round', nowMs: number): void {
    if (request !== 'round') this.refuse(request, 'queue-timeout', nowMs);
  }

  /**
   * Hands out free channels to requests, to calls that lack a site, and to other zones' claims, all in one order.
   * A request that must wait holds up nobody until it has run out of patience.
   */
  serve(nowMs: number): void {
    const { parts, queue } = this;
    // Emergencies come first in any round, so theirs can be held at any time.
    const urgentOnly = this.resting(nowMs);
    const calls = parts.calls.takeUnsettled(urgentOnly);
    const requests = urgentOnly ? queue.emergencies : queue.inOrder();
    const claims = parts.neighbours.claims.filter(({ need }) => need.emergency || !urgentOnly);
    if (!urgentOnly) this.claims = [];
    if (calls.length + requests.length + claims.length === 0) return;

    const round = new Round(parts.pool, (site) => parts.owns(site));
    const awaited = new Set<GroupId>();
    const follow = (call: Call) => {
      if (parts.calls.get(call.callId) === call && !followRadios(parts, call, round, nowMs))
        parts.calls.unsettled.add(call);
    };
    const turns = [
      ...calls.map((call) => ({ level: call.level, sinceMs: call.startedAtMs, take: () => follow(call) })),
      ...requests.map((request) => ({
        level: request.level,
        sinceMs: request.sinceMs,
        take: () => this.tryToServe(request, round, awaited, follow, nowMs),
      })),
      ...claims.map((claim) => ({
        ...claim,
        take: () => round.wait(claim, round.choose([claim.need]).get(claim.need.site), false),
      })),
    ];
    for (const turn of turns.sort(byRank)) turn.take();
    makeRoom(parts, round.unmet, nowMs);
    for (const request of requests) this.answerWaiting(request, nowMs);
    if (urgentOnly) return;
    this.claims = round.claims;
    if (queue.size > CROWDED.requests)
      this.rest = { afterMs: nowMs, forMs: queue.size * CROWDED.spacingMsEach };
  }

  /**
   * After a call's own timer, or a channel has come free at `site`. In a large zone that seldom helps anyone who waits,
   * and a round for each would be most of the engine's work.
   */
  serveIfHelped(nowMs: number, site?: SiteId): void {
    const { calls, neighbours } = this.parts;
    const helped = ({ emergency, busySites = [] }: Waiting) =>
      emergency || busySites.length === 0 || (site !== undefined && busySites.includes(site));
    if (
      calls.unsettled.size > 0 ||
      neighbours.claims.length > 0 ||
      (site !== undefined && marksOf(this.parts.rules().sites.get(site)).blocks) ||
      this.queue.some(helped)
    )
      this.serve(nowMs);
  }

  status(): QueueStatus[] {
    return this.queue.inOrder().map((request) => {
      const { callId, unit, group, site, emergency, level, sinceMs, busySites = [] } = request;
      return { callId, unit, group, ...sortOf(request), site, emergency, level, sinceMs, busySites };
    });
  }

  private check(request: Waiting): Refusal | undefined {
    const { registers, pool } = this.parts;
    const { unit, group, site, emergency } = request;
    const refusal = refuseCaller(registers, request, site);
    // A radio on a conventional channel has no way to register.
    if (refusal || isConsoleSite(site) || pool.sitesTiedTo(group).includes(site)) return refusal;
    if (site !== TRUNK_SITE && !this.parts.admitted(unit, site, emergency)) return 'unit-not-registered';
    const audience = audienceOf(registers, group);
    const heard =
      emergency ||
      audience.some((member) => registers.sitesOf(member).length > 0) ||
      sitesWanted(this.parts, request, audience).length > 0;
    return heard ? undefined : 'group-not-registered';
  }

  /** `awaited` are the groups whose multigroup is waiting. */
  private tryToServe(
    request: Waiting,
    round: Round,
    awaited: Set<GroupId>,
    follow: (call: Call) => void,
    nowMs: number,
  ): void {
    if (this.queue.of(request) !== request) return;
    const refusal = refuseCaller(this.parts.registers, request, request.site);
    if (refusal) return this.refuse(request, refusal, nowMs);
    if (awaited.has(request.group) && !request.emergency) return void (request.busySites = []);
    const result = attempt(this.parts, request, round, nowMs);
    if (result.outcome === 'refused') return this.refuse(request, result.refusal, nowMs);
    if (result.outcome === 'waits') {
      request.busySites = result.busySites;
      return result.groups.forEach((group) => awaited.add(group));
    }

    const { call } = result;
    if (result.outcome === 'entered' && request.announced) this.drop(request, 'cancelled', nowMs);
    else this.leave(request, undefined);
    if (result.outcome === 'started') {
      const [sites, channels] = [[...call.legs.keys()], [...call.legs.values()]];
      const started = { sites, channels, waitedMs: nowMs - request.sinceMs };
      this.parts.emit({
        type: 'call-event',
        event: { type: 'started', ...factsOf(request, nowMs), ...started },
      });
      // Others who waited for its groups hear the assignment, and join as listeners.
      const listens = ({ announced, emergency, group, site }: Waiting) =>
        announced && !emergency && call.audience.includes(group) && call.legs.has(site);
      for (const other of this.queue.inOrder(listens)) this.drop(other, 'group-busy', nowMs);
    }
    follow(call);
  }

  /** While it is, it also sets the timer for the next round. */
  private resting(nowMs: number): boolean {
    const { rest } = this;
    if (!rest) return false;
    if (nowMs > rest.afterMs) rest.untilMs ??= nowMs + rest.forMs;
    if (nowMs >= (rest.untilMs ?? Infinity)) this.rest = undefined;
    else this.deadlines.set('round', rest.untilMs ?? nowMs + 1);
    return this.rest !== undefined;
  }

  private answerWaiting(request: Waiting, nowMs: number): void {
    const overflows = this.unanswered.get(request);
    if (!this.unanswered.delete(request)) return;
    if (overflows) return this.refuse(request, 'congested', nowMs);
    const { site, unit, group, callee, kind, busySites = [] } = request;
    const { queueMs, individualQueueMs } = this.parts.rules();
    this.deadlines.set(request, request.sinceMs + (kind === 'individual' ? individualQueueMs : queueMs));
    const wait = busySites.length === 0 ? 'group' : busySites.includes(TRUNK_SITE) ? 'line' : 'channel';
    this.parts.emit({ type: 'command', site, command: { type: 'call-queued', unit, group, callee, wait } });
    if (!request.announced)
      this.parts.emit({
        type: 'call-event',
        event: { type: 'queued', busySites, ...factsOf(request, nowMs) },
      });
    request.announced = true;
  }

  private refuse(request: Waiting, refusal: Refusal, nowMs: number): void {
    const { site, unit, group, callee } = request;
    this.parts.emit({
      type: 'command',
      site,
      command: { type: 'call-refused', unit, group, callee, refusal },
    });
    this.drop(request, refusal, nowMs);
  }

  /** Ends a request that needs no answer on air. */
  private drop(request: Waiting, refusal: Refusal, nowMs: number): void {
    this.leave(request, refusal);
    this.parts.emit({ type: 'call-event', event: { type: 'refused', refusal, ...factsOf(request, nowMs) } });
  }

  private leave(request: Waiting, refusal: Refusal | undefined): void {
    this.withdraw(request);
    request.onLeave?.(refusal);
  }
}
