import { setTimeout as sleep } from 'node:timers/promises';
import { offsetsOf, type Way } from '../band';
import { type Call, DIRECTION, type Library, type Range } from './library';
import { centreOf, type SoapySetup } from './options';

/** Some devices cannot make a rate exactly. This much is no more than a crystal's own error. */
const RATE_TOLERANCE = 2e-6;
const SECOND_NS = 1_000_000_000n;

export interface Tuned {
  /** As the device has it. */
  sampleRate: number;
  offsetsHz: Map<number, number>;
}

/** One SoapySDR device. Its calls throw with the library's own words. The process ends with it, and frees its lists. */
export class Device {
  readonly handle: unknown;

  constructor(
    readonly library: Library,
    readonly setup: SoapySetup,
  ) {
    this.handle = library.device.makeStrArgs(setup.options.device);
    if (this.handle) return;
    const cause = library.device.lastError() as string;
    const hint = cause.includes('no match') ? 'no module for that driver is installed' : cause;
    throw new Error(`Cannot open the SoapySDR device "${setup.options.device}": ${hint}`);
  }

  call<Result = number>(name: Call, ...args: unknown[]): Result {
    const { device } = this.library;
    const result = device[name](this.handle, ...args) as Result;
    if (device.lastStatus() !== 0) throw new Error(`${name} failed: ${device.lastError() as string}`);
    return result;
  }

  /** A call that concerns the receiver or the transmitter. */
  on<Result = number>(way: Way, name: Call, ...args: unknown[]): Result {
    return this.call<Result>(name, DIRECTION[way], this.setup.options[way].port, ...args);
  }

  ranges(way: Way, name: Call): Range[] {
    return listOf((length) => this.on(way, name, length), this.library.rangesAt);
  }

  names(name: Call, way?: Way): string[] {
    return listOf(
      (length) => (way ? this.on(way, name, length) : this.call(name, length)),
      this.library.stringsAt,
    );
  }

  chooseSources(): void {
    const { clockSource, timeSource } = this.setup.options;
    if (clockSource) this.call('setClockSource', clockSource);
    if (timeSource) this.call('setTimeSource', timeSource);
  }

  tune(way: Way): Tuned {
    const { options, channels, clock } = this.setup;
    const { antenna, gainDb, bandwidthHz } = options[way];
    this.on(way, 'setSampleRate', options.sampleRate);
    const sampleRate = this.on(way, 'getSampleRate');
    if (!(Math.abs(sampleRate / options.sampleRate - 1) <= (clock === undefined ? RATE_TOLERANCE : 1e-12)))
      throw new Error(
        `The device runs at ${sampleRate} samples a second when asked for ${options.sampleRate}`,
      );
    if (antenna) this.on(way, 'setAntenna', antenna);
    if (bandwidthHz) this.on(way, 'setBandwidth', bandwidthHz);
    // Automatic gain would let one strong radio turn down every channel.
    if (way === 'inbound' && this.on(way, 'hasGainMode')) this.on(way, 'setGainMode', false);
    if (gainDb !== undefined) this.on(way, 'setGain', gainDb);
    this.on(way, 'setFrequency', centreOf(this.setup, way), null);
    // The correction, and whatever the synthesiser missed by, are made up in the channels' own mixers.
    return { sampleRate, offsetsHz: offsetsOf(channels, way, this.on(way, 'getFrequency'), options.ppm) };
  }

  openStream(way: Way): unknown {
    const { port, streamArgs = '' } = this.setup.options[way];
    const args = this.library.kwargsOf(streamArgs);
    return this.call('setupStream', DIRECTION[way], 'CF32', BigUint64Array.of(BigInt(port)), 1, args);
  }

  /** Gives the device the time of day at a pulse, so that all devices on that pulse count their samples alike. */
  async setTimeAtPulse(): Promise<void> {
    const lastPulseNs = () => BigInt(this.call<number | bigint>('getHardwareTime', 'PPS'));
    const pulse = async () => {
      const beforeNs = lastPulseNs();
      for (let waitedMs = 0; waitedMs < 1_500; waitedMs += 10) {
        await sleep(10);
        if (lastPulseNs() !== beforeNs) return;
      }
      throw new Error(`There is no pulse per second from the timeSource ${this.setup.options.timeSource}`);
    };
    await pulse();
    const nextNs = BigInt(Math.round(Date.now() / 1000) + 1) * SECOND_NS;
    this.call('setHardwareTime', nextNs, 'PPS');
    await pulse();
    if (Math.abs(Number(lastPulseNs() - nextNs)) > 1_000)
      throw new Error('The device did not take the time at the pulse');
  }

  close(): void {
    this.library.device.unmake(this.handle);
  }
}

function listOf<Item>(
  ask: (length: BigUint64Array) => unknown,
  read: (at: unknown, count: number) => Item[],
) {
  const length = new BigUint64Array(1);
  const pointer = ask(length);
  return length[0] > 0n ? read(pointer, Number(length[0])) : [];
}
