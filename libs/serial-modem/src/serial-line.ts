import { readSync, writeSync } from 'node:fs';
import type { Family } from './family';
import { PacketReader, type Packets } from './packet-reader';

const LOOK_MS = 4;
const MAX_UNSENT_OCTETS = 4_096;

interface Binding {
  asyncOpen: (path: string, options: object) => Promise<number>;
  asyncClose: (descriptor: number) => Promise<void>;
}

/** The port is not ready. */
const isAgain = (error: unknown) => (error as NodeJS.ErrnoException).code === 'EAGAIN';

/**
 * A modem's serial port. `serialport` waits for octets on the main thread's event loop, whichever thread it runs in,
 * so only its native `open` and `close` are used, and the port is then polled without blocking.
 */
export class SerialLine {
  /** Called at every look, whether or not anything has come. */
  onLook: (found: Packets) => void = () => undefined;
  private readonly reader: PacketReader;
  private readonly timer = setInterval(() => this.look(), LOOK_MS);
  private readonly room = Buffer.alloc(4_096);
  private unsent: Buffer = Buffer.alloc(0);
  private problem: string | undefined;
  private closed = false;

  private constructor(
    private readonly binding: Binding,
    private readonly descriptor: number,
    family: Family,
  ) {
    this.reader = new PacketReader(family);
  }

  static async open(path: string, baudRate: number, family: Family): Promise<SerialLine> {
    // It has native code, which a site with no serial modem should not depend on.
    const binding = (await import('@serialport/bindings-cpp/dist/load-bindings.js')) as unknown as Binding;
    const line = {
      baudRate,
      dataBits: 8,
      parity: 'none',
      stopBits: 1,
      vmin: 0,
      vtime: 0,
      lock: true,
      hupcl: true,
    };
    const descriptor = await binding.asyncOpen(path, line).catch(({ message }: Error) => {
      const cause = /lock/.test(message)
        ? 'it is in use'
        : message.replace(/^Error:? |, cannot open .*/g, '');
      throw new Error(`Cannot open ${path}: ${cause}`);
    });
    return new SerialLine(binding, descriptor, family);
  }

  /** Why the port is of no more use, once that is so. */
  get fault(): string | undefined {
    return this.problem;
  }

  write(packet: Buffer): void {
    this.unsent = Buffer.concat([this.unsent, packet]);
    if (this.unsent.length > MAX_UNSENT_OCTETS) this.problem ??= 'The serial port takes no more octets';
    this.flush();
  }

  /** Safe to repeat. */
  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    clearInterval(this.timer);
    // A port that was unplugged may fail to close, and is freed all the same.
    await this.binding.asyncClose(this.descriptor).catch(() => undefined);
  }

  private look(): void {
    this.flush();
    const count = this.attempt(() => readSync(this.descriptor, this.room));
    this.onLook(this.reader.push(this.room.subarray(0, count), performance.now()));
  }

  private flush(): void {
    if (this.unsent.length > 0)
      this.unsent = this.unsent.subarray(this.attempt(() => writeSync(this.descriptor, this.unsent)));
  }

  /** Returns how many octets moved. */
  private attempt(move: () => number): number {
    try {
      return this.closed || this.problem ? 0 : move();
    } catch (error) {
      if (!isAgain(error))
        this.problem = `The serial port failed, or was unplugged (${(error as Error).message})`;
      return 0;
    }
  }
}
