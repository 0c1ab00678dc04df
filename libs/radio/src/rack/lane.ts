import { BLOCK_SAMPLES, type Emissions, type Reception } from '@talkpath/radio-port';
import type { Mishap, Signal } from '../driver';
import { type DeviceClock, SAMPLES_PER_MS } from './device-clock';
import { lastBlockFor, REACH, Tape } from './tape';

/** How much one radio may deliver while the site waits for another. */
export const RECEIVED_BLOCKS = 48;
const RENDERED_BLOCKS = 4;

/** Carries one radio's samples between its own clock and the site's, for as long as they come without a break. */
export class Lane {
  /** It has missed a block, and the site does not wait for it again until it has caught up. */
  lagging = false;
  silentMs = 0;
  /** Counted from the clock's first block, as are all blocks of the radio here. */
  private newest = -Infinity;
  private nextToSend: number | undefined;
  private readonly received = new Map<number, Tape>();
  private readonly rendered = new Map<number, Tape>();

  constructor(
    readonly clock: DeviceClock,
    private readonly radio: { name: string; delayUs: number },
    readonly mishap: (kind: Mishap) => void,
  ) {}

  /** How many blocks after a block of its own this one is. */
  gapTo(ownBlock: number): number {
    return ownBlock - this.clock.firstBlock - this.newest;
  }

  /** How many blocks it has beyond what this one of the site's needs. Below 0, it is not ready. */
  aheadOf(siteBlock: number): number {
    return this.newest - lastBlockFor(this.endOf(siteBlock));
  }

  record(ownBlock: number, signals: Map<number, Signal>, hostMs: number): void {
    this.newest = ownBlock - this.clock.firstBlock;
    this.clock.arrivals.add(this.newest, hostMs);
    this.silentMs = 0;
    for (const [channel, signal] of signals) {
      const [width, values] = signal.kind === 'iq' ? ([2, signal.iq] as const) : ([1, signal.audio] as const);
      tapeOf(this.received, channel, width, RECEIVED_BLOCKS).record(this.newest, values);
    }
  }

  hear(siteBlock: number, take: (channel: number, reception: Reception) => void): void {
    if (this.aheadOf(siteBlock) < 0) return;
    const receiver = this.radio.name;
    for (const [channel, tape] of this.received) {
      const values = tape.play(this.endOf(siteBlock));
      if (!values) continue;
      if (tape.width === 2) take(channel, { receiver, kind: 'iq', iq: values });
      else take(channel, { receiver, kind: 'audio', audio: values });
    }
  }

  /** Sends every block of the radio's own that this one of the site's completes: nearly always one. */
  send(siteBlock: number, emissions: Emissions, transmit: (own: Emissions, ownBlock: number) => void): void {
    for (const [channel, { iq }] of emissions)
      tapeOf(this.rendered, channel, 2, RENDERED_BLOCKS).record(siteBlock, iq);
    const shift = this.clock.offset + (this.radio.delayUs * SAMPLES_PER_MS) / 1000;
    for (this.nextToSend ??= siteBlock + Math.floor(shift / BLOCK_SAMPLES); ; this.nextToSend++) {
      const end = (this.nextToSend + 1) * BLOCK_SAMPLES - shift;
      if (lastBlockFor(end) > siteBlock) return;
      const own: Emissions = new Map();
      for (const [channel, tape] of this.rendered) {
        const iq = tape.play(end);
        if (iq) own.set(channel, { iq, frames: [] });
      }
      transmit(own, this.clock.firstBlock + this.nextToSend);
    }
  }

  private endOf(siteBlock: number): number {
    const end = (siteBlock + 1) * BLOCK_SAMPLES + this.clock.offset;
    // The interpolator looks ahead both ways. At some offsets that would cost a block more than hearing a little late.
    return end % BLOCK_SAMPLES === 0 ? end : end - 2 * REACH;
  }
}

function tapeOf(tapes: Map<number, Tape>, channel: number, width: 1 | 2, blocks: number): Tape {
  let tape = tapes.get(channel);
  if (!tape) tapes.set(channel, (tape = new Tape(width, blocks)));
  return tape;
}
