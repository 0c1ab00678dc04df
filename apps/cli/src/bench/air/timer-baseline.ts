import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { BLOCK_MS } from '@talkpath/radio-port';
import { type Spread, Times } from '../../radios/survey';

/** Sleeps to each block's end, in the kernel and ahead of all else if it may, and notes how late it woke. */
const SLEEPER = `
  const { parentPort, workerData: { blocks, blockMs, never } } = require('node:worker_threads');
  try { require('node:os').setPriority(-20); } catch {}
  const lateMs = new Float32Array(blocks);
  const startMs = performance.now();
  for (let block = 0; block < blocks; block++) {
    const dueMs = startMs + (block + 1) * blockMs;
    Atomics.wait(never, 0, 0, Math.max(0, dueMs - performance.now()));
    lateMs[block] = performance.now() - dueMs;
  }
  parentPort.postMessage(lateMs);
`;

/** How late a thread that does no work at all is woken. Frames cannot be more punctual than this. */
export async function timerBaseline(seconds: number): Promise<Spread | null> {
  const never = new Int32Array(new SharedArrayBuffer(4));
  const workerData = { blocks: (1000 * seconds) / BLOCK_MS, blockMs: BLOCK_MS, never };
  const worker = new Worker(SLEEPER, { eval: true, workerData });
  const answer = once(worker, 'message');
  // An interrupted benchmark does not wait for it.
  worker.unref();
  const times = new Times();
  for (const lateMs of (await answer)[0] as Float32Array) times.add(lateMs);
  return times.spread;
}
