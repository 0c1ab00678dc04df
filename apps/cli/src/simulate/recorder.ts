import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Discriminator, phaseSteps } from '@talkpath/dsp';
import type { BitRate } from '@talkpath/nxdn-core';
import { WavWriter } from '@talkpath/recordings';
import { type Probe, SAMPLE_RATE } from '@talkpath/simulator';
import type { Network } from '@talkpath/system-plan';

const CHANNEL_WIDTH_HZ: Record<BitRate, number> = { 4800: 6_250, 9600: 12_500 };
/** This puts the outer symbols near a third of full scale, which leaves room for offset and noise. */
const FULL_SCALE_HZ: Record<BitRate, number> = { 4800: 3_150, 9600: 7_200 };
/** Below this amplitude there is no carrier, and the recording is silent. */
const SQUELCH = 1e-3;

interface Track {
  writer: WavWriter;
  fullScaleHz: number;
  /** The last sample of the block before. */
  previous: Float32Array;
  /** Only for a receiver: a transmitter's own signal needs no channel filter. */
  discriminator: Discriminator | undefined;
}

/** Writes every channel of a simulation as discriminator audio. */
export class Recorder {
  private readonly tracks = new Map<string, Track>();

  constructor(
    private readonly folder: string,
    private readonly network: Network,
  ) {
    mkdirSync(folder, { recursive: true });
  }

  readonly probe: Probe = (site, channel, direction, iq, count) => {
    const track = this.track(site, channel, direction === 'inbound');
    const samples = iq ?? new Float32Array(2 * count);
    this.write(track, track.discriminator?.push(samples) ?? frequencyOf(samples, track.previous));
  };

  close(): void {
    for (const track of this.tracks.values()) {
      if (track.discriminator) this.write(track, track.discriminator.flush());
      track.writer.close();
    }
    this.tracks.clear();
  }

  private write({ writer, fullScaleHz }: Track, frequencyHz: Float32Array): void {
    writer.write(frequencyHz.map((hz) => hz / fullScaleHz));
  }

  private track(site: number, channel: number, inbound: boolean): Track {
    const name = `site${site}-ch${channel}-${inbound ? 'in' : 'out'}.wav`;
    let track = this.tracks.get(name);
    if (!track) {
      const { sites, system } = this.network;
      const p25 = sites.find(({ code }) => code === site)?.p25?.some((plan) => plan.channel === channel);
      const bitRate = p25 ? 9600 : system.bitRate;
      const filter = { sampleRate: SAMPLE_RATE, bandwidthHz: CHANNEL_WIDTH_HZ[bitRate] };
      const writer = new WavWriter(join(this.folder, name), { sampleRate: SAMPLE_RATE, channels: 1 });
      track = {
        writer,
        fullScaleHz: FULL_SCALE_HZ[bitRate],
        previous: new Float32Array(2),
        discriminator: inbound ? new Discriminator(filter) : undefined,
      };
      this.tracks.set(name, track);
    }
    return track;
  }
}

function frequencyOf(iq: Float32Array, previous: Float32Array): Float32Array {
  const joined = new Float32Array(iq.length + 2);
  joined.set(previous);
  joined.set(iq, 2);
  previous.set(iq.subarray(-2));
  const frequencyHz = phaseSteps(joined, SAMPLE_RATE / (2 * Math.PI));
  return frequencyHz.map((hz, at) =>
    Math.abs(joined[2 * at]) + Math.abs(joined[2 * at + 1]) < SQUELCH ? 0 : hz,
  );
}
