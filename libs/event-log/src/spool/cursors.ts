import { closeSync, constants, fstatSync, openSync, readFileSync, writeSync } from 'node:fs';
import { z } from 'zod';
import { MAX_RESUMED_INDEX } from './frames';

const savedSchema = z.record(z.string(), z.int().nonnegative().max(MAX_RESUMED_INDEX));

/** For each reader of a spool, the index of the first record that it has not finished with. */
export class Cursors {
  private readonly places: Map<string, number>;

  constructor(private readonly path: string) {
    try {
      this.places = new Map(Object.entries(savedSchema.parse(JSON.parse(readFileSync(path, 'utf8')))));
    } catch {
      // Starting again from the oldest record brings only duplicates.
      this.places = new Map();
    }
  }

  get(reader: string): number | undefined {
    return this.places.get(reader);
  }

  all(): number[] {
    return [...this.places.values()];
  }

  set(reader: string, index: number): void {
    this.places.set(reader, index);
    try {
      this.save(JSON.stringify(Object.fromEntries(this.places)));
    } catch {
      // On a full disk, reading must go on, since that is what frees space. A stale file brings only duplicates.
    }
  }

  /**
   * In place, with one write. To truncate the file, or rename another onto it, makes ext4 write to the disk, and the
   * thread that grants calls would wait for that.
   */
  private save(text: string): void {
    const fd = openSync(this.path, constants.O_WRONLY | constants.O_CREAT);
    try {
      writeSync(fd, text.padEnd(fstatSync(fd).size), 0);
    } finally {
      closeSync(fd);
    }
  }
}
