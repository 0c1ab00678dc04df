import { promisify } from 'node:util';
import { Channelizer } from '@talkpath/dsp';
import { BLOCK_MS } from '@talkpath/radio-port';
import { BlockCutter } from '../block-cutter';
import type { Device, Tuned } from './device';
import { CODE, FLAG } from './library';
import type { Tell } from './protocol';

const READ_TIMEOUT_US = 100_000;
/** A device that gives no samples for this long is taken to be unplugged. Some are slow to give their first. */
const [SILENCE_MS, FIRST_SILENCE_MS] = [500, 3_000];
const SAMPLE_OCTETS = 8;
/** Time stamps are rounded, by the device and again here. */
const STAMP_ERROR_SAMPLES = 2;

/** Reads the device, and reports each block's channels under the block's number on the device's own clock. */
export class Receiver {
  private readonly tuned: Tuned;
  private readonly stream: unknown;
  private readonly cutter: BlockCutter;
  private readonly samples: Float32Array;
  /** The whole second that positions count from, so that they stay small. */
  private originS: bigint | undefined;
  private stopping = false;

  constructor(
    private readonly device: Device,
    private readonly tell: Tell,
  ) {
    this.tuned = device.tune('inbound');
    const channelizer = new Channelizer({ ...this.tuned, sampleRate: device.setup.options.sampleRate });
    this.samples = new Float32Array(2 * channelizer.blockSamples);
    this.cutter = new BlockCutter(this.samples.byteLength, 0, (count, { buffer }) => {
      const channels = channelizer.push(new Float32Array(buffer));
      tell({ type: 'block', block: this.firstBlock + count, channels });
    });
    this.stream = device.openStream('inbound');
  }

  /** The device's time at the end of what has been read. */
  get nowNs(): bigint {
    return this.timeAt(this.cutter.position / SAMPLE_OCTETS);
  }

  private get firstBlock(): number {
    return (Number(this.originS ?? 0n) * 1000) / BLOCK_MS;
  }

  startOf(block: number): bigint {
    return this.timeAt(((block - this.firstBlock) * this.samples.length) / 2);
  }

  stop(): void {
    this.stopping = true;
  }

  /** Resolves after `stop`, with the stream closed. Rejects if the device fails. */
  async run(): Promise<void> {
    const { device, stream, samples, cutter } = this;
    const { library } = device;
    const read = promisify(library.device.readStream.async) as (...args: unknown[]) => Promise<number>;
    const buffers = library.buffersOf(samples);
    const flags = new Int32Array(new ArrayBuffer(4));
    const timeNs = new BigInt64Array(new ArrayBuffer(8));
    const started = device.call('activateStream', stream, 0, 0, 0);
    if (started !== 0) throw new Error(`The receiver did not start: ${library.codeName(started)}`);
    for (let deadlineMs = performance.now() + FIRST_SILENCE_MS; !this.stopping;) {
      // Only to the end of the block, since a device may hold a read until it is full.
      const wanted = (samples.byteLength - (cutter.position % samples.byteLength)) / SAMPLE_OCTETS;
      flags[0] = 0;
      const count = await read(device.handle, stream, buffers, wanted, flags, timeNs, READ_TIMEOUT_US);
      if (count > 0) {
        if (flags[0] & FLAG.hasTime) this.stamp(timeNs[0]);
        else if (device.setup.transmit && this.originS === undefined)
          throw new Error('The device puts no time on its samples, and frames cannot be sent without');
        cutter.push(new Uint8Array(samples.buffer, 0, count * SAMPLE_OCTETS));
        deadlineMs = performance.now() + SILENCE_MS;
      } else if (count === CODE.overflow) this.tell({ type: 'mishap', kind: 'overflow' });
      else if (count === CODE.corruption) this.tell({ type: 'mishap', kind: 'corrupt' });
      else if (count < CODE.timeout) throw new Error(`The device cannot be read: ${library.codeName(count)}`);
      if (count <= 0 && performance.now() > deadlineMs)
        throw new Error('The device has stopped giving samples');
    }
    device.call('deactivateStream', stream, 0, 0);
    device.call('closeStream', stream);
  }

  /** What an overflow has lost shows as a jump in time. */
  private stamp(timeNs: bigint): void {
    const first = this.originS === undefined;
    this.originS ??= timeNs / 1_000_000_000n;
    const sinceNs = Number(timeNs - this.originS * 1_000_000_000n);
    const position = Math.round((sinceNs / 1e9) * this.tuned.sampleRate);
    if (first || Math.abs(position - this.cutter.position / SAMPLE_OCTETS) > STAMP_ERROR_SAMPLES)
      this.cutter.moveTo(position * SAMPLE_OCTETS);
  }

  private timeAt(position: number): bigint {
    return (
      (this.originS ?? 0n) * 1_000_000_000n + BigInt(Math.round((position / this.tuned.sampleRate) * 1e9))
    );
  }
}
