import type { ChannelPool } from '../channels/channel-pool';
import { type CallId, type GroupId, type SiteId, TELEPHONE_UNIT, type UnitId } from '../ids';
import type { Registers } from '../registers/registers';
import { Deadlines } from '../time/deadlines';
import type { CallRules } from '../time/timers';
import type { Emit } from '../zone/effects';
import { Call, type CallHost, type CallTerms } from './call';

/** The calls in progress, by ID, by group and by party, with their timers. */
export class CallTable implements CallHost {
  readonly deadlines = new Deadlines<Call>();
  /** Calls that may lack a site, or have one too many. */
  readonly unsettled = new Set<Call>();
  private readonly byId = new Map<CallId, Call>();
  /** A group has several calls only after sites that were apart have each started one. */
  private readonly byGroup = new Map<GroupId, Call[]>();
  private readonly byParty = new Map<UnitId, Call>();

  constructor(
    public rules: CallRules,
    readonly emit: Emit,
    readonly registers: Registers,
    readonly pool: ChannelPool,
  ) {}

  get busyGroups(): GroupId[] {
    return [...this.byGroup.keys()];
  }

  get parties(): UnitId[] {
    return [...this.byParty.keys()];
  }

  all(): Call[] {
    return [...this.byId.values()];
  }

  get(callId: CallId): Call | undefined {
    return this.byId.get(callId);
  }

  /** The call that a group's radios at a site are in, or else the one that they would join. */
  ofGroup(group: GroupId, site?: SiteId): Call | undefined {
    const calls = this.byGroup.get(group) ?? [];
    return calls.find((call) => site !== undefined && call.legs.has(site)) ?? calls.at(0);
  }

  /** The individual call that a radio is in. */
  ofParty(unit: UnitId): Call | undefined {
    return this.byParty.get(unit);
  }

  /** A radio has moved, or changed its group. */
  reconsider(unit: UnitId, groups: (GroupId | undefined)[]): void {
    const calls = [
      this.byParty.get(unit),
      ...groups.flatMap((group) => (group === undefined ? [] : this.byGroup.get(group))),
    ];
    for (const call of calls) if (call) this.unsettled.add(call);
  }

  takeUnsettled(emergenciesOnly: boolean): Call[] {
    const calls = [...this.unsettled].filter(({ emergency }) => emergency || !emergenciesOnly);
    for (const call of calls) this.unsettled.delete(call);
    return calls;
  }

  create(
    callId: CallId,
    request: CallTerms & { site: SiteId },
    audience: GroupId[],
    startedAtMs: number,
  ): Call {
    const call = new Call(callId, request, audience, startedAtMs, this);
    this.byId.set(callId, call);
    for (const group of audience) this.byGroup.set(group, [...(this.byGroup.get(group) ?? []), call]);
    for (const party of request.callee === undefined ? [] : [request.unit, request.callee])
      if (party !== TELEPHONE_UNIT) this.byParty.set(party, call);
    return call;
  }

  wakeAt(call: Call, atMs: number): void {
    this.deadlines.set(call, atMs);
  }

  ended(call: Call): void {
    this.deadlines.clear(call);
    this.unsettled.delete(call);
    this.byId.delete(call.callId);
    const { unit, callee = unit } = call.request;
    for (const party of [unit, callee]) if (this.byParty.get(party) === call) this.byParty.delete(party);
    for (const group of call.audience) {
      const others = (this.byGroup.get(group) ?? []).filter((other) => other !== call);
      if (others.length > 0) this.byGroup.set(group, others);
      else this.byGroup.delete(group);
    }
  }
}
