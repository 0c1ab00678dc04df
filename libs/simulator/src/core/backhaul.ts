import type { Random } from '@talkpath/dsp';
import type { Clock } from './clock';
import type { Process } from './process';

export interface BackhaulOptions {
  /** One way. */
  delayMs: number;
  /** Up to this much is added to each delivery. */
  jitterMs: number;
  /** The share of packets lost. A datagram is gone; a stream sends it again, later. */
  loss: number;
}

const RETRANSMIT_MS = 200;

/** The IP network between named hosts. */
export class Backhaul {
  private readonly streamFreeAtMs = new Map<string, number>();
  private readonly mutedUntilMs = new Map<string, number>();
  private readonly deafUntilMs = new Map<string, number>();

  private splits: { apart(from: string, to: string): boolean; untilMs: number }[] = [];

  constructor(
    private readonly clock: Clock,
    private readonly options: BackhaulOptions,
    private readonly random: Random,
  ) {}

  /** Silently stops a host's packets in one direction. Its streams resume where they left off. */
  block(host: string, direction: 'from' | 'to', untilMs: number): void {
    const blocked = direction === 'from' ? this.mutedUntilMs : this.deafUntilMs;
    blocked.set(host, Math.max(untilMs, blocked.get(host) ?? 0));
  }

  /** The same, both ways, between the hosts whose names start with `one` and those that start with any of `others`. */
  split(one: string, others: string[], untilMs: number): void {
    const across = (a: string, b: string) => a.startsWith(one) && others.some((other) => b.startsWith(other));
    this.splits = this.splits.filter((split) => split.untilMs > this.clock.nowMs);
    this.splits.push({ apart: (from, to) => across(from, to) || across(to, from), untilMs });
  }

  /** As over TCP: late perhaps, but in order. */
  stream(from: string, to: string, deliver: () => void): void {
    const key = `${from} ${to}`;
    const sentMs = Math.max(this.clock.nowMs, this.openAtMs(from, to)) + (this.lost() ? RETRANSMIT_MS : 0);
    const atMs = Math.max(this.streamFreeAtMs.get(key) ?? 0, sentMs + this.transitMs());
    this.streamFreeAtMs.set(key, atMs);
    this.clock.at(atMs, deliver);
  }

  /** What is still on its way when the sender dies is lost, so a decision may reach only some of those it is for. */
  send(from: Process, to: Process, deliver: () => void): void {
    this.stream(from.host, to.host, () => from.alive && to.run(deliver));
  }

  datagram(from: string, to: string, deliver: () => void): void {
    const { nowMs } = this.clock;
    if (this.openAtMs(from, to) <= nowMs && !this.lost()) this.clock.at(nowMs + this.transitMs(), deliver);
  }

  private openAtMs(from: string, to: string): number {
    const splits = this.splits.flatMap((split) => (split.apart(from, to) ? split.untilMs : []));
    return Math.max(this.mutedUntilMs.get(from) ?? 0, this.deafUntilMs.get(to) ?? 0, ...splits);
  }

  private transitMs(): number {
    return this.options.delayMs + this.options.jitterMs * this.random.next();
  }

  private lost(): boolean {
    return this.random.next() < this.options.loss;
  }
}
