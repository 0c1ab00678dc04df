import koffi from 'koffi';
import { closeSync, constants, openSync, rmSync, symlinkSync, writeSync } from 'node:fs';

const libc = koffi.load(null);
const [grantpt, unlockpt] = ['grantpt', 'unlockpt'].map((name) => libc.func(`int ${name}(int)`));
const ptsname = libc.func('const char *ptsname(int)');
/** Node's own would throw whenever nothing has come. */
const read = libc.func('intptr_t read(int, void *, size_t)');
const room = Buffer.alloc(4_096);

const text = (words: string) => [...Buffer.from(words)];
const MMDVM = { start: 0xe0, mode: 5, data: 0x40, lost: 0x41, full: 5, keyUpMs: 505, hangMs: 1_000 };
/** Written from the protocols' layouts, and not from the driver's tables. */
export const KINDS = {
  mmdvm1: { ...MMDVM, capacity: 31, modeAt: 4, statusOctets: 13, version: [1, ...text('MMDVM_HS')] },
  mmdvm2: {
    ...{ ...MMDVM, capacity: 83, modeAt: 3, statusOctets: 20 },
    // Its unique ID is all start octets.
    version: [2, 0x1f, 0, 2, ...Array(16).fill(0xe0), ...text('MMDVM 20260801')],
  },
  dvm: {
    ...{ start: 0xfe, mode: 3, data: 0x41, lost: 0x42, full: 8, keyUpMs: 405, hangMs: 5_000 },
    ...{
      capacity: 11,
      modeAt: 4,
      statusOctets: 12,
      version: [4, 2, ...Array(16).fill(7), ...text('DVM DSP')],
    },
  },
};

/**
 * A modem's firmware at the far end of a pseudo-terminal that is linked at `path`. It does nothing but in `step`, and
 * the kernel passes octets at once, so it serves a virtual clock as well as a real one.
 */
export class Firmware {
  readonly kind;
  /** Each packet that it was sent, other than frames and requests, in hex. */
  readonly commands: string[] = [];
  readonly aired: { octets: Buffer; atMs: number }[] = [];
  mode = 0;
  flags = 0;
  overruns = 0;
  frameMs = 80;
  /** Stands between the firmware and the line. */
  reply = (packet: Buffer) => this.write(packet);
  refuse: (type: number) => number | undefined = () => undefined;
  private readonly descriptor = openSync(
    '/dev/ptmx',
    constants.O_RDWR | constants.O_NOCTTY | constants.O_NONBLOCK,
  );
  private input = Buffer.alloc(0);
  private output: { octets: Buffer; atMs: number }[] = [];
  private readonly queue: Buffer[] = [];
  private nextFrameAtMs: number | undefined;
  private polledAtMs = 0;
  private nowMs = 0;

  constructor(
    kind: keyof typeof KINDS,
    private readonly path: string,
  ) {
    this.kind = { ...KINDS[kind] };
    grantpt(this.descriptor);
    unlockpt(this.descriptor);
    symlinkSync(ptsname(this.descriptor), path);
  }

  get keyed(): boolean {
    return this.nextFrameAtMs !== undefined;
  }

  unplug(): void {
    rmSync(this.path);
    closeSync(this.descriptor);
  }

  /** After all that is already on its way. */
  write(octets: Buffer, delayMs = 0): void {
    this.output.push({ octets, atMs: this.nowMs + delayMs });
  }

  send(type: number, ...payload: number[]): void {
    this.reply(Buffer.of(this.kind.start, 3 + payload.length, type, ...payload));
  }

  hear(octets: Uint8Array, synced = true): void {
    this.send(this.kind.data, Number(synced), ...Buffer.concat([octets], 48));
  }

  step(nowMs: number): void {
    this.nowMs = nowMs;
    const count = read(this.descriptor, room, room.length);
    if (count > 0) this.input = Buffer.concat([this.input, room.subarray(0, count)]);
    while (this.input.length >= 3 && this.input.length >= this.input[1]) {
      if (this.input[0] !== this.kind.start) throw new Error(`The host sent ${this.input.toString('hex')}`);
      this.obey(this.input.subarray(0, this.input[1]));
      this.input = this.input.subarray(this.input[1]);
    }
    if (nowMs - this.polledAtMs > 2_000) this.mode = 0;
    this.transmit();
    while (this.output[0]?.atMs <= nowMs) writeSync(this.descriptor, this.output.shift().octets);
  }

  private obey(packet: Buffer): void {
    const { kind, queue } = this;
    const type = packet[2];
    const reason = this.refuse(type);
    if (reason) return this.send(0x7f, type, reason);
    if (type === 0x00) return this.send(type, ...kind.version);
    if (type === 0x01) {
      this.polledAtMs = this.nowMs;
      const status = Buffer.alloc(20);
      status.set([this.mode, this.flags | Number(this.keyed)], kind.modeAt);
      status[11] = kind.capacity - queue.length;
      return this.send(type, ...status.subarray(3, kind.statusOctets));
    }
    if (type === kind.data) {
      if (queue.length < kind.capacity) return void queue.push(packet.subarray(4));
      this.overruns++;
      return this.send(0x7f, type, kind.full);
    }
    this.commands.push(packet.toString('hex'));
    if (type === 0x03) [this.mode, this.polledAtMs] = [packet[3], this.nowMs];
    this.send(0x70, type);
  }

  /** It takes each frame from its buffer 20 ms before that frame goes out. */
  private transmit(): void {
    const { kind, queue, nowMs } = this;
    if (this.mode !== kind.mode) return void (this.nextFrameAtMs = undefined);
    if (queue.length > 0) this.nextFrameAtMs ??= nowMs + kind.keyUpMs;
    if (queue.length > 0 && nowMs >= this.nextFrameAtMs - 20) {
      const atMs = Math.max(this.nextFrameAtMs, nowMs);
      this.aired.push({ octets: queue.shift(), atMs });
      this.nextFrameAtMs = atMs + this.frameMs;
    } else if (nowMs > this.nextFrameAtMs + kind.hangMs) this.nextFrameAtMs = undefined;
  }
}
