/** Hands items on in batches, at most one in a period unless it fills. The first item after a quiet time goes at once. */
export class Gatherer<Item> {
  private items: Item[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly limits: { periodMs: number; maxItems: number },
    private readonly take: (items: Item[]) => void,
  ) {}

  add(item: Item): void {
    if (this.items.push(item) >= this.limits.maxItems || !this.timer) this.flush();
  }

  flush(): void {
    const items = this.items;
    this.close();
    if (items.length === 0) return;
    this.timer = setTimeout(() => this.flush(), this.limits.periodMs).unref();
    this.take(items);
  }

  /** Drops what waits. */
  close(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.items = [];
  }
}
