import { readFileSync } from 'node:fs';
import { packHeap } from './pack-heap';

const itOnX64Linux = process.platform === 'linux' && process.arch === 'x64' ? it : it.skip;

/** The 2 MiB spans in which the process has memory that it may write. Each needs a page table. */
function spans(): number {
  const found = new Set<number>();
  for (const [, from, to] of readFileSync('/proc/self/maps', 'latin1').matchAll(/^(\w+)-(\w+) rw/gm))
    for (let at = parseInt(from, 16); at < parseInt(to, 16); at += 2 ** 18)
      found.add(Math.floor(at / 2 ** 21));
  return found.size;
}

itOnX64Linux('grows the heap in one piece', async () => {
  await packHeap();
  const before = spans();
  // 160 MB. Scattered, that takes over 600 spans.
  const held = Array.from({ length: 2_000 }, () => Array(10_000).fill(1));
  expect(spans() - before).toBeLessThan(200);
  expect(held).toHaveLength(2_000);
});
