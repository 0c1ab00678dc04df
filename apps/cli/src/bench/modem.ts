import { Random } from '@talkpath/dsp';
import {
  fillRoom,
  FRAME_TIMING,
  Modulator,
  ROOM,
  type BitRate,
  type Frame,
  type MessageInit,
} from '@talkpath/nxdn-core';
import { spawnSync } from 'node:child_process';
import {
  appendFileSync,
  closeSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { DSDCC_MODES } from './baselines';
import type { Benchmark } from './command';
import { rounded } from './figures';
import { outboundFrame, SAMPLE_RATE, TestLink } from './test-link';

const EB_N0_DB = 20;
/** Talkpath's time is short and so varies more: the median of this many runs is taken. */
const RUNS = 3;
/** Memory is also measured on the file this many times over. */
const REPEATS = 4;
/** No discriminator sample exceeds half the sample rate, so nothing clips. */
const PCM_PER_HZ = 32767 / (SAMPLE_RATE / 2);
const COMMAND_NOT_FOUND = 127;

/** For each second of signal. */
interface Cpu {
  userMsPerSecond: number;
  systemMsPerSecond: number;
}

interface Run {
  bitRate: BitRate;
  framesSent: number;
  framesDecoded: number;
  talkpath: Cpu;
  /** `null` when `dsdccx` is not installed. */
  dsdcc: Cpu | null;
  /** Our user time over dsdcc's. */
  ratio: number | null;
  /** Talkpath's peak resident memory on the file, and on one `REPEATS` times as long. */
  peakMb: number;
  longPeakMb: number;
}

/** Decodes the same file with `talkpath decode --json` and with dsdcc, and times each whole process. */
export function benchModem(seconds: number): Benchmark<{ seconds: number; cpu: string; runs: Run[] }> {
  const folder = mkdtempSync(join(tmpdir(), 'talkpath-bench-'));
  try {
    const runs = ([4800, 9600] as const).map((bitRate) => measure(bitRate, seconds, folder));
    const heading = `User CPU for each second of 48 kHz discriminator audio, over ${seconds} s of control channel\n`;
    return {
      figures: { seconds, cpu: cpus()[0]?.model ?? 'unknown', runs },
      text: heading + runs.map(describe).join(''),
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function describe({
  bitRate,
  framesSent,
  framesDecoded,
  talkpath,
  dsdcc,
  ratio,
  peakMb,
  longPeakMb,
}: Run): string {
  const peer = dsdcc
    ? `dsdcc ${dsdcc.userMsPerSecond.toFixed(2)} ms, ratio ${ratio ?? 'unknown'}`
    : 'dsdcc is not installed (no dsdccx on the PATH)';
  return `${bitRate} bps: talkpath ${talkpath.userMsPerSecond.toFixed(2)} ms (${framesDecoded} of ${framesSent} frames), ${peer}\n  peak memory ${peakMb} MB, and ${longPeakMb} MB on a file ${REPEATS} times as long\n`;
}

function measure(bitRate: BitRate, seconds: number, folder: string): Run {
  const [signal, output] = [join(folder, 'control.s16'), join(folder, 'output')];
  const framesSent = recordControlChannel(signal, bitRate, seconds);

  const decode = ['decode', signal, '--json', '--format', 's16', '--rate', String(SAMPLE_RATE)];
  const [probe, peak] = [join(folder, 'probe.cjs'), join(folder, 'peak')];
  writeFileSync(
    probe,
    `process.on('exit', () => require('fs').writeFileSync(${JSON.stringify(peak)}, String(process.resourceUsage().maxRSS)));`,
  );
  const runTalkpath = () => {
    const cpu = timeProcess(
      [process.execPath, '--require', probe, process.argv[1], ...decode],
      output,
      seconds,
    );
    if (!cpu) throw new Error('could not start talkpath decode');
    return { cpu, peakMb: Math.round(Number(readFileSync(peak, 'utf8')) / 1024) };
  };
  const { cpu: talkpath, peakMb } = Array.from({ length: RUNS }, runTalkpath).sort(
    (a, b) => a.cpu.userMsPerSecond - b.cpu.userMsPerSecond,
  )[RUNS >> 1];
  const framesDecoded = readFileSync(output, 'latin1').split('"ok":true').length - 1;

  const dsdcc = timeProcess(
    ['dsdccx', ...DSDCC_MODES[bitRate], '-i', signal, '-o', '/dev/null'],
    output,
    seconds,
  );
  const ratio = dsdcc?.userMsPerSecond ? rounded(talkpath.userMsPerSecond / dsdcc.userMsPerSecond, 3) : null;

  const once = readFileSync(signal);
  for (let n = 1; n < REPEATS; n++) appendFileSync(signal, once);
  return {
    bitRate,
    framesSent,
    framesDecoded,
    talkpath,
    dsdcc,
    ratio,
    peakMb,
    longPeakMb: runTalkpath().peakMb,
  };
}

/** A busy site, whose every frame differs from the last. Returns the number of frames. */
function recordControlChannel(path: string, bitRate: BitRate, seconds: number): number {
  const random = new Random(bitRate);
  const link = new TestLink({ bitRate, input: 'discriminator', ebN0Db: EB_N0_DB, offsetHz: 0 }, random);
  const { frameMs } = FRAME_TIMING[bitRate];
  const frames = Math.floor((1000 * seconds) / frameMs);
  const file = openSync(path, 'w');
  for (let n = 0; n <= frames; n++) {
    if (n < frames) link.send(assignment(bitRate, random), n * frameMs + Modulator.LOOKAHEAD_MS);
    const audioHz = link.receive(frameMs);
    for (let i = 0; i < audioHz.length; i++) audioHz[i] *= PCM_PER_HZ;
    writeFileSync(file, new Int16Array(audioHz));
  }
  closeSync(file);
  return frames;
}

function assignment(bitRate: BitRate, random: Random): Frame {
  const message: MessageInit = {
    type: 'VCALL_ASSGN',
    callType: 'conference',
    mode: `${bitRate}-EHR`,
    source: 1 + random.int(60_000),
    destination: 1 + random.int(60_000),
    callTimerS: 60,
    channel: 1 + random.int(1000),
  };
  return outboundFrame(fillRoom(message, { link: 'control-outbound' }, ROOM.cac));
}

/** Node cannot ask for a child's CPU time, but the shell's `times` can. `null` if there is no such program. */
function timeProcess(command: string[], output: string, seconds: number): Cpu | null {
  const script = '"$@" > "$0" 2> /dev/null || exit; times';
  const { status, stdout } = spawnSync('sh', ['-c', script, output, ...command], { encoding: 'utf8' });
  if (status === COMMAND_NOT_FOUND) return null;
  if (status !== 0) throw new Error(`${command.join(' ')} failed with status ${status}`);
  const [user, system] = [...stdout.matchAll(/(\d+)m\s*([\d.,]+)s/g)]
    .slice(-2)
    .map(([, minutes, rest]) =>
      rounded((1000 * (60 * Number(minutes) + Number(rest.replace(',', '.')))) / seconds, 3),
    );
  return { userMsPerSecond: user, systemMsPerSecond: system };
}
