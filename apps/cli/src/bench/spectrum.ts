import {
  addNoise,
  Channelizer,
  Combiner,
  Discriminator,
  mix,
  noiseSigma,
  powerSpectrum,
  Random,
} from '@talkpath/dsp';
import { type BitRate, Demodulator, encodeFrame, FRAME_TIMING, Modulator, ROOM } from '@talkpath/nxdn-core';
import { BLOCK_MS, BLOCK_SAMPLES, CHANNEL_SAMPLE_RATE } from '@talkpath/radio-port';
import type { Benchmark } from './command';
import { steps } from './curves';
import { rounded } from './figures';
import type { Chart } from './plot';
import { outboundFrame } from './test-link';

const SAMPLE_RATE = 96_000;
/** Neither lies on a bin of the channelizer. */
const [WANTED_HZ, NEIGHBOUR_HZ] = [6_290, 18_790];
const NEIGHBOUR_DB = steps(40, 80, 5);
/** Of the wanted channel beside its neighbour: about 6 dB above its sensitivity. */
const EB_N0_DB = 10;
const BINS = 1920;
const BIN_HZ = SAMPLE_RATE / BINS;
/** TS 1-A §3.6 and §9.2. */
const STANDARD = {
  4800: { deviationHz: 1337, bandwidthHz: 4000 },
  9600: { deviationHz: 3056, bandwidthHz: 8300 },
};

interface Run {
  bitRate: BitRate;
  standard: { deviationHz: number; bandwidthHz: number };
  /** The peak of the tone that the reference pattern makes. */
  deviationHz: number;
  /** It holds 99% of the power. */
  occupiedBandwidthHz: number;
  /** The power within the standard's bandwidth, 12.5 kHz away, against the whole. */
  neighbourLeakageDb: number;
  /** The share of frames decoded beside a neighbour that is stronger by each of `neighbourDb`. */
  decoded: number[];
}

/** Measures the wideband stream that a radio would be given, and what is received from one. */
export function benchSpectrum(
  frames: number,
): Benchmark<{ frames: number; ebN0Db: number; neighbourDb: number[]; runs: Run[] }> {
  const charts: Chart[] = [];
  const runs = ([4800, 9600] as const).map((bitRate): Run => {
    const shares = spectrumOf(bitRate, frames);
    charts.push(chartOf(bitRate, shares));
    return {
      bitRate,
      standard: STANDARD[bitRate],
      deviationHz: referenceDeviationHz(bitRate),
      ...widthsOf(bitRate, shares),
      decoded: NEIGHBOUR_DB.map((db) => shareBesideNeighbour(bitRate, db, frames)),
    };
  });
  const describe = (run: Run) =>
    `${run.bitRate} bps\n` +
    `  Reference deviation ${run.deviationHz} Hz (standard: ${run.standard.deviationHz} Hz)\n` +
    `  Occupied bandwidth ${run.occupiedBandwidthHz} Hz (standard: ${run.standard.bandwidthHz} Hz)\n` +
    `  Power in the channel 12.5 kHz away ${run.neighbourLeakageDb} dB\n` +
    `  Decoded at ${EB_N0_DB} dB Eb/N0, beside a neighbour there that is stronger by\n   ` +
    `${run.decoded.map((share, i) => ` ${NEIGHBOUR_DB[i]} dB: ${Math.round(100 * share)}%`).join()}\n`;
  return {
    figures: { frames, ebN0Db: EB_N0_DB, neighbourDb: NEIGHBOUR_DB, runs },
    text: runs.map(describe).join(''),
    charts,
  };
}

/** Frames back to back through a `Combiner`, from key-up to after key-down. */
function* transmit(bitRate: BitRate, frames: Uint8Array[]): Generator<Float32Array> {
  const modulator = new Modulator({ bitRate, sampleRate: CHANNEL_SAMPLE_RATE });
  const combiner = new Combiner({ sampleRate: SAMPLE_RATE, offsetsHz: new Map([[1, WANTED_HZ]]) });
  const { frameMs } = FRAME_TIMING[bitRate];
  for (let n = 0; n <= frames.length; n++) {
    if (n < frames.length) modulator.send(frames[n], n * frameMs + Modulator.LOOKAHEAD_MS);
    for (let ms = 0; ms < frameMs; ms += BLOCK_MS) {
      const iq = combiner.push(new Map([[1, modulator.renderIq(BLOCK_SAMPLES)]]));
      for (let i = 0; i < iq.length; i++) iq[i] /= combiner.gain;
      yield iq;
    }
  }
}

/** A whole transmission, moved to 0 Hz by a plain mixer. */
function record(bitRate: BitRate, frames: Uint8Array[]): Float32Array {
  const iq = new Float32Array((2 * (frames.length + 1) * FRAME_TIMING[bitRate].frameMs * SAMPLE_RATE) / 1000);
  let at = 0;
  for (const block of transmit(bitRate, frames)) {
    iq.set(block, at);
    at += block.length;
  }
  mix(iq, -WANTED_HZ / SAMPLE_RATE);
  return iq;
}

const messages = (count: number, random: Random) =>
  Array.from({ length: count }, () => Uint8Array.from({ length: ROOM.cac }, () => random.int(256)));

const onAir = (sent: Uint8Array[]) => sent.map((octets) => encodeFrame(outboundFrame(octets)));

function referenceDeviationHz(bitRate: BitRate): number {
  const iq = record(bitRate, Array<Uint8Array>(3).fill(new Uint8Array(48).fill(0b01011111)));
  const audioHz = new Discriminator({ sampleRate: SAMPLE_RATE, bandwidthHz: 30_000 }).push(iq);
  const quarter = audioHz.length >> 2;
  return Math.round(Math.max(...audioHz.subarray(quarter, 2 * quarter).map(Math.abs)));
}

/** Each bin's share of the power. */
function spectrumOf(bitRate: BitRate, frames: number): Float64Array {
  const iq = record(bitRate, onAir(messages(frames, new Random(bitRate))));
  const power = powerSpectrum(iq, BINS, Math.floor(iq.length / 2 / BINS));
  const total = power.reduce((sum, bin) => sum + bin);
  return power.map((bin) => bin / total);
}

const hzOf = (bin: number) => (bin - BINS / 2) * BIN_HZ;
const decibels = (ratio: number) => rounded(10 * Math.log10(ratio));

function widthsOf(bitRate: BitRate, shares: Float64Array) {
  let sum = 0;
  const below = shares.map((share) => (sum += share));
  const edgeHz = (share: number) => hzOf(below.findIndex((part) => part >= share));
  const leakage = (centreHz: number) =>
    shares.reduce(
      (part, share, bin) =>
        part + (Math.abs(hzOf(bin) - centreHz) <= STANDARD[bitRate].bandwidthHz / 2 ? share : 0),
      0,
    );
  return {
    occupiedBandwidthHz: edgeHz(0.995) - edgeHz(0.005),
    neighbourLeakageDb: decibels(Math.max(leakage(-12_500), leakage(12_500))),
  };
}

function chartOf(bitRate: BitRate, shares: Float64Array): Chart {
  const range: [number, number] = [-140, 0];
  const edgeKhz = STANDARD[bitRate].bandwidthHz / 2000;
  const points = Array.from(shares, (share, bin): [number, number] => [hzOf(bin) / 1000, decibels(share)]);
  return {
    title: `Transmitted spectrum at ${bitRate} bps`,
    x: { label: 'From the carrier (kHz)', range: [-15, 15] },
    y: { label: `Power in ${BIN_HZ} Hz (dB of the whole)`, range },
    series: [
      { name: 'measured', points: points.filter(([khz]) => Math.abs(khz) <= 15) },
      {
        name: 'necessary bandwidth (TS 1-A §9.2)',
        dashed: true,
        points: [
          [-edgeKhz, range[0]],
          [-edgeKhz, 0],
          [edgeKhz, 0],
          [edgeKhz, range[0]],
        ],
      },
    ],
  };
}

function shareBesideNeighbour(bitRate: BitRate, neighbourDb: number, frames: number): number {
  const random = new Random(neighbourDb);
  const wanted = messages(frames, random);
  const awaited = new Set(wanted.map((octets) => octets.join()));
  // A radio has no combiner, whose filter would trim its sidebands.
  const neighbour = new Modulator({ bitRate, sampleRate: SAMPLE_RATE });
  onAir(messages(frames + 1, random)).forEach((octets, n) =>
    neighbour.send(octets, n * FRAME_TIMING[bitRate].frameMs),
  );
  let turns = 0;
  const channelizer = new Channelizer({ sampleRate: SAMPLE_RATE, offsetsHz: new Map([[1, WANTED_HZ]]) });
  const demodulator = new Demodulator({ bitRate, sampleRate: CHANNEL_SAMPLE_RATE, input: 'iq' });
  const gain = 10 ** (neighbourDb / 20);
  for (const iq of transmit(bitRate, onAir(wanted))) {
    const strong = neighbour.renderIq(iq.length / 2);
    turns = mix(strong, NEIGHBOUR_HZ / SAMPLE_RATE, turns);
    for (let i = 0; i < iq.length; i++) iq[i] += gain * strong[i];
    addNoise(iq, noiseSigma(EB_N0_DB, bitRate, SAMPLE_RATE), random);
    for (const samples of channelizer.push(iq).values())
      for (const { frame } of demodulator.push(samples))
        if ('cac' in frame && frame.cac) awaited.delete(frame.cac.octets.join());
  }
  return 1 - awaited.size / frames;
}
