import { setTimeout as sleep } from 'node:timers/promises';
import { BLOCK_MS, type AirFrame, type Emissions, type Reception } from '@talkpath/radio-port';
import { type Mishap, MISHAPS, type Radio, type RadioDriver, type RadioHost, type Signal } from '../driver';
import { type RadioEntry, serves } from '../radio-file';
import { Lane } from './lane';
import { type SiteClock, STALL_MS } from './site-clock';

/** A radio that has been away for this long has failed. A shorter gap only spoils some frames. */
const FAILED_AFTER_BLOCKS = 400 / BLOCK_MS;
/** Its channels are out of service meanwhile, but a radio that takes no longer than this to start is no news. */
const START_BLOCKS = 10_000 / BLOCK_MS;
const STALL_BLOCKS = STALL_MS / BLOCK_MS;
const [FIRST_RETRY_MS, LAST_RETRY_MS] = [200, 2_000];
const MAX_WAITING_FRAMES = 256;

export const NO_SAMPLES = 'It delivers no samples';

export interface RadioStatus {
  name: string;
  driver: string;
  subsite: string;
  state: 'starting' | 'working' | 'failed';
  cause?: string;
  /** The site's sample clock is this radio's. */
  leads: boolean;
}

/** One radio's place in the rack. It keeps the radio open, and knows which of its channels work. */
export class Slot {
  readonly mishaps = Object.fromEntries(MISHAPS.map((kind) => [kind, 0])) as Record<Mishap, number>;
  private radio: Radio | undefined;
  private current: Lane | undefined;
  private cause: string | undefined;
  private frames: { channel: number; frame: AirFrame }[] = [];
  /** The last of the site's blocks in which the radio was there at all, and on each channel. */
  private seenAt: number | undefined;
  private readonly heardAt = new Map<number, number>();
  private readonly closing = new AbortController();
  private end: () => void = () => undefined;
  private readonly kept: Promise<void>;

  constructor(
    readonly entry: RadioEntry,
    private readonly driver: RadioDriver,
    private readonly clock: SiteClock,
    private readonly warn: (text: string) => void,
  ) {
    this.kept = this.keepOpen();
  }

  get lane(): Lane | undefined {
    if (this.current && this.current.silentMs >= STALL_MS) this.current = undefined;
    return this.current;
  }

  get unclocked(): boolean {
    return this.driver.carries === 'frames' && this.radio !== undefined;
  }

  get status(): RadioStatus {
    const { name, driver, subsite } = this.entry;
    const leads = this.lane !== undefined && this.lane === this.clock.leader;
    if (this.recent(this.seenAt))
      return { name, driver, subsite, leads, state: this.seenAt === undefined ? 'starting' : 'working' };
    const waking = this.seenAt === undefined && this.clock.next < START_BLOCKS;
    const cause = this.cause ?? (waking ? undefined : NO_SAMPLES);
    return { name, driver, subsite, leads, state: cause === undefined ? 'starting' : 'failed', cause };
  }

  works(channel: number): boolean {
    if (this.driver.carries === 'frames') return this.recent(this.seenAt);
    // A channel that the plan has only now gained is given the same time as the others had.
    if (!this.heardAt.has(channel) && this.recent(this.seenAt)) this.heardAt.set(channel, this.clock.next);
    return this.recent(this.seenAt) && this.recent(this.heardAt.get(channel));
  }

  hear(block: number, take: (channel: number, reception: Reception) => void): void {
    const { name: receiver, receive, channels } = this.entry;
    this.lane?.hear(block, (channel, reception) => {
      this.heardAt.set(channel, (this.seenAt = block));
      this.cause = undefined;
      if (receive) take(channel, reception);
    });
    if (!this.unclocked) return;
    this.seenAt = block;
    for (const { channel } of receive ? channels : []) {
      const frames = this.frames.flatMap((heard) => (heard.channel === channel ? heard.frame : []));
      take(channel, { receiver, kind: 'frames', frames });
    }
    this.frames = [];
  }

  send(block: number, emissions: Emissions): void {
    const { radio, entry } = this;
    if (!radio || !entry.transmit) return;
    const own = new Map([...emissions].filter(([channel]) => serves(entry, channel)));
    try {
      if (this.unclocked) radio.transmit(own, block);
      else this.lane?.send(block, own, (shifted, ownBlock) => radio.transmit(shifted, ownBlock));
    } catch (error) {
      this.fail(causeOf(error));
    }
  }

  close(): Promise<void> {
    this.closing.abort();
    this.end();
    return this.kept;
  }

  private recent(block = 0): boolean {
    return this.clock.next - block < FAILED_AFTER_BLOCKS;
  }

  private fail(cause: string): void {
    this.cause = cause;
    this.end();
  }

  private async keepOpen(): Promise<void> {
    const { signal } = this.closing;
    for (let retryMs = FIRST_RETRY_MS; !signal.aborted; retryMs = Math.min(2 * retryMs, LAST_RETRY_MS)) {
      const openedAt = this.clock.next;
      await this.use();
      if ((this.seenAt ?? 0) > openedAt + STALL_BLOCKS) retryMs = FIRST_RETRY_MS;
      await sleep(retryMs, undefined, { signal }).catch(() => undefined);
    }
  }

  /** Opens the radio, and returns once it has failed or the rack has closed. */
  private async use(): Promise<void> {
    let over = false;
    const ended = new Promise<void>((resolve) => {
      this.end = () => {
        over = true;
        this.radio = this.current = undefined;
        resolve();
      };
    });
    const mishap = (kind: Mishap) => void this.mishaps[kind]++;
    const host: RadioHost = {
      nowMs: () => this.clock.nowMs,
      samples: (block, signals) => void (!over && this.radio && this.take(block, signals, mishap)),
      frame: (channel, frame) => {
        if (!over && this.frames.length < MAX_WAITING_FRAMES) this.frames.push({ channel, frame });
      },
      mishap,
      warn: this.warn,
      fail: (cause) => void (!over && this.fail(cause)),
    };
    try {
      const radio = await this.driver.open(this.entry, host);
      if (!over) this.radio = radio;
      await ended;
      await radio.close();
    } catch (error) {
      host.fail(causeOf(error));
    }
  }

  private take(block: number, signals: Map<number, Signal>, mishap: (kind: Mishap) => void): void {
    const { clock, entry } = this;
    const gap = this.lane?.gapTo(block) ?? 1;
    if (gap < 1 || gap > STALL_BLOCKS) this.current = undefined;
    const joins = !this.current;
    const lane = this.current ?? new Lane(clock.join(entry.clock, block), entry, mishap);
    const expected = lane.clock.firstBlock + (performance.now() - lane.clock.arrivals.originMs) / BLOCK_MS;
    if (joins && Number.isFinite(expected) && Math.abs(block - expected) > STALL_BLOCKS / 2)
      return this.fail(`Its time is not that of the other radios on the clock ${entry.clock}`);
    lane.record(block, signals, performance.now());
    this.current = lane;
    clock.advance();
  }
}

const causeOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
