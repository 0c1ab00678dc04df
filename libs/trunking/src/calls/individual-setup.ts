import {
  type CallId,
  isRadioSite,
  NO_GROUP,
  type SiteId,
  TELEPHONE_UNIT,
  TRUNK_SITE,
  type UnitId,
} from '../ids';
import type { CallEnd, CallRequest, SiteCommand, SiteEvent } from '../link/messages';
import type { Refusal } from '../refusal';
import { refuseCallee } from '../registers/access';
import { Deadlines } from '../time/deadlines';
import type { ZoneParts } from '../zone/parts';
import { factsOf, requestOf, type Waiting } from './busy-queue';
import { isTelephoneCall, refuseCaller, serviceUsedBy } from './call-rights';
import type { CallSetup } from './call-setup';
import { levelOf } from './priority';

interface Setup {
  request: Waiting & { callee: UnitId; calleeSite: SiteId };
  state: 'paging' | 'no-line' | 'alerting' | 'queued';
  retriesLeft: number;
  paged: boolean;
  /** The caller has been told that the other end is ringing. */
  alerted?: boolean;
}

/** A leader that takes over a page waits out what is left of its time, but at least this long. */
const REPAGE_MS = 2_000;

/**
 * An individual or telephone call, up to the moment that it has channels (TS 1-C §10.4, §10.5, §10.7, §11.2).
 *
 * | State    | Waits for                  | Timer                   | Then                 |
 * | -------- | -------------------------- | ----------------------- | -------------------- |
 * | paging   | the called radio to answer | ackMs, with pageRetries | alerting or queued   |
 * | no-line  | the trunk to dial          | individualQueueMs       | alerting             |
 * | alerting | its user to answer         | ringMs                  | queued               |
 * | queued   | channels                   | the busy queue's        | a call, or a refusal |
 */
export class IndividualSetup {
  readonly deadlines = new Deadlines<Setup>();
  /** Under each of its radios. */
  private readonly byParty = new Map<UnitId, Setup>();

  constructor(
    private readonly parts: ZoneParts,
    private readonly channels: CallSetup,
  ) {}

  get parties(): UnitId[] {
    return [...this.byParty.keys()];
  }

  request(site: SiteId, asked: CallRequest, sinceMs: number, nowMs: number, callId?: CallId): void {
    const { unit, callee = unit } = asked;
    const radio = unit === TELEPHONE_UNIT ? callee : unit;
    const earlier = this.byParty.get(radio);
    if (earlier?.request.unit === unit && earlier.request.callee === callee && earlier.request.site === site)
      return this.repeat(earlier, nowMs);
    const call = this.parts.calls.ofParty(radio);
    if (
      call?.request.unit === unit &&
      call.request.callee === callee &&
      call.legs.has(site) &&
      call.regrant(unit, site, nowMs)
    )
      return;
    // A radio that asks for something new has left whatever it was in.
    if (unit !== TELEPHONE_UNIT) this.abandon(unit, nowMs);

    const calleeSite = callee === TELEPHONE_UNIT ? TRUNK_SITE : (this.parts.registers.siteOf(callee) ?? site);
    const request = {
      ...requestOf(asked),
      callee,
      calleeSite,
      site,
      sinceMs,
      level: levelOf(this.parts.registers, { ...asked, site }),
      callId: callId ?? this.parts.newCallId(),
    };
    const setup: Setup = {
      request,
      state: 'paging',
      retriesLeft: this.parts.rules().pageRetries,
      paged: false,
    };
    const refusal = this.check(request);
    if (refusal) return this.refuse(setup, refusal, nowMs);
    if (asked.emergency && callee !== TELEPHONE_UNIT) this.abandon(callee, nowMs);
    for (const party of radiosOf(request)) this.byParty.set(party, setup);
    if (this.form(request) === 'direct') this.queue(setup, nowMs);
    else this.page(setup, nowMs);
  }

  answer(
    site: SiteId,
    { unit, caller, answer, airCause, refusal, halfRate }: Extract<SiteEvent, { type: 'page-answer' }>,
    nowMs: number,
  ): void {
    const setup = this.byParty.get(unit === TELEPHONE_UNIT ? caller : unit);
    if (setup?.request.callee !== unit || setup.request.unit !== caller || setup.request.calleeSite !== site)
      return answer === 'answered' ? this.answeredNothing(site, unit, caller) : undefined;
    if (setup.state === 'queued') return answer === 'answered' ? this.repeat(setup, nowMs) : undefined;
    if (answer === 'busy' || answer === 'rejected')
      return this.refuse(
        setup,
        refusal ?? (answer === 'busy' ? 'called-busy' : 'called-rejected'),
        nowMs,
        airCause,
      );
    if (answer === 'queued') return this.awaitLine(setup, nowMs);
    if (halfRate) setup.request.codec = 'half-rate';
    if (answer === 'answered' || this.form(setup.request) !== 'ring') return this.queue(setup, nowMs);
    if (setup.state !== 'alerting') this.deadlines.set(setup, nowMs + this.parts.rules().ringMs);
    setup.state = 'alerting';
    setup.alerted = true;
    this.repeat(setup, nowMs);
  }

  /** One party hangs up, before or during the call. Its own site has answered it. */
  cancel(site: SiteId, unit: UnitId, other: UnitId, airCause: number | undefined, nowMs: number): void {
    const radio = unit === TELEPHONE_UNIT ? other : unit;
    const reason = unit === TELEPHONE_UNIT ? 'hung-up' : 'cancelled';
    const between = (request: CallRequest) =>
      [unit, other].every((party) => party === request.unit || party === request.callee);
    const setup = this.byParty.get(radio);
    if (
      setup &&
      between(setup.request) &&
      site === (unit === setup.request.unit ? setup.request.site : setup.request.calleeSite)
    ) {
      this.clear(setup, reason, 'cancelled', nowMs, unit, airCause);
    }
    const call = this.parts.calls.ofParty(radio);
    if (call && between(call.request) && call.legs.has(site)) call.end(reason, nowMs, airCause);
  }

  abandon(unit: UnitId, nowMs: number): void {
    const setup = this.byParty.get(unit);
    if (setup) this.clear(setup, 'cancelled', 'cancelled', nowMs, unit);
    this.parts.calls.ofParty(unit)?.end('cancelled', nowMs);
  }

  /** Ends the set-ups that need a site, except those that it says are still waiting. */
  forgetSite(site: SiteId, kept: CallRequest[] | undefined, nowMs: number): void {
    for (const setup of new Set(this.byParty.values())) {
      const { request } = setup;
      const lost =
        request.site === site
          ? !kept?.some(({ unit, callee }) => unit === request.unit && callee === request.callee)
          : request.calleeSite === site && !kept;
      if (lost) this.clear(setup, 'site-lost', 'core-unreachable', nowMs);
    }
  }

  timeout(setup: Setup, nowMs: number): void {
    if (setup.state === 'alerting') this.clear(setup, 'time-limit', 'no-response', nowMs);
    else if (setup.state === 'no-line') {
      this.tellCleared(setup, setup.request.callee, 'time-limit');
      this.refuse(setup, 'queue-timeout', nowMs);
    } else if (setup.retriesLeft-- > 0) this.page(setup, nowMs);
    else {
      // TS 1-C §10.7.2: a radio that did not answer the telephone's page is told that the call is over.
      if (setup.request.unit === TELEPHONE_UNIT) this.tellCleared(setup, setup.request.callee, 'time-limit');
      this.refuse(setup, 'no-response', nowMs);
    }
  }

  /** A user has answered a call that is no more, and must not be left waiting for its assignment. */
  private answeredNothing(site: SiteId, callee: UnitId, unit: UnitId): void {
    if (this.parts.calls.ofParty(callee === TELEPHONE_UNIT ? unit : callee)) return;
    const request = {
      kind: 'individual',
      unit,
      group: NO_GROUP,
      callee,
      emergency: false,
      codec: 'half-rate',
    } as const;
    this.command(site, { type: 'call-cleared', ...request, party: callee, reason: 'cancelled' });
  }

  private check(request: Setup['request']): Refusal | undefined {
    const { registers, pool, calls } = this.parts;
    const { unit, callee, site, emergency } = request;
    const refusal = refuseCaller(registers, request, site);
    if (refusal) return refusal;
    if (site !== TRUNK_SITE && !this.parts.admitted(unit, site, emergency)) return 'unit-not-registered';
    if (callee === unit) return 'caller-busy';
    if (callee === TELEPHONE_UNIT)
      return pool.serves(TRUNK_SITE) && request.codec !== 'data' ? undefined : 'no-telephone';
    const engaged = this.byParty.get(callee)?.request ?? calls.ofParty(callee);
    const busy = engaged
      ? engaged.emergency || !emergency
      : this.parts.neighbours.engages(callee) && !emergency;
    return (
      refuseCallee(registers, callee, { services: [serviceUsedBy(request)], emergency }, (at) =>
        pool.serves(at),
      ) ?? (busy ? 'called-busy' : undefined)
    );
  }

  /** A telephone always rings, and data never does. Another system, or a console, answers when it is ready. */
  private form(request: Setup['request']) {
    const { individualCalls } = this.parts.rules();
    if (isTelephoneCall(request) || !isRadioSite(request.calleeSite)) return 'ring';
    return request.codec === 'data' && individualCalls === 'ring' ? 'check' : individualCalls;
  }

  private page(setup: Setup, nowMs: number): void {
    setup.paged = true;
    this.command(setup.request.calleeSite, { type: 'page', ...requestOf(setup.request) });
    const { ackMs, pageRetries } = this.parts.rules();
    const dueMs = Math.max(setup.request.sinceMs + ackMs * (pageRetries + 1), nowMs + REPAGE_MS);
    this.deadlines.set(setup, Math.min(nowMs + ackMs, dueMs));
  }

  private awaitLine(setup: Setup, nowMs: number): void {
    const { request } = setup;
    if (setup.state !== 'paging' || request.calleeSite !== TRUNK_SITE) return;
    setup.state = 'no-line';
    request.announced = true;
    this.deadlines.set(setup, request.sinceMs + this.parts.rules().individualQueueMs);
    const event = { ...factsOf(request, nowMs), busySites: [TRUNK_SITE] };
    this.parts.emit({ type: 'call-event', event: { ...event, type: 'queued' } });
    this.repeat(setup, nowMs);
  }

  private queue(setup: Setup, nowMs: number): void {
    const { request } = setup;
    const byUser = setup.alerted || isRadioSite(request.calleeSite) || request.calleeSite === TRUNK_SITE;
    const answered = this.form(request) === 'ring' && byUser;
    // The wait for channels starts now, however long the call has rung.
    if (answered) request.sinceMs = nowMs;
    setup.state = 'queued';
    this.deadlines.clear(setup);
    request.talker = isTelephoneCall(request) ? undefined : answered ? request.callee : request.unit;
    request.onLeave = (refusal) => {
      this.forget(setup);
      if (refusal && setup.paged) this.tellCleared(setup, request.callee, 'time-limit');
    };
    this.repeat(setup, nowMs);
  }

  /** Gives the answer that the state calls for, again if need be. */
  private repeat(setup: Setup, nowMs: number): void {
    const { request, state } = setup;
    const { site, unit, group, callee } = request;
    if (state === 'alerting')
      this.command(site, { type: 'call-queued', unit, group, callee, wait: 'answer' });
    if (state === 'no-line') this.command(site, { type: 'call-queued', unit, group, callee, wait: 'line' });
    if (state !== 'queued') return;
    const waits = this.channels.admit(request, nowMs);
    if (waits && this.form(request) === 'ring')
      this.command(request.calleeSite, { type: 'answer-queued', ...requestOf(request) });
  }

  private refuse(setup: Setup, refusal: Refusal, nowMs: number, airCause?: number): void {
    const { site, unit, group, callee } = setup.request;
    this.command(site, { type: 'call-refused', unit, group, callee, refusal, airCause });
    this.finish(setup, refusal, nowMs);
  }

  private clear(
    setup: Setup,
    reason: CallEnd,
    refusal: Refusal,
    nowMs: number,
    except?: UnitId,
    airCause?: number,
  ): void {
    const { unit, callee } = setup.request;
    for (const party of setup.paged ? [unit, callee] : [unit])
      if (party !== except) this.tellCleared(setup, party, reason, airCause);
    this.finish(setup, refusal, nowMs);
  }

  private tellCleared({ request }: Setup, party: UnitId, reason: CallEnd, airCause?: number): void {
    this.command(party === request.unit ? request.site : request.calleeSite, {
      type: 'call-cleared',
      ...requestOf(request),
      party,
      reason,
      airCause,
    });
  }

  private finish(setup: Setup, refusal: Refusal, nowMs: number): void {
    this.forget(setup);
    this.channels.withdraw(setup.request);
    this.parts.emit({
      type: 'call-event',
      event: { ...factsOf(setup.request, nowMs), type: 'refused', refusal },
    });
  }

  private forget(setup: Setup): void {
    this.deadlines.clear(setup);
    for (const party of radiosOf(setup.request))
      if (this.byParty.get(party) === setup) this.byParty.delete(party);
  }

  private command(site: SiteId, command: SiteCommand): void {
    this.parts.emit({ type: 'command', site, command });
  }
}

const radiosOf = ({ unit, callee }: Setup['request']) =>
  [unit, callee].filter((party) => party !== TELEPHONE_UNIT);
