import { Random } from '@talkpath/dsp';
import {
  Demodulator,
  FRAME_TIMING,
  inboundFrame,
  Modulator,
  ROOM,
  Voter,
  type BitRate,
  type Frame,
} from '@talkpath/nxdn-core';
import { BLOCK_MS, BLOCK_SAMPLES, CHANNEL_SAMPLE_RATE, type Reception } from '@talkpath/radio-port';
import type { Benchmark } from './command';
import { CURVE_AXES, curveOf, curveTable, seriesOf, steps, type Curve } from './curves';
import { rounded } from './figures';
import { DOPPLER_HZ, TestLink, type LinkSettings } from './test-link';

const EB_N0_DB = steps(2, 20, 2);
/** The second receiver is 150 km of path further off, and its oscillator is not the first's. */
const RECEIVERS = [
  { receiver: 'near', delayMs: 0, offsetHz: 100 },
  { receiver: 'far', delayMs: 0.5, offsetHz: -100 },
];
const METHODS = { single: 'one receiver', selection: 'selection', voting: 'voting' };

type Method = keyof typeof METHODS;
type Condition = Pick<LinkSettings, 'bitRate' | 'input'>;

interface Run extends Condition, Record<Method, Curve> {
  /** At 90%. */
  gainOverSingleDb: number | null;
  gainOverSelectionDb: number | null;
}

interface Figures {
  frames: number;
  dopplerHz: number;
  runs: Run[];
  /** Frames that the voter gave twice, or with the wrong octets. */
  wrongFrames: number;
}

/** Lone Long CACs reach two receivers through independent Rayleigh fading. */
export function benchVoting(frames: number): Benchmark<Figures> {
  let wrongFrames = 0;
  const runs = ([4800, 9600] as BitRate[]).flatMap((bitRate) =>
    (['iq', 'discriminator'] as const).map((input): Run => {
      const points = EB_N0_DB.map((ebN0Db) => measure({ bitRate, input }, ebN0Db, frames));
      wrongFrames += points.reduce((sum, { wrong }) => sum + wrong, 0);
      const curve = (method: Method) =>
        curveOf(
          EB_N0_DB,
          points.map((point) => point[method].size / frames),
        );
      const [single, selection, voting] = [curve('single'), curve('selection'), curve('voting')];
      const gainOver = ({ ebN0DbFor90 }: Curve) =>
        ebN0DbFor90 === null || voting.ebN0DbFor90 === null
          ? null
          : rounded(ebN0DbFor90 - voting.ebN0DbFor90);
      return {
        bitRate,
        input,
        single,
        selection,
        voting,
        gainOverSingleDb: gainOver(single),
        gainOverSelectionDb: gainOver(selection),
      };
    }),
  );
  const methods = Object.entries(METHODS) as [Method, string][];
  const describe = (run: Run) =>
    curveTable(
      `${run.bitRate} bps, ${run.input}`,
      methods.map(([method, name]) => [`  ${name}`, run[method]]),
    ) +
    `  Voting gains ${run.gainOverSingleDb ?? '?'} dB over one receiver, and ${run.gainOverSelectionDb ?? '?'} dB over selection\n`;
  return {
    figures: { frames, dopplerHz: DOPPLER_HZ, runs, wrongFrames },
    text:
      `Percent of lone bursts decoded at each mean Eb/N0 in dB, fading at ${DOPPLER_HZ} Hz, ${frames} a point\n` +
      `${runs.map(describe).join('')}${wrongFrames} frames were wrong or given twice\n`,
    charts: runs.map((run) => ({
      title: `${run.bitRate} bps from ${run.input === 'iq' ? 'IQ' : 'audio'}, Rayleigh fading at ${DOPPLER_HZ} Hz`,
      ...CURVE_AXES,
      series: methods.map(([method, name]) => seriesOf(name, run[method], method !== 'voting')),
    })),
  };
}

/** Selection is given the best that it could do: a frame counts if either receiver decodes it. */
function measure({ bitRate, input }: Condition, ebN0Db: number, frames: number) {
  const random = new Random(ebN0Db);
  const sampleRate = CHANNEL_SAMPLE_RATE;
  const paths = RECEIVERS.map(({ receiver, delayMs, offsetHz }) => ({
    receiver,
    delayMs,
    link: new TestLink({ bitRate, input, ebN0Db, offsetHz, dopplerHz: DOPPLER_HZ, sampleRate }, random),
    demodulator: new Demodulator({ bitRate, input, sampleRate, polarity: 'normal' }),
  }));
  const voter = new Voter({ bitRate, sampleRate });
  const periodMs = 2 * FRAME_TIMING[bitRate].frameMs;
  const sent = new Set<string>();
  const result = {
    single: new Set<string>(),
    selection: new Set<string>(),
    voting: new Set<string>(),
    wrong: 0,
  };
  const keysOf = (heard: { frame: Frame }[]) =>
    heard.flatMap(({ frame }) => ('cac' in frame && frame.cac ? frame.cac.octets.join() : []));

  for (let n = 0; n < frames; n++) {
    const octets = Uint8Array.from({ length: ROOM.longCac }, () => random.int(256));
    sent.add(octets.join());
    const startMs = n * periodMs + Modulator.LOOKAHEAD_MS + random.next();
    for (const { link, delayMs } of paths) link.send(inboundFrame('long', 1, octets), startMs + delayMs);
    for (let ms = 0; ms < periodMs; ms += BLOCK_MS) {
      const receptions = paths.map(({ receiver, link, demodulator }, index): Reception => {
        const samples = link.receive(BLOCK_MS);
        for (const key of keysOf(demodulator.push(samples)).filter((each) => sent.has(each))) {
          result.selection.add(key);
          if (index === 0) result.single.add(key);
        }
        return input === 'iq'
          ? { receiver, kind: 'iq', iq: samples }
          : { receiver, kind: 'audio', audio: samples };
      });
      for (const key of keysOf(voter.push(receptions, BLOCK_SAMPLES))) {
        if (sent.has(key) && !result.voting.has(key)) result.voting.add(key);
        else result.wrong++;
      }
    }
  }
  return result;
}
