import { setFlagsFromString } from 'node:v8';
import { ModeScanner } from '@talkpath/dsp';
import { NXDN_MODES, type ReceivedFrame as NxdnFrame } from '@talkpath/nxdn-core';
import { P25_MODE, type ReceivedFrame as P25Frame } from '@talkpath/p25-core';
import { RecordingReader, type RawFormat } from '@talkpath/recordings';
import { NxdnEntries } from './nxdn-entries';
import { writeOut } from './output';
import { P25Entries } from './p25-entries';
import { Progress } from './progress';
import { Summary } from './summary';
import { Transcript } from './transcript';

export interface DecodeOptions {
  json?: boolean;
  all?: boolean;
  format?: RawFormat;
  rate?: number;
  offset?: number;
}

export function decode(file: string, options: DecodeOptions): void {
  const { format, rate } = options;
  if (format && rate === undefined) throw new Error('raw input needs its sample rate: add --rate HZ');
  if (!format && rate !== undefined)
    throw new Error('--rate is for raw input: add --format s16|cu8|cs16|cf32');
  const recording = new RecordingReader(
    file,
    format && rate !== undefined ? { format, sampleRate: rate } : undefined,
  );
  try {
    decodeRecording(recording, options);
  } finally {
    recording.close();
  }
}

function decodeRecording(recording: RecordingReader, { json, all = false, offset }: DecodeOptions): void {
  const { sampleRate, channels } = recording.format;
  if (offset !== undefined && channels === 1)
    throw new Error(`--offset is for IQ, and ${recording.name} is audio`);
  if (offset !== undefined && Math.abs(offset) >= sampleRate / 2) {
    throw new Error(`--offset ${offset} Hz is outside the recording, which spans ±${sampleRate / 2} Hz`);
  }
  const scanner = new ModeScanner<NxdnFrame | P25Frame>(
    { sampleRate, input: channels === 2 ? 'iq' : 'discriminator', offsetHz: offset },
    [...NXDN_MODES, P25_MODE],
  );
  const [nxdn, p25] = [new NxdnEntries(), new P25Entries()];
  const transcript = new Transcript(all);
  const summary = new Summary(recording);
  const progress = new Progress();
  // The heavy work is in WebAssembly. Inlining the rest, and collecting on many threads, cost more than they save.
  setFlagsFromString('--no-turbo-inlining --no-parallel-scavenge');

  /** False once nobody reads the output. */
  const print = (frames: (NxdnFrame | P25Frame)[]): boolean => {
    let text = '';
    for (const received of frames) {
      const entry = 'statuses' in received ? p25.read(received) : nxdn.read(received);
      summary.addFrame(received, entry);
      text += json ? entry.jsonLine() : transcript.linesOf(entry.account(), received.startMs);
    }
    if (text === '') return true;
    progress.clear();
    return writeOut(text);
  };

  for (let samples = recording.read(); samples; samples = recording.read()) {
    summary.addSamples(samples);
    if (!print(scanner.push(samples))) return;
    progress.update(recording.progress, summary);
  }
  progress.clear();
  if (summary.seconds === 0) throw new Error(`${recording.name} holds no samples`);
  if (!print(scanner.flush())) return;

  if (recording.cutOff)
    process.stderr.write(`talkpath: ${recording.name} is cut off after ${summary.seconds.toFixed(2)} s\n`);
  if (summary.frames === 0) process.stderr.write(`talkpath: ${summary.explainNothing()}\n`);
  else if (json) process.stderr.write(summary.describe(0));
  else writeOut(`\n${summary.describe(transcript.hiddenRepeats)}`);
}
