import type { CallRequest, PageAnswer, UnitId } from '@talkpath/trunking';
import type { ConsoleParts } from './parts';

/** A radio that has been told to transmit calls back within this time. */
const MONITOR_MS = 30_000;
const RING_MARGIN_MS = 2_000;
/** A radio lets the other party speak first only if it has been told of the ringing, which a quick answer would overtake. */
const LEAST_RING_MS = 1_000;

export interface Ringing {
  caller: UnitId;
  callee: UnitId;
  emergency: boolean;
  ringing: boolean;
}

/** Individual calls to dispatchers, until they are answered. */
export class IncomingCalls {
  private readonly byCallee = new Map<UnitId, Ringing & { sinceMs: number; answered: boolean }>();
  private readonly expected = new Map<string, number>();

  constructor(
    private readonly parts: ConsoleParts,
    private readonly emit: (ringing: Ringing) => void,
  ) {}

  /** The radio's next call to that dispatcher is taken without ringing. */
  expect(caller: UnitId, callee: UnitId): void {
    this.expected.set(`${caller} ${callee}`, this.parts.nowMs() + MONITOR_MS);
  }

  page({ unit: caller, callee = caller, codec, emergency }: CallRequest, present: boolean): void {
    if (!present) return this.reply(caller, callee, 'rejected');
    if (codec === 'data' || this.expected.delete(`${caller} ${callee}`))
      return this.reply(caller, callee, 'answered');
    this.reply(caller, callee, 'available');
    if (this.byCallee.get(callee)?.caller === caller) return;
    this.stop(callee);
    const ringing = { caller, callee, emergency, ringing: true };
    this.byCallee.set(callee, { ...ringing, sinceMs: this.parts.nowMs(), answered: false });
    this.emit(ringing);
  }

  /** Returns false if no such call is ringing. */
  answer(caller: UnitId, callee: UnitId, accept: boolean): boolean {
    const call = this.byCallee.get(callee);
    if (call?.caller !== caller) return false;
    if (accept) return (call.answered = true);
    this.reply(caller, callee, 'rejected');
    this.stop(callee);
    return true;
  }

  stop(callee: UnitId): void {
    const call = this.byCallee.get(callee);
    if (!call) return;
    this.byCallee.delete(callee);
    this.emit({ caller: call.caller, callee, emergency: call.emergency, ringing: false });
  }

  /** With `Infinity`, forgets them all. */
  tick(nowMs: number): void {
    const ringMs = this.parts.network()?.timers.ringMs ?? 0;
    for (const [callee, { caller, sinceMs, answered }] of this.byCallee) {
      if (nowMs - sinceMs < (answered ? LEAST_RING_MS : ringMs + RING_MARGIN_MS)) continue;
      if (answered) this.reply(caller, callee, 'answered');
      this.stop(callee);
    }
    for (const [key, untilMs] of this.expected) if (nowMs >= untilMs) this.expected.delete(key);
  }

  private reply(caller: UnitId, unit: UnitId, answer: PageAnswer): void {
    this.parts.tell({ type: 'page-answer', unit, caller, answer });
  }
}
