import { setTimeout as sleep } from 'node:timers/promises';
import { WIDEBAND_DELAY_MS } from '@talkpath/dsp';
import { BLOCK_MS, type Emissions, samplesOf } from '@talkpath/radio-port';
import { WAYS } from '../band';
import { BlockCutter } from '../block-cutter';
import { finding } from '../checks/channel-plan';
import type { Finding, Radio, RadioDriver, RadioHost } from '../driver';
import { Arrivals } from '../rack/device-clock';
import { decoderOf, encoderOf, silenceOf } from './codec';
import type { Listener, Sink } from './ends';
import { nameOf, openLink, RESTART_AFTER_MS } from './link';
import {
  blockSamplesOf,
  FORMATS,
  sampleOctetsOf,
  streamFaults,
  streamOptions,
  type StreamOptions,
  type StreamSetup,
  UDP_HEADER_OCTETS,
} from './options';

/** What has piled up before a start comes in a rush, and is let go by. */
const SETTLE_MS = 50;
const PROBE_MS = 1_500;

export const streamDriver: RadioDriver<StreamOptions> = {
  name: 'stream',
  carries: 'samples',
  options: streamOptions,
  faults: streamFaults,
  warnings,
  probe,
  async open(setup, host) {
    const radio = new StreamRadio(setup, host);
    const { options, transmit, folder } = setup;
    radio.link = await openLink(
      { from: options.inbound, to: transmit ? options.outbound : undefined, folder },
      radio,
    );
    return radio;
  },
};

/**
 * A stream has no time stamps, so its two ways are tied by count: the first sample sent is taken to go on the air as
 * the first block received ends, and one is sent for each that is received.
 */
class StreamRadio implements Radio, Listener {
  link: Sink | undefined;
  private readonly cutter: BlockCutter;
  private readonly encode: ReturnType<typeof encoderOf> | undefined;
  private readonly blockSamples: number;
  private readonly sampleOctets: number;
  private arrivals = new Arrivals();
  private heardAtMs = -Infinity;
  private settledAtMs = 0;
  /** How far the outbound stream has got, in samples on the inbound stream's count. */
  private sent: number | undefined;

  constructor(
    private readonly setup: StreamSetup,
    private readonly host: RadioHost,
  ) {
    this.blockSamples = blockSamplesOf(setup);
    this.sampleOctets = sampleOctetsOf(setup);
    this.encode = setup.transmit ? encoderOf(setup, 'outbound') : undefined;
    const decode = decoderOf(setup, 'inbound');
    this.cutter = new BlockCutter(
      this.blockSamples * this.sampleOctets,
      silenceOf(setup),
      (block, octets) => {
        const nowMs = performance.now();
        if (nowMs < this.settledAtMs) return;
        this.arrivals.add(block, nowMs);
        this.sent ??= (block + 1) * this.blockSamples + Math.round(this.samplesIn(this.earlyMs));
        host.samples(block, decode(octets));
      },
    );
  }

  private get earlyMs(): number {
    return 2 * WIDEBAND_DELAY_MS + this.setup.options.latencyUs / 1000;
  }

  data(octets: Uint8Array): void {
    const nowMs = performance.now();
    if (nowMs - this.heardAtMs > RESTART_AFTER_MS)
      [this.settledAtMs, this.sent, this.arrivals] = [nowMs + SETTLE_MS, undefined, new Arrivals()];
    this.heardAtMs = nowMs;
    this.cutter.push(octets);
  }

  lost(octets: number): void {
    this.host.mishap('overflow');
    this.cutter.moveTo(this.cutter.position + octets);
  }

  fail(cause: string): void {
    this.host.fail(cause);
  }

  transmit(emissions: Emissions, block: number): void {
    const { blockSamples, sampleOctets, setup } = this;
    const octets = this.encode?.(samplesOf(emissions));
    if (!octets || this.sent === undefined) return;
    const start = block * blockSamples;
    const playing = Math.floor(this.samplesIn(performance.now() - this.arrivals.originMs + this.earlyMs));
    // The far end starts to play when its first sample comes, so the first block cannot be late.
    if (playing > this.sent && this.sent >= start) {
      this.host.mishap('late');
      // A device that ran dry has played silence in their place. Sent now, they would delay all that follows.
      if (!setup.options.waits) this.sent = playing;
    }
    const silent = Math.min(start - this.sent, this.samplesIn(RESTART_AFTER_MS));
    if (silent > 0) this.write(new Uint8Array(silent * sampleOctets).fill(silenceOf(setup)));
    if (this.sent < start + blockSamples)
      this.write(octets.subarray(Math.max(0, this.sent - start) * sampleOctets));
    this.sent = Math.max(this.sent, start + blockSamples);
  }

  close(): Promise<void> {
    return Promise.resolve(this.link?.close());
  }

  private write(octets: Uint8Array): void {
    if (this.link?.write(octets) === false) this.fail('Nothing takes its outbound samples');
  }

  private samplesIn(ms: number): number {
    return (ms * this.blockSamples) / BLOCK_MS;
  }
}

function warnings(setup: StreamSetup): string[] {
  const { options, transmit } = setup;
  const sampleOctets = sampleOctetsOf(setup);
  const texts = WAYS.flatMap((way) => {
    const end = options[way];
    if (!end || !('udp' in end)) return [];
    const samples = (end.payloadOctets - UDP_HEADER_OCTETS[end.header]) / sampleOctets;
    const ragged = blockSamplesOf(setup) % samples !== 0;
    return [
      end.header === 'none' ? `with no ${way} header, each lost datagram shifts the site's timing` : [],
      ragged
        ? `${way} datagrams do not divide a block of ${blockSamplesOf(setup)} samples, which wastes lead`
        : [],
    ].flat();
  });
  if (transmit && FORMATS[options.format].width === 1)
    texts.push(
      'audio cannot key a transmitter, so the transmitter must key on sound and have its own time-out timer',
    );
  return texts;
}

/** Listens for a moment. The outbound end is not opened. */
async function probe(setup: StreamSetup): Promise<Finding[]> {
  const { options, folder } = setup;
  const arrivals: { atMs: number; octets: number }[] = [];
  let failure: string | undefined;
  const note = (octets: number) => void arrivals.push({ atMs: performance.now(), octets });
  const link = await openLink(
    { from: options.inbound, folder },
    { data: ({ length }) => note(length), lost: note, fail: (cause) => (failure ??= cause) },
  );
  await sleep(PROBE_MS);
  link.close();
  if (failure) throw new Error(failure);
  const [first, ...rest] = arrivals.filter(({ atMs }) => atMs >= arrivals[0].atMs + SETTLE_MS);
  const name = nameOf(options.inbound);
  if (rest.length === 0)
    return [finding('warning', `No samples come from ${name}, so its rate is unchecked`)];
  const seconds = (rest[rest.length - 1].atMs - first.atMs) / 1000;
  const rate = rest.reduce((sum, { octets }) => sum + octets, 0) / sampleOctetsOf(setup) / seconds;
  const text = `About ${Math.round(rate / 100) * 100} samples a second come from ${name}`;
  return Math.abs(rate / options.sampleRate - 1) < 0.2
    ? [finding('ok', text)]
    : [finding('error', `${text}, and not ${options.sampleRate}. Is the format ${options.format}?`)];
}
