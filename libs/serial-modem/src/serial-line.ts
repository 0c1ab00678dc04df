import { closeSync, readSync, writeSync } from 'node:fs';
import type { Family } from './family';
import { PacketReader, type Packets } from './packet-reader';

const LOOK_MS = 4;
const MAX_UNSENT_OCTETS = 4_096;

type NativeOpen = (path: string, options: object) => Promise<number>;

/** The port is not ready. */
const isAgain = (error: unknown) => (error as NodeJS.ErrnoException).code === 'EAGAIN';

/**
 * A modem's serial port. `serialport` waits for octets on the main thread's event loop, whichever thread it runs in,
 * so only its native `open` is used, and the port is then polled without blocking.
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
    private readonly descriptor: number,
    family: Family,
  ) {
    this.reader = new PacketReader(family);
  }

  static async open(path: string, baudRate: number, family: Family): Promise<SerialLine> {
    // It has native code, which a site with no serial modem should not depend on.
    const { asyncOpen } = await import('@serialport/bindings-cpp/dist/load-bindings.js');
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
    const descriptor = await (asyncOpen as NativeOpen)(path, line).catch(({ message }: Error) => {
      const cause = /lock/.test(message)
        ? 'it is in use'
        : message.replace(/^Error:? |, cannot open .*/g, '');
      throw new Error(`Cannot open ${path}: ${cause}`);
    });
    return new SerialLine(descriptor, family);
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
  close(): void {
    if (this.closed) return;
    this.closed = true;
    clearInterval(this.timer);
    closeSync(this.descriptor);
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
