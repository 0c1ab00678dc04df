import { type CallId, type CallLeg, type GroupId, legOf, type UnitId } from '@talkpath/trunking';

/** Calls at once. */
export const LINE_NUMBERS = Array.from({ length: 255 }, (_, at) => at + 1);

/** A call as the console carries it. */
export interface Line {
  leg: CallLeg;
  sinceMs: number;
  /** Who has the floor, and since when that has been so. */
  holder: UnitId | undefined;
  floorSinceMs: number;
}

/** The groups that hear a call at this console. None, in an individual call. */
export const groupsOf = ({ group, groups, callee }: CallLeg): GroupId[] =>
  callee !== undefined ? [] : groups.length > 0 ? groups : [group];

export class Lines {
  private readonly byCall = new Map<CallId, Line>();

  all(): Line[] {
    return [...this.byCall.values()];
  }

  get(callId: CallId): Line | undefined {
    return this.byCall.get(callId);
  }

  ofGroup(group: GroupId): Line | undefined {
    return this.all().find(({ leg }) => groupsOf(leg).includes(group));
  }

  between(one: UnitId, other: UnitId): Line | undefined {
    return this.all().find(
      ({ leg: { unit, callee } }) => (unit === one && callee === other) || (unit === other && callee === one),
    );
  }

  /** The call that a request would go into. */
  of({ unit, group, callee }: Pick<CallLeg, 'unit' | 'group' | 'callee'>): Line | undefined {
    return callee === undefined ? this.ofGroup(group) : this.between(unit, callee);
  }

  grant(leg: CallLeg, holder: UnitId | undefined, nowMs: number): Line {
    const line = this.byCall.get(leg.callId) ?? { leg, sinceMs: nowMs, holder, floorSinceMs: nowMs };
    this.byCall.set(leg.callId, line);
    return Object.assign(line, { leg: legOf(leg), holder, floorSinceMs: nowMs });
  }

  remove({ leg }: Line): void {
    this.byCall.delete(leg.callId);
  }
}
