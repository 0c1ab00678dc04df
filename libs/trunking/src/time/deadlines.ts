interface Entry<Key> {
  key: Key;
  atMs: number;
  order: number;
  /** Its index in the heap. */
  place: number;
}

/** At most one deadline for each key, earliest first; equal deadlines expire in the order they were set. */
export class Deadlines<Key> {
  private readonly byKey = new Map<Key, Entry<Key>>();
  /** A binary heap. An entry leaves as soon as it is cleared, since it would keep its key, a whole call, in memory. */
  private readonly heap: Entry<Key>[] = [];
  private count = 0;

  set(key: Key, atMs: number): void {
    let entry = this.byKey.get(key);
    if (!entry) this.byKey.set(key, (entry = { key, atMs, order: 0, place: this.heap.length }));
    entry.atMs = atMs;
    entry.order = this.count++;
    this.settle(entry, entry.place);
  }

  clear(key: Key): void {
    const entry = this.byKey.get(key);
    if (!entry) return;
    this.byKey.delete(key);
    const last = this.heap.pop();
    if (last && last !== entry) this.settle(last, entry.place);
  }

  /** Infinity when nothing waits. */
  get nextMs(): number {
    return this.heap.length > 0 ? this.heap[0].atMs : Infinity;
  }

  /** Removes and yields each key that is due, including those that fall due during the loop. */
  *expire(nowMs: number): Generator<Key> {
    while (this.nextMs <= nowMs) {
      const { key } = this.heap[0];
      this.clear(key);
      yield key;
    }
  }

  /** Moves an entry up or down from the place `from` to where it belongs. */
  private settle(entry: Entry<Key>, from: number): void {
    const { heap } = this;
    let at = from;
    for (let parent = (at - 1) >> 1; at > 0 && earlier(entry, heap[parent]); parent = (at - 1) >> 1) {
      this.put(heap[parent], at);
      at = parent;
    }
    for (let child = 2 * at + 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && earlier(heap[child + 1], heap[child])) child++;
      if (!earlier(heap[child], entry)) break;
      this.put(heap[child], at);
      at = child;
    }
    this.put(entry, at);
  }

  private put(entry: Entry<Key>, at: number): void {
    this.heap[at] = entry;
    entry.place = at;
  }
}

const earlier = <Key>(a: Entry<Key>, b: Entry<Key>) => (a.atMs - b.atMs || a.order - b.order) < 0;
