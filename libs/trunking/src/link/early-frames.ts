import type { CallId } from '../ids';

/** The time is longer than a takeover. The count is for all calls together. */
export const EARLY_FRAMES = { forMs: 1_500, most: 16_384 };

/**
 * Frames that have come before word of their call. A talker starts as soon as its own site has the grant, but the route
 * and the other grants may be slower, or die with the leader and wait for the next.
 */
export class EarlyFrames<Frame> {
  /** Oldest first. */
  private readonly calls = new Map<CallId, { sinceMs: number; frames: Frame[] }>();
  private count = 0;

  /** `onDiscard` is told how many frames were given up. */
  constructor(private readonly onDiscard: (count: number) => void = () => undefined) {}

  add(callId: CallId, frame: Frame, nowMs: number): void {
    this.expire(nowMs);
    if (this.count >= EARLY_FRAMES.most) return this.onDiscard(1);
    const held = this.calls.get(callId) ?? { sinceMs: nowMs, frames: [] };
    this.calls.set(callId, held);
    held.frames.push(frame);
    this.count++;
  }

  /** In order of arrival. */
  take(callId: CallId, nowMs: number): Frame[] {
    this.expire(nowMs);
    return this.remove(callId);
  }

  expire(nowMs: number): void {
    for (const [callId, { sinceMs }] of this.calls) {
      if (nowMs - sinceMs < EARLY_FRAMES.forMs) return;
      this.onDiscard(this.remove(callId).length);
    }
  }

  private remove(callId: CallId): Frame[] {
    const { frames = [] } = this.calls.get(callId) ?? {};
    this.calls.delete(callId);
    this.count -= frames.length;
    return frames;
  }
}
