import { Combiner, WIDEBAND_DELAY_MS } from '@talkpath/dsp';
import type { Device } from './device';
import { CODE, FLAG } from './library';
import type { Block, Tell } from './protocol';
import type { Receiver } from './receiver';

const WRITE_TIMEOUT_US = 20_000;
/** With nothing to send for this long, the transmitter is switched off, whatever the device does when it runs dry. */
const UNKEY_AFTER_MS = 300;
/** A transmitter whose blocks have all been late or refused for this many is no transmitter. */
const MAX_MISSED_BLOCKS = 200;

/** Writes each block at its own time, so that a late one costs only itself. */
export class Transmitter {
  private readonly combiner: Combiner;
  private readonly stream: unknown;
  private readonly earlyNs: bigint;
  private readonly flags = new Int32Array(1);
  private readonly unkeying = setTimeout(() => this.unkey(), UNKEY_AFTER_MS);
  private active = false;
  private inBurst = false;
  private missed = 0;

  constructor(
    private readonly device: Device,
    private readonly receiver: Receiver,
    private readonly tell: Tell,
  ) {
    const { sampleRate, latencyUs } = device.setup.options;
    this.combiner = new Combiner({ ...device.tune('outbound'), sampleRate });
    this.earlyNs = BigInt(Math.round(1e3 * latencyUs + 2e6 * WIDEBAND_DELAY_MS));
    this.stream = device.openStream('outbound');
  }

  /** Throws if the device has failed. */
  send({ block, channels }: Block): void {
    // One silent block lets the filters ring out, and ends the burst.
    const last = channels.size === 0;
    const samples = this.combiner.push(channels);
    if (last && !this.inBurst) return;
    const atNs = this.receiver.startOf(block) - this.earlyNs;
    this.unkeying.refresh();
    if (atNs <= this.receiver.nowNs) return this.miss('late');
    if (!this.active) this.check(this.device.call('activateStream', this.stream, 0, 0, 0));
    this.active = true;
    this.inBurst = !last;
    if (!this.write(samples, atNs, last)) this.miss('underflow');
    else if (this.readStatus()) this.missed = 0;
  }

  close(): void {
    clearTimeout(this.unkeying);
    this.unkey();
    this.device.library.device.closeStream(this.device.handle, this.stream);
  }

  private unkey(): void {
    if (!this.active) return;
    const { library, handle } = this.device;
    this.active = false;
    // Some devices take deactivation as nothing, and key down only at the end of a burst.
    this.flags[0] = FLAG.endBurst;
    const nothing = new Float32Array(new ArrayBuffer(8));
    if (this.inBurst)
      library.device.writeStream(
        handle,
        this.stream,
        library.buffersOf(nothing),
        1,
        this.flags,
        0,
        WRITE_TIMEOUT_US,
      );
    this.inBurst = false;
    library.device.deactivateStream(handle, this.stream, 0, 0);
  }

  private write(samples: Float32Array, atNs: bigint, last: boolean): boolean {
    const { device, stream, flags } = this;
    for (let done = 0; 2 * done < samples.length;) {
      const rest = samples.subarray(2 * done);
      // Some modules take each write's time by itself, so the rest of a block needs its own.
      const restNs = atNs + BigInt(Math.round((1e9 * done) / device.setup.options.sampleRate));
      flags[0] = FLAG.hasTime | (last ? FLAG.endBurst : 0);
      const buffers = device.library.buffersOf(rest);
      const count = device.call(
        'writeStream',
        stream,
        buffers,
        rest.length / 2,
        flags,
        restNs,
        WRITE_TIMEOUT_US,
      );
      if ([0, CODE.timeout, CODE.underflow, CODE.timeError].includes(count)) return false;
      done += this.check(count);
    }
    return true;
  }

  /** Returns false if the device says that an earlier block came too late. */
  private readStatus(): boolean {
    const [mask, timeNs] = [new BigUint64Array(1), new BigInt64Array(1)];
    const code = this.device.call('readStreamStatus', this.stream, mask, this.flags, timeNs, 0);
    if (code === CODE.underflow) this.tell({ type: 'mishap', kind: 'underflow' });
    if (code === CODE.corruption) this.tell({ type: 'mishap', kind: 'corrupt' });
    if (code === CODE.timeError) this.miss('late');
    return code !== CODE.timeError;
  }

  private miss(kind: 'late' | 'underflow'): void {
    this.tell({ type: 'mishap', kind });
    if (++this.missed >= MAX_MISSED_BLOCKS)
      throw new Error(
        'No block has reached the transmitter in time for 2 s. Raise leadMs, or lower sampleRate',
      );
  }

  private check(code: number): number {
    if (code < 0) throw new Error(`The device cannot be written: ${this.device.library.codeName(code)}`);
    return code;
  }
}
