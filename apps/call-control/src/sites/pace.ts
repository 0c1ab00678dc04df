import { BUNDLES, type LinkResponse } from '@talkpath/proto';
import type { ControllerEffect } from '@talkpath/site-link';
import type { CallId, SiteId } from '@talkpath/trunking';

const PACE = {
  periodMs: 250,
  /** Messages a second. Below this, packets cost too little to be worth any delay. */
  busyFrom: 2_000,
  /** The hold grows by a millisecond for each this many more. */
  perMs: 30,
};

/** The ordinary end of a transmission or a call, and the heartbeat of a site that is in session. */
export function mayWait(message: LinkResponse): boolean {
  if (message.type !== 'command') return message.type === 'lead' && message.session !== 0;
  const { command } = message;
  return command.type === 'floor'
    ? command.state === 'open' || command.state === 'closing'
    : command.type === 'release' && command.reason === 'hold-expired';
}

/** Works out, from how much a zone sends its sites, how long a message that may wait should. */
export class Pace {
  private holdMs = 0;
  private sinceMs = 0;
  private sent = 0;
  /** For each emergency in the queue, the sites at which it waits. */
  private readonly awaited = new Map<CallId, SiteId[]>();

  /** 0 in a quiet zone, and where an emergency waits for a call to end. */
  holdMsAt(site: SiteId): number {
    for (const sites of this.awaited.values()) if (sites.includes(site)) return 0;
    return this.holdMs;
  }

  follow(effect: ControllerEffect): void {
    if (effect.type === 'deposed') this.awaited.clear();
    if (effect.type !== 'call-event' || !effect.event.emergency) return;
    const { event } = effect;
    if (event.type === 'queued') this.awaited.set(event.callId, event.busySites);
    else this.awaited.delete(event.callId);
  }

  count(nowMs: number): void {
    this.sent++;
    const spanMs = nowMs - this.sinceMs;
    if (spanMs < PACE.periodMs) return;
    const excess = (1_000 * this.sent) / spanMs - PACE.busyFrom;
    this.holdMs = Math.min(BUNDLES.maxHoldMs, Math.max(0, Math.round(excess / PACE.perMs)));
    this.sinceMs = nowMs;
    this.sent = 0;
  }
}
