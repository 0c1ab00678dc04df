import { existsSync } from 'node:fs';
import { type BitCount, type Job, MAX_RECORDING_S, type RecordJob, type Trace } from '@talkpath/instruments';
import { CHANNEL_SAMPLE_RATE } from '@talkpath/radio-port';
import { WavWriter } from '@talkpath/recordings';
import { InstrumentClient, type JobResult } from '@talkpath/zone-client';
import { print, table } from '../provision/output';
import { actor } from '../provision/plan-access';
import { findZone, type ZoneOptions } from '../radio/zone-access';

export interface MeasureOptions extends ZoneOptions {
  seconds: number;
}
export type RecordOptions = MeasureOptions & Pick<RecordJob, 'direction' | 'receiver'>;

const READINGS_PER_S = 2;

/** Ctrl-C ends the job early, and keeps what has come. */
async function* run(site: number, job: Job, { dataDir }: ZoneOptions): AsyncGenerator<JobResult, void> {
  const { addresses, tls } = await findZone(dataDir);
  const watch = tls && (await (await import('@talkpath/pki')).watchIdentity(tls));
  const client = new InstrumentClient(addresses, watch?.identity);
  const stop = new AbortController();
  const interrupt = () => stop.abort();
  process.once('SIGINT', interrupt);
  try {
    yield* client.run({ site, job, actor: actor() }, stop.signal);
  } finally {
    process.off('SIGINT', interrupt);
    client.close();
    watch?.close();
  }
}

export async function record(
  site: number,
  channel: number,
  file: string,
  options: RecordOptions,
): Promise<void> {
  const { direction, receiver, seconds } = options;
  if (seconds > MAX_RECORDING_S)
    throw new Error(`A recording lasts at most ${MAX_RECORDING_S} s, not ${seconds}`);
  if (existsSync(file)) throw new Error(`${file} exists already. Remove it, or name another file.`);
  let writer: WavWriter | undefined;
  let samples = 0;
  try {
    for await (const result of run(
      site,
      { type: 'record', channel, direction, receiver, seconds },
      options,
    )) {
      if (result.type !== 'samples') continue;
      const pcm = Buffer.from(result.pcm);
      writer ??= new WavWriter(file, { sampleRate: CHANNEL_SAMPLE_RATE, channels: result.tracks });
      writer.write(new Float32Array(pcm.length >> 1).map((_, at) => pcm.readInt16LE(2 * at) / 32_768));
      samples += pcm.length / 2 / result.tracks;
    }
  } finally {
    writer?.close();
  }
  if (!writer) throw new Error('Nothing was recorded');
  const recordedS = samples / CHANNEL_SAMPLE_RATE;
  print(
    options,
    { file, seconds: recordedS },
    () => `Recorded ${recordedS} s. To read it: talkpath decode ${file}`,
  );
}

/** The signal's figures are those of the last reading that had a carrier. */
export async function measure(site: number, channel: number, options: MeasureOptions): Promise<void> {
  const traces = new Map<string | undefined, Trace>();
  let readings = 0;
  for await (const result of run(site, { type: 'measure', channel }, options)) {
    if (result.type !== 'reading') continue;
    for (const trace of result.traces) {
      const last = traces.get(trace.receiver);
      traces.set(trace.receiver, last?.eye && !trace.eye ? { ...last, errors: trace.errors } : trace);
    }
    if (++readings >= READINGS_PER_S * options.seconds) break;
  }
  const signals = [...traces.values()].map(figuresOf);
  print(options, { site, channel, seconds: readings / READINGS_PER_S, signals }, () =>
    table([
      [
        'SIGNAL',
        'LEVEL',
        'OFFSET',
        'DEVIATION',
        'FSK ERROR',
        'FRAMES',
        'FAILED BLOCKS',
        'CODED BER',
        'PATTERN BER',
      ],
      ...signals.map((signal) => [
        signal.receiver === undefined ? 'transmitter' : `receiver ${signal.receiver}`,
        shown(signal.powerDb, ' dB'),
        shown(signal.offsetHz, ' Hz'),
        shown(signal.symbolDeviationHz, ' Hz'),
        percent(signal.fskError),
        signal.frames,
        signal.failedBlocks,
        rate(signal.coded),
        rate(signal.pattern),
      ]),
    ]),
  );
}

function figuresOf({ direction, receiver, waveform, spectrum, eye, errors }: Trace) {
  const { fskError, symbolDeviationHz, peakDeviationHz, offsetHz } = eye ?? {};
  return {
    ...{ direction, receiver, waveform, fskError, symbolDeviationHz, peakDeviationHz, offsetHz, ...errors },
    powerDb: spectrum?.occupiedHz ? spectrum.powerDb : undefined,
    occupiedHz: eye && spectrum?.occupiedHz,
  };
}

const shown = (value: number | string | undefined, unit: string) =>
  value === undefined ? '-' : value + unit;
const percent = (share: number | undefined) =>
  shown(share === undefined ? share : (100 * share).toFixed(2), '%');
const rate = ({ bits, errors }: BitCount) => (bits === 0 ? '-' : `${percent(errors / bits)} of ${bits}`);
