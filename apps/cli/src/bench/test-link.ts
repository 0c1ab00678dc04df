import { addNoise, Discriminator, mix, noiseSigma, RayleighFading, type Random } from '@talkpath/dsp';
import {
  encodeFrame,
  Modulator,
  type BitRate,
  type DemodulatorOptions,
  type Frame,
} from '@talkpath/nxdn-core';

export const SAMPLE_RATE = 48_000;
/** The receiver's IF filter is one channel wide. */
export const IF_BANDWIDTH_HZ: Record<BitRate, number> = { 4800: 6250, 9600: 12_500 };

/** A radio at 50 km/h, at 430 MHz. */
export const DOPPLER_HZ = 20;

export interface LinkSettings {
  bitRate: BitRate;
  input: DemodulatorOptions['input'];
  ebN0Db: number;
  offsetHz: number;
  /** Of Rayleigh fading; 0 for none. `ebN0Db` is then the mean. */
  dopplerHz?: number;
  /** By default `SAMPLE_RATE`. */
  sampleRate?: number;
}

/** A transmitter, fading, white noise at RF and, for discriminator audio, a conventional FM receiver. */
export class TestLink {
  private readonly modulator: Modulator;
  private readonly discriminator: Discriminator | undefined;
  private readonly fading: RayleighFading | undefined;
  private turns = 0;

  constructor(
    private readonly settings: LinkSettings,
    private readonly random: Random,
  ) {
    const { bitRate, input, dopplerHz, sampleRate = SAMPLE_RATE } = settings;
    this.modulator = new Modulator({ bitRate, sampleRate });
    if (dopplerHz) this.fading = new RayleighFading(dopplerHz, sampleRate, random);
    if (input === 'discriminator')
      this.discriminator = new Discriminator({
        sampleRate,
        bandwidthHz: IF_BANDWIDTH_HZ[bitRate],
      });
  }

  send(frame: Frame, startMs: number): void {
    this.modulator.send(encodeFrame(frame), startMs);
  }

  /** The next stretch of what the receiver hears: IQ, or audio in Hz. */
  receive(durationMs: number): Float32Array {
    const { bitRate, ebN0Db, offsetHz, sampleRate = SAMPLE_RATE } = this.settings;
    const iq = this.modulator.renderIq((durationMs * sampleRate) / 1000);
    this.fading?.apply(iq);
    this.turns = mix(iq, offsetHz / sampleRate, this.turns);
    addNoise(iq, noiseSigma(ebN0Db, bitRate, sampleRate), this.random);
    return this.discriminator?.push(iq) ?? iq;
  }
}

export const outboundFrame = (octets: Uint8Array): Frame => ({
  kind: 'control-outbound',
  dataFlag: 'normal',
  cac: { ran: 1, head: false, dual: false, octets },
  collision: { idle: true, permit: false, echo: undefined },
});
