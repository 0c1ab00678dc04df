/** The same octets again within this time are a repeat. Tr_dup is at most 3 s, but it has no bearing on an answer. */
const REPEAT_MS = 1_000;

/** Tells what is news from what is only said again, in one direction of one channel. */
export class Repeats {
  /** For each subject, what was last said, and when saying it again will count as new. */
  private readonly said = new Map<string, { hex: string; freshAtMs: number }>();

  isNews(subject: string, hex: string, atMs: number, quietMs = REPEAT_MS): boolean {
    for (const [old, { freshAtMs }] of this.said) if (freshAtMs <= atMs) this.said.delete(old);
    const news = this.said.get(subject)?.hex !== hex;
    this.said.set(subject, { hex, freshAtMs: atMs + quietMs });
    return news;
  }
}
