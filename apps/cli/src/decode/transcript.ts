import type { Account } from './entry';
import { printable } from './output';

/** A line that was last heard within this time is a repeat. */
const REPEAT_MS = 3000;

/** The readable output: a line for each message, without the repeats that fill a channel. */
export class Transcript {
  hiddenRepeats = 0;
  /** When each line was last heard, oldest first. */
  private readonly heardMs = new Map<string, number>();

  constructor(private readonly everyFrame: boolean) {}

  linesOf({ place, items, request }: Account, startMs: number): string {
    if (this.everyFrame && items.length === 0) items.push('(no message)');
    const time = (Math.max(0, startMs) / 1000).toFixed(3).padStart(9);
    const news = this.everyFrame || request ? items : items.filter((item) => this.isNews(item, startMs));
    this.hiddenRepeats += items.length - news.length;
    return news.map((item) => `${time}  ${place}  ${printable(item)}\n`).join('');
  }

  private isNews(item: string, nowMs: number): boolean {
    for (const [old, heardMs] of this.heardMs) {
      if (heardMs > nowMs - REPEAT_MS) break;
      this.heardMs.delete(old);
    }
    const repeat = this.heardMs.delete(item);
    this.heardMs.set(item, nowMs);
    return !repeat;
  }
}
