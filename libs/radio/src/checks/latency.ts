/** Measures the delay from a radio's transmitter to its own receiver, over a cable. */
import { BLOCK_MS, BLOCK_SAMPLES, CHANNEL_SAMPLE_RATE } from '@talkpath/radio-port';
import type { BandOptions } from '../band';
import type { RadioDriver } from '../driver';
import { Rack } from '../rack/rack';
import { NO_SAMPLES } from '../rack/slot';
import type { RadioEntry, RadioFile } from '../radio-file';

/** A sweep up and a sweep down, 40 ms each. An error in frequency moves their peaks apart, and not their middle. */
const SWEEP_SAMPLES = 4 * BLOCK_SAMPLES;
/** Within a 6.25 kHz channel. */
const SWEEP_HZ = 3_000;
const ROUND_BLOCKS = 20;
const ROUNDS = 5;
/** Delays from 5 ms early to 100 ms late are searched. */
const [EARLIEST, LATEST] = [-BLOCK_SAMPLES / 2, 10 * BLOCK_SAMPLES];
const LEAST_LIKENESS = 0.6;
const GIVE_UP_MS = 70_000;

export interface Latency {
  /** The value for the radio file. */
  latencyUs: number;
  /** Between the least and the greatest of the rounds. */
  spreadUs: number;
}

const SWEEPS = [1, -1].map((sign) =>
  Float32Array.from({ length: 2 * SWEEP_SAMPLES }, (_, at) => {
    const share = (at >> 1) / SWEEP_SAMPLES;
    const turns = ((sign * SWEEP_HZ * SWEEP_SAMPLES) / CHANNEL_SAMPLE_RATE / 2) * (share * share - share);
    const edge = Math.min(1, 20 * share, 20 * (1 - share));
    return edge * (at & 1 ? Math.sin : Math.cos)(2 * Math.PI * turns);
  }),
);

/** This transmits, for about a second, on the radio's first channel, and listens on that same frequency. */
export async function measureLatency(
  file: RadioFile,
  radio: RadioEntry,
  driver: RadioDriver,
): Promise<Latency> {
  if (driver.carries !== 'samples')
    throw new Error(`${radio.name} has a modem of its own, and no latency to set`);
  if (!radio.transmit)
    throw new Error(`Measuring transmits, and ${radio.name} does not have "transmit: true"`);
  const options = radio.options as BandOptions;
  const looped: RadioEntry = {
    ...{ ...radio, receive: true, delayUs: 0 },
    channels: radio.channels.map((channel) => ({ ...channel, inboundHz: channel.outboundHz })),
    options: { ...options, inboundCentreHz: options.outboundCentreHz },
  };
  const heard = await sound({ ...file, radios: [looped] }, driver);
  const delays = Array.from({ length: ROUNDS }, (_, round) => {
    const start = (round + 1) * ROUND_BLOCKS * BLOCK_SAMPLES;
    const [up, down] = SWEEPS.map((sweep, at) => delayOf(sweep, heard, start + at * SWEEP_SAMPLES));
    return (1e6 * (up + down)) / 2 / CHANNEL_SAMPLE_RATE;
  })
    .filter((delayUs) => !Number.isNaN(delayUs))
    .sort((a, b) => a - b);
  if (delays.length <= ROUNDS / 2)
    throw new Error(
      `${radio.name} did not hear itself. Join its transmitter to its receiver through an attenuator`,
    );
  return {
    latencyUs: Math.round(options.latencyUs + delays[delays.length >> 1]),
    spreadUs: Math.round(delays[delays.length - 1] - delays[0]),
  };
}

/** Sends the sweeps at the start of each round but the first, and gives all that was received. */
async function sound(file: RadioFile, driver: RadioDriver): Promise<Float32Array> {
  const [{ channel }] = file.radios[0].channels;
  const blocks = (ROUNDS + 1) * ROUND_BLOCKS;
  const heard = new Float32Array(2 * blocks * BLOCK_SAMPLES);
  const round = new Float32Array(2 * ROUND_BLOCKS * BLOCK_SAMPLES);
  SWEEPS.forEach((sweep, at) => round.set(sweep, at * sweep.length));
  let rack: Rack | undefined;
  let timer: NodeJS.Timeout | undefined;
  let block = 0;
  try {
    await new Promise<void>((resolve, reject) => {
      timer = setTimeout(() => reject(new Error('The radio delivers no samples')), GIVE_UP_MS);
      rack = new Rack(file, [driver], {
        plan: () => undefined,
        continuous: () => [],
        warn: () => undefined,
        changed: ({ radios: [{ cause }] }) => cause && cause !== NO_SAMPLES && reject(new Error(cause)),
        exchange(receptions) {
          const [reception] = receptions.get(channel) ?? [];
          if (reception?.kind === 'audio') reject(new Error('Latency can be measured only with IQ'));
          if (block >= blocks) resolve();
          if (block >= blocks || (block === 0 && !reception)) return new Map();
          if (reception?.kind === 'iq') heard.set(reception.iq, 2 * block * BLOCK_SAMPLES);
          const sending = block++ + file.leadMs / BLOCK_MS;
          if (sending < ROUND_BLOCKS || sending >= blocks) return new Map();
          const from = 2 * (sending % ROUND_BLOCKS) * BLOCK_SAMPLES;
          return new Map([[channel, { iq: round.subarray(from, from + 2 * BLOCK_SAMPLES), frames: [] }]]);
        },
      });
    });
  } finally {
    clearTimeout(timer);
    await rack?.close();
  }
  return heard;
}

/** In samples after `start`, or NaN if the sweep is not there. */
function delayOf(sweep: Float32Array, heard: Float32Array, start: number): number {
  const likeness = Array.from({ length: LATEST - EARLIEST }, (_, index) => {
    const from = 2 * (start + EARLIEST + index);
    let [real, imaginary, power] = [0, 0, 1e-20];
    for (let at = 0; at < sweep.length; at += 2) {
      const i = heard[from + at];
      const q = heard[from + at + 1];
      real += i * sweep[at] + q * sweep[at + 1];
      imaginary += q * sweep[at] - i * sweep[at + 1];
      power += i * i + q * q;
    }
    return Math.hypot(real, imaginary) / Math.sqrt(power * SWEEP_SAMPLES);
  });
  const best = likeness.indexOf(Math.max(...likeness));
  const [before, peak, after] = [likeness[best - 1], likeness[best], likeness[best + 1]];
  return peak < LEAST_LIKENESS ? NaN : EARLIEST + best + (after - before) / (2 * (2 * peak - before - after));
}
