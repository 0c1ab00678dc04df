import { decodeFrame } from '@talkpath/nxdn-core';
import type { Mishap } from '@talkpath/radio';
import { FRAME_MS } from './family';

/** Two seconds: twice the longest key-up. */
const MAX_WAITING = 25;
/** What should be queued behind the frame on the air, to ride out a late host. */
const CUSHION = 2;
/** A frame that has gone out this often in a row says nothing new. */
const ENOUGH_REPEATS = 4;
/** This many statuses in a row with an empty buffer show that the cushion has worn away. */
const DRY_STATUSES = 5;

function isIdleControl(octets: Uint8Array): boolean {
  const frame = decodeFrame(octets)?.frame;
  return (
    frame?.kind === 'control-outbound' && frame.dataFlag === 'idle' && frame.collision?.echo === undefined
  );
}

/**
 * Feeds a modem by the free space that it reports. Frames queue while it keys up, so none is lost but all are late;
 * that delay is won back by leaving out frames that say nothing.
 */
export class FramePacer {
  private readonly waiting: Uint8Array[] = [];
  /** Frames that the modem certainly has room for. */
  private room = 0;
  /** Its free space when it is empty. */
  private capacity = 0;
  private lastSpace = 0;
  private keyed = false;
  /** Frames that may be left out. */
  private excess = 0;
  private sinceAsked = { sent: 0, skipped: 0 };
  private last: { octets: Uint8Array; repeats: number; atMs: number } | undefined;
  private heldUntilMs = 0;
  private dryStatuses = 0;

  constructor(private readonly mishap: (kind: Mishap) => void) {}

  get backlog(): number {
    return this.waiting.length;
  }

  push(octets: Uint8Array, nowMs: number): void {
    const { last } = this;
    const flowing = this.flowing(nowMs);
    const repeats = flowing && last && Buffer.compare(last.octets, octets) === 0 ? last.repeats + 1 : 0;
    this.last = { octets, repeats, atMs: nowMs };
    // With the carrier still up from before, there is no key-up during which a cushion would gather.
    if (!flowing && this.keyed) this.heldUntilMs = nowMs + FRAME_MS;
    if (this.excess > 0 && (repeats >= ENOUGH_REPEATS || isIdleControl(octets))) {
      this.excess--;
      this.sinceAsked.skipped++;
    } else if (this.waiting.push(octets) > MAX_WAITING) {
      this.waiting.shift();
      this.mishap('overflow');
    }
  }

  /** What to write now. */
  take(nowMs: number): Uint8Array[] {
    const frames = this.waiting.splice(0, nowMs < this.heldUntilMs ? 0 : this.room);
    this.room -= frames.length;
    this.sinceAsked.sent += frames.length;
    return frames;
  }

  /** A status has been asked for. Its answer will not count what is written from now on. */
  asked(): void {
    this.sinceAsked = { sent: 0, skipped: 0 };
  }

  answered(space: number, keyed: boolean, nowMs: number): void {
    // A status has no checksum, so a figure must come twice to be believed in for good.
    if (space === this.lastSpace) this.capacity = Math.max(this.capacity, space);
    this.lastSpace = space;
    this.keyed = keyed;
    const free = Math.min(space, this.capacity);
    this.room = Math.max(0, free - this.sinceAsked.sent);
    const queued = this.capacity - free + this.waiting.length;
    this.excess = queued - CUSHION - this.sinceAsked.skipped;

    this.dryStatuses = keyed && queued === 0 && this.flowing(nowMs) ? this.dryStatuses + 1 : 0;
    if (this.dryStatuses < DRY_STATUSES) return;
    // The modem's clock is the faster. One gap now is better than one before every frame.
    this.dryStatuses = 0;
    this.heldUntilMs = nowMs + 2 * FRAME_MS;
    this.mishap('underflow');
  }

  /** The modem had no room for a frame after all. */
  refused(): void {
    this.room = 0;
    this.mishap('overflow');
  }

  private flowing(nowMs: number): boolean {
    return this.last !== undefined && nowMs - this.last.atMs < 2 * FRAME_MS;
  }
}
