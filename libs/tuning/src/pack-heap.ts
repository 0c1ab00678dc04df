import { readFileSync } from 'node:fs';

/** V8 asks for each heap page at a random address below 2^46 (`OS::GetRandomMmapAddr`). The lowest are left to `brk`. */
const HINTED = { from: 2 ** 36, to: 2 ** 46 };
const PROT_NONE = 0;
/** MAP_PRIVATE, MAP_ANONYMOUS, MAP_NORESERVE and MAP_FIXED_NOREPLACE. */
const RESERVE = 0x2 | 0x20 | 0x4000 | 0x10_0000;

function* gapsIn(maps: string): Generator<{ start: number; octets: number }> {
  let start = HINTED.from;
  for (const [, from, to] of maps.matchAll(/^(\w+)-(\w+) /gm)) {
    const octets = Math.min(parseInt(from, 16), HINTED.to) - start;
    if (octets > 0) yield { start, octets };
    start = Math.max(start, parseInt(to, 16));
  }
}

/**
 * Has the heap grow in one piece from now on, so call it before much is loaded. Scattered, each 256 KiB of it needs three pages of page tables to itself,
 * and in a virtual machine walking those is a fifth of a busy zone's work.
 *
 * V8 has no flag for this. So the addresses that it would ask for are reserved, which costs no memory, and Linux then puts
 * each page beside the last. Where that cannot be done, the process runs as it otherwise would.
 */
export async function packHeap(): Promise<void> {
  if (process.platform !== 'linux' || process.arch !== 'x64') return;
  try {
    // Reservations count against this limit.
    if (!/^Max address space +unlimited/m.test(readFileSync('/proc/self/limits', 'latin1'))) return;
    const { default: koffi } = await import('koffi');
    const mmap = koffi.load(null).func('intptr_t mmap(uintptr_t, size_t, int, int, int, long)');
    for (const { start, octets } of gapsIn(readFileSync('/proc/self/maps', 'latin1')))
      mmap(start, octets, PROT_NONE, RESERVE, -1, 0);
  } catch {
    // No /proc, or no build of koffi for this C library.
  }
}
