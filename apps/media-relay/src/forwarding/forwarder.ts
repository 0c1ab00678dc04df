import { decodeFrame, NO_PAYLOAD, readEnvelope } from '@talkpath/media';
import type { HostPort } from '@talkpath/platform';
import type { RelayChange, RelayEnd, RelayRoute } from '@talkpath/proto';
import { type CallId, EarlyFrames } from '@talkpath/trunking';
import { newRelayCounters } from './counters';
import { EndState } from './end-state';
import { StrangerGate } from './stranger-gate';

const MAX_ENDS = 8_192;
const MAX_ROUTES = 65_536;
/** A new leader's snapshot lacks any site whose report is late, so the routes before it hold for this long as well. */
export const HANDOVER_MS = 1_500;

/** Returns false if the packet had to be dropped. */
export type Transmit = (packet: Buffer, to: HostPort) => boolean;

/** The relay's table and rules, with no socket or clock. */
export class Forwarder {
  readonly counters = newRelayCounters();
  private readonly ends = new Map<number, EndState>();
  private routes = new Map<CallId, Set<number>>();
  private former = { routes: this.routes, untilMs: -Infinity };
  private readonly early = new EarlyFrames<{ octets: Buffer; sender: number }>(
    (count) => (this.counters.dropped['unknown-call'] += count),
  );
  private readonly strangers = new StrangerGate();

  constructor(private readonly transmit: Transmit) {}

  get routeCount(): number {
    return this.routes.size;
  }

  /** Throws if the table would outgrow its bounds. */
  apply(change: RelayChange, nowMs: number): void {
    switch (change.type) {
      case 'snapshot': {
        const kept = new Set(change.ends.map(({ id }) => id));
        for (const id of this.ends.keys()) if (!kept.has(id)) this.ends.delete(id);
        this.former = { routes: this.routes, untilMs: nowMs + HANDOVER_MS };
        this.routes = new Map();
        for (const end of change.ends) this.setEnd(end);
        return this.setRoutes(change.routes, nowMs);
      }
      case 'set-end':
        return this.setEnd(change);
      case 'remove-end':
        return void this.ends.delete(change.id);
      case 'set-route':
        return this.setRoutes([change], nowMs);
      case 'set-routes':
        return this.setRoutes(change.routes, nowMs);
    }
  }

  receive(packet: Buffer, from: HostPort, nowMs: number): void {
    const { counters } = this;
    const envelope = readEnvelope(packet);
    // Nothing can be sent back to port 0.
    if (!envelope || from.port === 0) return void counters.dropped.malformed++;
    const end = this.ends.get(envelope.end);
    if (!end) return void counters.dropped['unknown-end']++;
    // Before any cryptography, which is most of what a packet costs.
    if (end.expects(envelope, from)) {
      if (!end.allowance.take(nowMs)) return void counters.dropped['over-rate']++;
    } else if (!this.strangers.admits(from.host, nowMs)) return void counters.dropped.unchecked++;

    const arrival = end.receive(packet, envelope, from, nowMs);
    if (arrival.type === 'stale-session') this.transmit(arrival.challenge, from);
    if (arrival.type !== 'accepted') return void counters.dropped[arrival.type]++;

    if (arrival.newSession) counters.sessions++;
    for (const frame of end.waiting.take(nowMs)) this.copy(frame, end, nowMs);
    if (arrival.payload.length > 0) return this.forward(arrival.payload, envelope.end, nowMs);
    counters.keepalives++;
    this.early.expire(nowMs);
    const answer = end.seal(NO_PAYLOAD, nowMs);
    if (answer) this.transmit(answer.packet, answer.to);
  }

  private forward(octets: Buffer, sender: number, nowMs: number): void {
    const { dropped } = this.counters;
    const frame = decodeFrame(octets);
    if (!frame) return void dropped.malformed++;
    // Otherwise one end could have another's frames taken for duplicates.
    if (frame.from !== sender) return void dropped['wrong-sender']++;
    const route = this.routeOf(frame.callId, nowMs);
    if (!route) return this.early.add(frame.callId, { octets, sender }, nowMs);
    if (!route.has(sender)) return void dropped['not-in-call']++;
    for (const id of route) {
      if (id === sender) continue;
      const end = this.ends.get(id);
      if (end) this.copy(octets, end, nowMs);
      else dropped.unreachable++;
    }
  }

  private routeOf(callId: CallId, nowMs: number): Set<number> | undefined {
    const route = this.routes.get(callId);
    const former = nowMs < this.former.untilMs && this.former.routes.get(callId);
    return former ? new Set([...former, ...(route ?? [])]) : route;
  }

  private copy(frame: Buffer, end: EndState, nowMs: number): void {
    const sealed = end.seal(frame, nowMs);
    if (!sealed) end.waiting.add(frame, nowMs);
    else if (this.transmit(sealed.packet, sealed.to)) this.counters.forwarded++;
    else this.counters.dropped.congested++;
  }

  private setEnd({ id, key }: RelayEnd): void {
    const held = this.ends.get(id);
    if (held && Buffer.compare(held.key, key) === 0) return;
    if (!held && this.ends.size >= MAX_ENDS) throw new Error(`a relay holds at most ${MAX_ENDS} ends`);
    this.ends.set(id, new EndState(key, () => this.counters.dropped.unreachable++));
  }

  /** A call may be in the list more than once, as it gains sites, so what waited for it goes after the last. */
  private setRoutes(routes: RelayRoute[], nowMs: number): void {
    for (const route of routes) this.setRoute(route);
    for (const { callId } of routes.filter(({ callId }) => this.routes.has(callId)))
      for (const { octets, sender } of this.early.take(callId, nowMs)) this.forward(octets, sender, nowMs);
  }

  private setRoute({ callId, ends }: RelayRoute): void {
    this.routes.delete(callId);
    if (ends.length === 0) return void this.former.routes.delete(callId);
    if (this.routes.size >= MAX_ROUTES) throw new Error(`a relay holds at most ${MAX_ROUTES} routes`);
    this.routes.set(callId, new Set(ends));
  }
}
