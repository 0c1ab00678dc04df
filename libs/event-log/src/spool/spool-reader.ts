import { once } from 'node:events';
import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { pause } from '../pause';
import type { Trouble } from '../trouble';
import { type Frame, soundFrames } from './frames';
import type { Segment, Spool } from './spool';

/** Gathers a burst into one batch, and keeps the reader's work out of the publisher's turn. */
const LINGER_MS = 100;
const FULL_BATCH_RECORDS = 500;
const RETRY_MS = 250;

export interface SpoolReaderOptions {
  name: string;
  /** If it rejects, the same records come again, unless the limit has pushed them out meanwhile. */
  take: (frames: Frame[]) => Promise<void>;
  /** Records that failed their CRC, or whose file has gone. */
  onDamage: (records: number, segmentPath: string, bytes: Buffer) => void;
  trouble: Trouble;
}

/** Follows a spool from where a reader of the same name last stopped. */
export class SpoolReader {
  private readonly stop = new AbortController();
  private readonly running: Promise<void>;
  private index: number;
  /** Where the last batch ended, so that following the newest segment does not read all of it each time. */
  private place: { segment: Segment; offset: number } | undefined;

  constructor(
    private readonly spool: Spool,
    private readonly options: SpoolReaderOptions,
  ) {
    this.index = spool.cursors.get(options.name) ?? spool.firstIndex;
    spool.commit(options.name, this.index);
    this.running = this.run(this.stop.signal);
  }

  get lagRecords(): number {
    return this.spool.depth(this.index);
  }

  /** Waits for the batch in hand. */
  close(): Promise<void> {
    this.stop.abort();
    return this.running;
  }

  private async run(signal: AbortSignal): Promise<void> {
    await pause(0, signal);
    while (!signal.aborted) {
      const segment = this.spool.segmentFrom(this.index);
      if (!segment) {
        await once(this.spool, 'appended', { signal }).catch(() => undefined);
        await pause(LINGER_MS, signal);
        continue;
      }
      try {
        await this.read(segment);
        this.options.trouble.worked();
        // A steady stream is gathered too. A taker that never waits must not hold the thread for a whole backlog.
        await pause(this.lagRecords > 0 && this.lagRecords < FULL_BATCH_RECORDS ? LINGER_MS : 0, signal);
      } catch (error) {
        if (!signal.aborted) this.options.trouble.failed(error);
        await pause(RETRY_MS, signal);
      }
    }
  }

  private async read(segment: Segment): Promise<void> {
    const { path, firstIndex, endIndex, bytes: endOffset } = segment;
    const from = Math.max(this.index, firstIndex);
    const bytes = readRange(path, this.place?.segment === segment ? this.place.offset : 0, endOffset);
    const frames = [...soundFrames(bytes)].filter(({ index }) => index >= from && index < endIndex);
    if (frames.length > 0) await this.options.take(frames);
    const damaged = endIndex - from - frames.length;
    if (damaged > 0) this.options.onDamage(damaged, path, bytes);
    this.index = endIndex;
    this.place = { segment, offset: endOffset };
    this.spool.commit(this.options.name, endIndex);
  }
}

function readRange(path: string, start: number, end: number): Buffer {
  if (!existsSync(path)) return Buffer.alloc(0);
  const fd = openSync(path, 'r');
  try {
    const bytes = Buffer.allocUnsafe(end - start);
    return bytes.subarray(0, readSync(fd, bytes, 0, bytes.length, start));
  } finally {
    closeSync(fd);
  }
}
