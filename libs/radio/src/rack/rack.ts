import { BLOCK_MS, type Emissions, type Receptions } from '@talkpath/radio-port';
import type { SitePlan } from '@talkpath/system-plan';
import type { Mishap, RadioDriver } from '../driver';
import { disabledChannels, driverOf, type RadioFile, serves } from '../radio-file';
import { KeyTimer } from './key-timer';
import { type Resources, voteResources } from './resource-voting';
import { SiteClock } from './site-clock';
import { type RadioStatus, Slot } from './slot';

const REVIEW_EVERY_BLOCKS = 10;
const MAX_WARNINGS = 200;

export interface RackStatus extends Resources {
  radios: RadioStatus[];
  /** Channels that the time-out timer has cut. They count as malfunctioned. */
  stuck: number[];
}

/** The site, as its radios see it. */
export interface RackUser {
  plan(): SitePlan | undefined;
  /** The channels whose carrier is meant never to drop. */
  continuous(): number[];
  /** Takes what was received in a block, and gives what to send in the one that ends `leadMs` after it. */
  exchange(receptions: Receptions): Emissions;
  changed(status: RackStatus): void;
  warn(text: string, radio: string): void;
}

/** All of a site's radios, on one sample clock. It starts at once, and runs with any of them or none. */
export class Rack {
  private readonly clock: SiteClock;
  private readonly slots: Slot[];
  private readonly keyTimer: KeyTimer;
  private readonly disabled: number[];
  private readonly warned = new Set<string>();
  private lastStatus = '';

  constructor(
    private readonly file: RadioFile,
    drivers: RadioDriver[],
    private readonly user: RackUser,
  ) {
    this.disabled = disabledChannels(file);
    this.keyTimer = new KeyTimer(file.maxKeyedS);
    this.clock = new SiteClock(
      {
        lanes: () => this.slots.flatMap(({ lane }) => lane ?? []),
        anyUnclocked: () => this.slots.some(({ unclocked }) => unclocked),
        run: (block) => this.run(block),
      },
      Math.max(BLOCK_MS / 2, file.leadMs - 2 * BLOCK_MS),
    );
    this.slots = file.radios.map(
      (entry) => new Slot(entry, driverOf(entry, drivers), this.clock, (text) => this.warn(text, entry.name)),
    );
  }

  /** During `exchange`: whether the block that is being made is already due on the air. */
  get late(): boolean {
    return this.clock.overdueMs > this.file.leadMs - BLOCK_MS;
  }

  /** Running totals, by radio. */
  get mishaps(): Record<string, Record<Mishap, number>> {
    return Object.fromEntries(this.slots.map(({ entry, mishaps }) => [entry.name, { ...mishaps }]));
  }

  /** Whether what is rendered for a channel would reach the air. */
  transmits(channel: number): boolean {
    if (this.disabled.includes(channel) || this.keyTimer.stuck.includes(channel)) return false;
    return this.slots.some(
      (slot) => slot.entry.transmit && serves(slot.entry, channel) && slot.works(channel),
    );
  }

  async close(): Promise<void> {
    this.clock.close();
    await Promise.all(this.slots.map((slot) => slot.close()));
  }

  private run(block: number): void {
    const receptions: Receptions = new Map();
    for (const slot of this.slots) {
      slot.hear(block, (channel, reception) => {
        if (!receptions.get(channel)?.push(reception)) receptions.set(channel, [reception]);
      });
    }
    const emissions = this.user.exchange(receptions);
    this.keyTimer.guard(block, emissions, this.user.continuous());
    for (const channel of this.disabled) emissions.delete(channel);
    for (const slot of this.slots) slot.send(block + this.file.leadMs / BLOCK_MS, emissions);
    if (block % REVIEW_EVERY_BLOCKS === 0) this.review();
  }

  private review(): void {
    const { file, slots } = this;
    const plan = this.user.plan();
    const { stuck } = this.keyTimer;
    const { subsites = [], channels = [] } =
      plan && slots.length > 0
        ? voteResources(file, plan, (radio, channel) => slots[file.radios.indexOf(radio)].works(channel))
        : {};
    for (const entry of channels)
      if (stuck.includes(entry.channel) && entry.state !== 'user-disabled') entry.state = 'malfunctioned';
    const status = { radios: slots.map((slot) => slot.status), subsites, channels, stuck };
    if (this.lastStatus !== (this.lastStatus = JSON.stringify(status))) this.user.changed(status);
  }

  private warn(text: string, radio: string): void {
    const key = `${radio} ${text}`;
    if (this.warned.has(key) || this.warned.size >= MAX_WARNINGS) return;
    this.warned.add(key);
    this.user.warn(text, radio);
  }
}
