/** Where a site's modems meet its radios. Both sides work in blocks, on one sample clock. */

/** Of each channel's own samples. Enough for a 12.5 kHz channel. */
export const CHANNEL_SAMPLE_RATE = 24_000;
export const BLOCK_MS = 10;
export const BLOCK_SAMPLES = (CHANNEL_SAMPLE_RATE * BLOCK_MS) / 1000;

/** The bits of one frame as they are on the air, and when the first of them starts on the sample clock. */
export interface AirFrame {
  octets: Uint8Array;
  startMs: number;
}

/** What one receiver had on one channel during a block. `receiver` names it for as long as it is configured. */
export type Reception = { receiver: string } & (
  | { kind: 'iq'; iq: Float32Array }
  /** A discriminator's output, at any level and offset, with +3 positive. */
  | { kind: 'audio'; audio: Float32Array }
  /** From a radio that has a modem of its own. */
  | { kind: 'frames'; frames: AirFrame[] }
);

/** What one channel is to send during a block. */
export interface Emission {
  /** Interleaved, with an amplitude of 1 while the carrier is fully up. */
  iq: Float32Array;
  /** The frames that were composed for this block. Each starts in it or just after it. */
  frames: AirFrame[];
}

/** By channel number. A channel that is left out has no receiver that works. */
export type Receptions = Map<number, Reception[]>;
/** By channel number. A channel that is left out is silent. */
export type Emissions = Map<number, Emission>;

/**
 * Serves some of a site's channels, and ignores the others. Arrays of samples are reused: those given to `receive`
 * are good only during the call, and those from `render` until the next one.
 */
export interface BlockModem {
  receive(receptions: Receptions, count: number): void;
  render(count: number): Emissions;
}

/** For a site with one receiver of IQ. */
export const receptionsOf = (samples: ReadonlyMap<number, Float32Array>, receiver = 'main'): Receptions =>
  new Map([...samples].map(([channel, iq]) => [channel, [{ receiver, kind: 'iq', iq }]]));

export const samplesOf = (emissions: Emissions): Map<number, Float32Array> =>
  new Map([...emissions].map(([channel, { iq }]) => [channel, iq]));
