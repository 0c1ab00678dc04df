/** Load that comes when it is due, whether or not the last was answered, and the times that answers take. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Random } from '@talkpath/dsp';
import type { Lifetime } from '../../up/lifetime';
import { rounded } from '../figures';
import type { Answer, OnAnswer } from './stand-in-air';

export const shuffled = <Item>(items: Item[], random: Random) =>
  items
    .map((item) => ({ item, place: random.next() }))
    .sort((a, b) => a.place - b.place)
    .map(({ item }) => item);

/** Poisson arrivals, with exactly `perSecond * seconds` of them. */
export function* arrivalsMs(perSecond: number, seconds: number, random: Random): Generator<number> {
  let left = 1;
  // Each is the earliest of the uniform times that remain.
  for (let count = Math.round(perSecond * seconds); count > 0; count--) {
    left *= random.next() ** (1 / count);
    yield 1_000 * seconds * (1 - left);
  }
}

/** `act` is told when it was due, so that the generator's own lateness counts against the answer. */
export async function offer(
  lifetime: Lifetime,
  timesMs: Iterable<number>,
  act: (dueMs: number) => void,
): Promise<void> {
  const startMs = performance.now();
  for (const afterMs of timesMs) {
    const dueMs = startMs + afterMs;
    while (performance.now() < dueMs) {
      await sleep(Math.ceil(dueMs - performance.now()));
      lifetime.check();
    }
    act(dueMs);
  }
}

export function percentiles(timesMs: number[]): { p50Ms: number; p99Ms: number; maxMs: number } {
  const sorted = Float64Array.from(timesMs).sort();
  const at = (share: number) => rounded(sorted.at(Math.ceil(share * sorted.length) - 1) ?? NaN);
  return { p50Ms: at(0.5), p99Ms: at(0.99), maxMs: at(1) };
}

/** What became of some requests. */
export class Answers {
  asked = 0;
  lastAtMs = NaN;
  readonly counts: Record<Answer, number> = { granted: 0, queued: 0, shed: 0, refused: 0, alone: 0 };
  private readonly timesMs: number[] = [];

  get unanswered(): number {
    return this.asked - this.timesMs.length;
  }

  expect(dueMs: number): OnAnswer {
    this.asked++;
    return (answer) => {
      this.counts[answer]++;
      this.lastAtMs = performance.now();
      this.timesMs.push(this.lastAtMs - dueMs);
    };
  }

  get figures() {
    return {
      requests: this.asked,
      ...this.counts,
      unanswered: this.unanswered,
      ...percentiles(this.timesMs),
    };
  }
}
