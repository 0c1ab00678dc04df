import type { Parties, PastCall, PastRefusal } from '@talkpath/live-view';
import type { CallEvent, CallId, UnitId } from '@talkpath/trunking';
import type { PartyIds } from './directory';

const MAX_RECENT = 20;
/** A call whose end we missed, while the link was down, stays until this many newer ones push it out. */
const MAX_OPEN = 10_000;

/** The last few calls and refusals, under the names that they had at the time. */
export class RecentCalls {
  calls: PastCall[] = [];
  refusals: PastRefusal[] = [];
  private readonly open = new Map<CallId, Omit<PastCall, 'endedAtMs' | 'reason'> & { talker?: UnitId }>();

  constructor(private readonly name: (ids: PartyIds) => Parties) {}

  record(event: CallEvent): void {
    const { callId, atMs } = event;
    const call = this.open.get(callId);
    if (call) call.emergency ||= event.emergency;
    switch (event.type) {
      case 'refused':
        this.refusals = lead(this.refusals, { ...this.name(event), atMs, refusal: event.refusal });
        return;
      case 'started': {
        const [oldest] = this.open.keys();
        if (this.open.size >= MAX_OPEN) this.open.delete(oldest);
        const { waitedMs } = event;
        this.open.set(callId, { ...this.name(event), startedAtMs: atMs, waitedMs, transmissions: 0 });
        return;
      }
      case 'talk-started':
        // A new leader announces the transmission in progress again.
        if (!call || call.talker === event.unit) return;
        call.talker = event.unit;
        call.transmissions++;
        return;
      case 'talk-ended':
        delete call?.talker;
        return;
      case 'ended':
        this.open.delete(callId);
        delete call?.talker;
        if (call) this.calls = lead(this.calls, { ...call, endedAtMs: atMs, reason: event.reason });
        return;
      case 'queued':
        return;
    }
  }
}

const lead = <T>(list: T[], newest: T) => [newest, ...list].slice(0, MAX_RECENT);
