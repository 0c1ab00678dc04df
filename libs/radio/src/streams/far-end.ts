import { integratePhase, WIDEBAND_DELAY_MS } from '@talkpath/dsp';
import { BLOCK_MS, BLOCK_SAMPLES, CHANNEL_SAMPLE_RATE } from '@talkpath/radio-port';
import type { RadioFile } from '../radio-file';
import { decoderOf, encoderOf, levelOf, silenceOf } from './codec';
import type { Listener, Sink } from './ends';
import { openLink, RESTART_AFTER_MS } from './link';
import { blockSamplesOf, type Endpoint, sampleOctetsOf, type StreamSetup } from './options';
import { streamDriver } from './stream-driver';

/** Longer than the gateway's own limit, so that both ends start again. */
const PATIENCE_MS = 1.5 * RESTART_AFTER_MS;
/** Until the gateway answers, it is sent one block this often, so that the answer can be told from the next. */
const CALL_EVERY_MS = 250;

/** The gateway's `bind`, seen from here. */
const mirrored = (end: Endpoint): Endpoint =>
  'zmq' in end && end.bind !== undefined ? { ...end, bind: !end.bind } : end;

/** Stands where the device would, at the other end of a gateway's stream. Its user keeps the time. */
export class FarEnd implements Listener {
  /** The gateway is answering. */
  linked = false;
  private readonly setup: StreamSetup;
  private readonly decode: ReturnType<typeof decoderOf>;
  private readonly encode: ReturnType<typeof encoderOf>;
  private readonly octetsPerMs: number;
  private readonly blockOctets: number;
  private readonly sampleOctets: number;
  /** What the gateway has sent and is not yet on the air. It can be no longer than the lead. */
  private readonly queue: Uint8Array;
  private queued = 0;
  private link: Sink | undefined;
  private opening = false;
  private closed = false;
  private quietSinceMs = -Infinity;
  private readonly turns = new Map<number, number>();

  /** `arrived` is told of each arrival: how far into the next block, in ms, its first sample is due on the air. */
  constructor(
    file: RadioFile,
    private readonly arrived: (dueInMs: number) => void,
  ) {
    const [radio] = file.radios;
    const setup = (this.setup = radio as StreamSetup);
    if (
      file.radios.length > 1 ||
      radio.driver !== streamDriver.name ||
      !radio.transmit ||
      !setup.options.waits
    )
      throw new Error(
        'Simulated radios need a file of one stream radio, with "transmit: true" and "waits: true"',
      );
    this.decode = decoderOf(setup, 'outbound', 1 / levelOf(setup));
    this.encode = encoderOf(setup, 'inbound');
    this.sampleOctets = sampleOctetsOf(setup);
    this.blockOctets = blockSamplesOf(setup) * this.sampleOctets;
    this.octetsPerMs = this.blockOctets / BLOCK_MS;
    // The gateway sends early by its two filters, and this end plays early by its own two.
    const samples = Math.round(((setup.leadMs - 4 * WIDEBAND_DELAY_MS) * setup.options.sampleRate) / 1000);
    this.queue = new Uint8Array(new ArrayBuffer(samples * this.sampleOctets));
  }

  async open(): Promise<void> {
    const { options, folder } = this.setup;
    if (!options.outbound) return;
    this.opening = true;
    const ends = { from: mirrored(options.outbound), to: mirrored(options.inbound), folder };
    this.link = await openLink(ends, this).finally(() => (this.opening = false));
    if (this.closed) this.close();
  }

  close(): void {
    this.closed = true;
    this.fail();
  }

  /** Whether the next block must wait for the gateway. */
  get owed(): boolean {
    if (!this.linked || this.queued >= this.blockOctets) return false;
    if (performance.now() - this.quietSinceMs < PATIENCE_MS) return true;
    this.linked = false;
    return false;
  }

  /** The IQ that the gateway transmits in the next block, at an amplitude of 1. */
  play(): Map<number, Float32Array> {
    if (!this.linked) return new Map();
    const signals = [...this.decode(this.queue)];
    this.queue.copyWithin(0, this.blockOctets, this.queued);
    this.queued -= this.blockOctets;
    return new Map(
      signals.map(([channel, signal]) => [
        channel,
        signal.kind === 'iq' ? signal.iq : this.modulate(channel, signal.audio),
      ]),
    );
  }

  /** What the gateway's receivers have heard in that block. */
  deliver(channels: ReadonlyMap<number, Float32Array>): void {
    if (!this.linked && performance.now() - this.quietSinceMs < CALL_EVERY_MS) return;
    this.quietSinceMs = performance.now();
    if (!this.linked) this.queued = 0;
    if (!this.link && !this.opening) this.open().catch(() => undefined);
    if (this.link?.write(this.encode(channels)) === false) this.fail();
  }

  data(octets: Uint8Array): void {
    const { queue, sampleOctets } = this;
    const dueInMs = this.queued / this.octetsPerMs + 2 * WIDEBAND_DELAY_MS;
    // More than the lead means that the gateway began with an earlier block than was thought.
    const excess = Math.max(
      0,
      Math.ceil((this.queued + octets.length - queue.length) / sampleOctets) * sampleOctets,
    );
    const kept = Math.max(0, this.queued - excess);
    const fresh = octets.subarray(excess - (this.queued - kept));
    queue.copyWithin(0, this.queued - kept, this.queued).set(fresh, kept);
    this.queued = kept + fresh.length;
    if (this.linked) this.arrived(dueInMs);
    this.linked ||= this.queued >= this.blockOctets;
  }

  lost(octets: number): void {
    this.data(new Uint8Array(Math.min(octets, this.queue.length)).fill(silenceOf(this.setup)));
  }

  fail(): void {
    this.link?.close();
    this.link = undefined;
    this.linked = false;
  }

  private modulate(channel: number, hz: Float32Array): Float32Array {
    const iq = new Float32Array(2 * BLOCK_SAMPLES);
    this.turns.set(channel, integratePhase(hz, 1 / CHANNEL_SAMPLE_RATE, 0, this.turns.get(channel) ?? 0, iq));
    return iq;
  }
}
