import { Random } from '@talkpath/dsp';
import {
  Demodulator,
  FRAME_TIMING,
  inboundFrame,
  Modulator,
  ROOM,
  type BitRate,
  type Frame,
} from '@talkpath/nxdn-core';
import { numberedMessage, plainSlicer, readByDsdcc } from './baselines';
import type { Benchmark } from './command';
import { CURVE_AXES, curveOf, curveTable, seriesOf, steps, type Curve } from './curves';
import type { Chart } from './plot';
import {
  DOPPLER_HZ,
  IF_BANDWIDTH_HZ,
  outboundFrame,
  SAMPLE_RATE,
  TestLink,
  type LinkSettings,
} from './test-link';

const EB_N0_DB = steps(2, 10, 1);
const FADING_DB = steps(4, 28, 3);
const BASELINE_DB = steps(8, 32, 3);
/** A baseline's whole signal is held in memory. */
const MOST_BASELINE_FRAMES = 1000;

type Receiver = Pick<LinkSettings, 'bitRate' | 'input'>;
type Condition = Receiver & { direction: 'outbound' | 'inbound'; offsetHz: number; dopplerHz: number };
/** On outbound frames, from discriminator audio. */
type Baseline = Curve & { name: 'plain slicer' | 'dsdcc'; bitRate: BitRate; dopplerHz: number };

interface Figures {
  frames: number;
  ifBandwidthHz: Record<BitRate, number>;
  /** Of the curves without fading. */
  ebN0Db: number[];
  curves: (Condition & Curve)[];
  /** dsdcc is left out when `dsdccx` is not installed. */
  baselines: Baseline[];
  noiseSeconds: number;
  /** From all four receivers, each given `noiseSeconds` of noise. */
  falseFrames: number;
}

const BIT_RATES = [4800, 9600] as const;
const RECEIVERS: Receiver[] = BIT_RATES.flatMap((bitRate) =>
  (['discriminator', 'iq'] as const).map((input) => ({ bitRate, input })),
);
const PATHS = [
  ...[0, 500, -500].map((offsetHz) => ({ offsetHz, dopplerHz: 0 })),
  { offsetHz: 0, dopplerHz: DOPPLER_HZ },
];

export function benchSensitivity(frames: number, noiseSeconds: number): Benchmark<Figures> {
  const curves = RECEIVERS.flatMap((receiver) =>
    (['outbound', 'inbound'] as const).flatMap((direction) =>
      PATHS.map((path) => {
        const condition = { ...receiver, direction, ...path };
        const levels = path.dopplerHz ? FADING_DB : EB_N0_DB;
        return {
          ...condition,
          ...curveOf(
            levels,
            levels.map((ebN0Db) => shareDecoded(condition, ebN0Db, frames)),
          ),
        };
      }),
    ),
  );
  const baselines = BIT_RATES.flatMap((bitRate) =>
    [0, DOPPLER_HZ].flatMap((dopplerHz) =>
      baselinesOf(bitRate, dopplerHz, Math.min(frames, MOST_BASELINE_FRAMES)),
    ),
  );
  const falseFrames = RECEIVERS.reduce((sum, receiver) => sum + framesInNoise(receiver, noiseSeconds), 0);
  const figures = {
    frames,
    ifBandwidthHz: IF_BANDWIDTH_HZ,
    ebN0Db: EB_N0_DB,
    curves,
    baselines,
    noiseSeconds,
    falseFrames,
  };
  const [slow, fast] = BIT_RATES.map((bitRate) => chartsOf(bitRate, figures));
  return { figures, text: describe(figures), charts: slow.flatMap((chart, n) => [chart, fast[n]]) };
}

function describe({ frames, curves, baselines, noiseSeconds, falseFrames }: Figures): string {
  const rows = (fading: boolean) =>
    curves
      .filter(({ dopplerHz }) => dopplerHz > 0 === fading)
      .map((curve): [string, Curve] => [
        `  ${curve.bitRate} ${curve.input.padEnd(13)} ${curve.direction.padEnd(8)} ${String(curve.offsetHz).padStart(4)} Hz`,
        curve,
      ]);
  return [
    `Percent of CAC frames decoded at each Eb/N0 in dB, ${frames} frames a point\n`,
    curveTable('White noise', rows(false)),
    curveTable(`Rayleigh fading at ${DOPPLER_HZ} Hz`, rows(true)),
    curveTable(
      'Baselines: discriminator, outbound',
      baselines.map((curve) => [
        `  ${curve.bitRate} ${curve.name}${curve.dopplerHz ? ', fading' : ''}`,
        curve,
      ]),
    ),
    baselines.some(({ name }) => name === 'dsdcc') ? '' : 'dsdcc is not installed (no dsdccx on the PATH)\n',
    `${falseFrames} false frames in ${RECEIVERS.length} × ${noiseSeconds} s of noise\n`,
  ].join('');
}

function chartsOf(bitRate: BitRate, { curves, baselines }: Figures): Chart[] {
  const ours = curves.filter((curve) => curve.bitRate === bitRate);
  const nameOf = ({ input, direction }: Condition) => `${input === 'iq' ? 'IQ' : 'audio'}, ${direction}`;
  const chart = (title: string, dopplerHz: number): Chart => ({
    title: `${bitRate} bps, ${title}`,
    ...CURVE_AXES,
    series: [
      ...ours
        .filter((curve) => curve.dopplerHz === dopplerHz && curve.offsetHz === 0)
        .map((curve) => seriesOf(nameOf(curve), curve)),
      ...baselines
        .filter((curve) => curve.bitRate === bitRate && curve.dopplerHz === dopplerHz)
        .map((curve) => seriesOf(`${curve.name}: audio, outbound`, curve, true)),
    ],
  });
  const offsets = ours
    .filter(({ direction, dopplerHz }) => direction === 'inbound' && dopplerHz === 0)
    .map((curve) => seriesOf(`${nameOf(curve)}, ${curve.offsetHz} Hz`, curve, curve.offsetHz !== 0));
  return [
    chart('white noise', 0),
    chart(`Rayleigh fading at ${DOPPLER_HZ} Hz`, DOPPLER_HZ),
    { title: `${bitRate} bps, lone bursts off frequency`, ...CURVE_AXES, series: offsets },
  ];
}

const keyOf = (frame: Frame) => ('cac' in frame ? frame.cac?.octets.join() : undefined);

/** Outbound frames run back to back. Inbound ones are Long CACs, the weaker code, alone in every other slot. */
function shareDecoded({ direction, ...settings }: Condition, ebN0Db: number, frames: number): number {
  const random = new Random(ebN0Db);
  const link = new TestLink({ ...settings, ebN0Db }, random);
  const demodulator = new Demodulator({ ...settings, sampleRate: SAMPLE_RATE });
  const inbound = direction === 'inbound';
  const periodMs = FRAME_TIMING[settings.bitRate].frameMs * (inbound ? 2 : 1);
  const awaited = new Set<string | undefined>();

  for (let n = 0; n <= frames; n++) {
    if (n < frames) {
      const octets = Uint8Array.from({ length: inbound ? ROOM.longCac : ROOM.cac }, () => random.int(256));
      awaited.add(octets.join());
      const startMs = n * periodMs + Modulator.LOOKAHEAD_MS + (inbound ? random.next() : 0);
      link.send(inbound ? inboundFrame('long', 1, octets) : outboundFrame(octets), startMs);
    }
    for (const { frame } of demodulator.push(link.receive(periodMs))) awaited.delete(keyOf(frame));
  }
  return 1 - awaited.size / frames;
}

function baselinesOf(bitRate: BitRate, dopplerHz: number, frames: number): Baseline[] {
  const { frameMs } = FRAME_TIMING[bitRate];
  const sent = Array.from({ length: frames }, (_, n) => outboundFrame(numberedMessage(n)));
  const keys = new Set(sent.map(keyOf));
  const startsMs = sent.map((_, n) => n * frameMs + Modulator.LOOKAHEAD_MS);
  const [slicer, dsdcc]: number[][] = [[], []];
  for (const ebN0Db of BASELINE_DB) {
    const link = new TestLink(
      { bitRate, input: 'discriminator', ebN0Db, offsetHz: 0, dopplerHz },
      new Random(ebN0Db),
    );
    sent.forEach((frame, n) => link.send(frame, startsMs[n]));
    const audioHz = link.receive((frames + 1) * frameMs);
    slicer.push(
      plainSlicer(bitRate, audioHz, startsMs).filter((frame) => keys.has(keyOf(frame))).length / frames,
    );
    const read = readByDsdcc(bitRate, audioHz, frames);
    if (read !== null) dsdcc.push(read / frames);
  }
  const curve = (name: Baseline['name'], shares: number[]) =>
    shares.length > 0 ? [{ name, bitRate, dopplerHz, ...curveOf(BASELINE_DB, shares) }] : [];
  return [...curve('plain slicer', slicer), ...curve('dsdcc', dsdcc)];
}

function framesInNoise(receiver: Receiver, seconds: number): number {
  const link = new TestLink({ ...receiver, ebN0Db: 0, offsetHz: 0 }, new Random(receiver.bitRate));
  const demodulator = new Demodulator({ ...receiver, sampleRate: SAMPLE_RATE });
  let frames = 0;
  for (let second = 0; second < seconds; second++) frames += demodulator.push(link.receive(1000)).length;
  return frames;
}
