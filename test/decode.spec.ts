import { fromHex, type Frame } from '@talkpath/nxdn-core';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, TALKPATH, talkpath } from './support/cli';
import { controlFrame, decodeJson, transmit, writeWav } from './support/decode';

const folder = scratchFolder();
const ASSIGNMENT = '04002003E900C81002';
const assignments = (count: number) => Array<Frame>(count).fill(controlFrame(fromHex(ASSIGNMENT)));

function record(name: string, frames: Frame[]): string {
  const { modulator, count } = transmit(frames, 9600);
  const audio = modulator.render(count).deviationHz.map((hz) => hz / 8000);
  return writeWav(join(folder, name), audio, { sampleRate: 48_000, channels: 1 });
}

function file(name: string, contents: string | Uint8Array): string {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

it('prints one JSON line for each frame, and the summary on standard error', () => {
  const { stdout, stderr } = talkpath(['decode', record('three.wav', assignments(3)), '--json']);
  expect(
    stdout
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject(
    [0.01, 0.05, 0.09].map((time) => ({
      time: expect.closeTo(time, 4),
      protocol: 'nxdn',
      bitRate: 9600,
      ran: 1,
      blocks: [{ channel: 'CAC', ok: true, hex: `01${ASSIGNMENT}`.padEnd(38, '0') }],
      collision: { idle: true, permit: false },
      messages: [{ type: 'VCALL_ASSGN', source: 1001, destination: 200, channel: 2 }],
    })),
  );
  expect(stderr).toContain('3 frames: 3 good');
});

it('shows a repeated message once, unless asked for all', () => {
  const path = record('repeats.wav', assignments(5));
  const shown = (...flags: string[]) =>
    talkpath(['decode', path, ...flags]).stdout.match(/RAN 1 +VCALL_ASSGN/g);
  expect(shown()).toHaveLength(1);
  expect(shown('--all')).toHaveLength(5);
});

it.each([
  ['cu8', 1_024_000, (iq: Float32Array) => Uint8Array.from(iq, (value) => 128 + 100 * value)],
  ['cs16', 250_000, (iq: Float32Array) => Int16Array.from(iq, (value) => 9000 * value)],
  ['cf32', 8000, (iq: Float32Array) => iq],
])('reads raw %s at %d Hz from standard input', (format, rate, convert) => {
  const { modulator, count } = transmit(assignments(3), 4800, rate);
  const input = new Uint8Array(convert(modulator.renderIq(count)).buffer);
  const lines = decodeJson(['-', '--format', format, '--rate', String(rate)], { input });
  expect(lines.map(({ bitRate, messages }) => [bitRate, messages[0].type])).toEqual(
    Array(3).fill([4800, 'VCALL_ASSGN']),
  );
});

it('keeps control characters in a talker alias away from the terminal', () => {
  const segments = ['141B5B324A', '249B070D41', '3400000000', '4400000000'].map(
    (segment) => ({ kind: 'facch1', octets: fromHex(`3F688204${segment}`) }) as const,
  );
  const common = {
    kind: 'voice',
    rfChannel: 'RDCH',
    direction: 'inbound',
    sacchMode: 'superframe',
    sacch: { ran: 1, structure: 3, bits: 0 },
  } as const;
  const path = record(
    'alias.wav',
    [0, 2].map((n) => ({ ...common, halves: [segments[n], segments[n + 1]] })),
  );
  for (const flags of [[], ['--json']]) {
    const { stdout } = talkpath(['decode', path, ...flags]);
    expect(stdout).toContain('[2J');
    expect(stdout.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  }
});

it('decodes what there is of a file that is cut off, and says so', () => {
  const path = file('cut.wav', readFileSync(record('whole.wav', assignments(10))).subarray(0, 20_001));
  const { status, stdout, stderr } = talkpath(['decode', path]);
  expect([status, stdout, stderr]).toEqual([
    0,
    expect.stringContaining('4 good'),
    expect.stringContaining('cut off after 0.21 s'),
  ]);
});

it('says that a recording is silent', () => {
  const path = writeWav(join(folder, 'silent.wav'), new Float32Array(48_000), {
    sampleRate: 48_000,
    channels: 2,
  });
  expect(talkpath(['decode', path, '--json'])).toEqual({
    status: 0,
    stdout: '',
    stderr: expect.stringMatching(/no NXDN or P25 frames.*silent/),
  });
});

it.each<[string, () => string[]]>([
  ['no such file', () => [join(folder, 'missing.wav')]],
  ['is a folder', () => [folder]],
  ['is empty', () => [file('empty.wav', '')]],
  ['is an MP3 file', () => [file('song.wav', 'ID3\x03'.padEnd(99, '\0'))]],
  [
    'holds no samples',
    () => [file('header.wav', readFileSync(record('one.wav', assignments(1))).subarray(0, 44))],
  ],
  ['add --rate', () => [file('raw', 'abcd'), '--format', 's16']],
  ['sample rate must be', () => [file('raw', 'abcd'), '--format', 's16', '--rate', '48']],
  ['--offset is for IQ', () => [record('one.wav', assignments(1)), '--offset', '3k']],
])('fails with "%s"', (message, args) => {
  expect(talkpath(['decode', ...args(), '--json'])).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

it('stops quietly when its reader goes away', () => {
  const script = '{ "$0" "$1" decode "$2" --json; echo "status $?" >&2; } | head -n 1';
  const { stdout, stderr } = spawnSync(
    'sh',
    ['-c', script, process.execPath, TALKPATH, record('long.wav', assignments(500))],
    { encoding: 'utf8' },
  );
  expect([stdout.split('\n').length, stderr]).toEqual([2, 'status 0\n']);
});
