import { openFrontEnd, packBits } from '@talkpath/dsp';
import { type BitRate, decodeFrame, fillRoom, type Frame, ROOM, waveformOf } from '@talkpath/nxdn-core';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SAMPLE_RATE } from './test-link';

export const DSDCC_MODES: Record<BitRate, string[]> = { 4800: ['-fi', '-d', '0'], 9600: ['-fn', '-d', '1'] };

/**
 * The textbook receiver: the filter of TS 1-A §3.5, three thresholds and a hard-decision decoder. It is told when
 * each frame starts and at what level, so no real one does better.
 */
export function plainSlicer(bitRate: BitRate, audioHz: Float32Array, startsMs: number[]): Frame[] {
  const waveform = waveformOf(bitRate);
  const { symbolRate, levelHz } = waveform.spec;
  const frontEnd = openFrontEnd(waveform, { sampleRate: SAMPLE_RATE, input: 'discriminator' });
  frontEnd.push(audioHz);
  return startsMs.flatMap((startMs) => {
    // A discriminator's output trails by half a sample.
    const time = (startMs / 1000 + 0.5 / SAMPLE_RATE) * symbolRate + 0.5;
    const symbols = frontEnd.symbols(time, 1, new Float32Array(192));
    const bits = Uint8Array.from({ length: 384 }, (_, i) =>
      Number(i % 2 === 0 ? symbols[i >> 1] < 0 : Math.abs(symbols[i >> 1]) > 2 * levelHz),
    );
    return decodeFrame(packBits(bits))?.frame ?? [];
  });
}

/** dsdcc prints this message's location, so each frame of a run gets its own. */
export const numberedMessage = (n: number): Uint8Array =>
  fillRoom(
    {
      type: 'ADJ_SITE_INFO',
      sites: [
        { location: { category: 'local', system: n + 1, site: 1 }, siteNumber: 1, channel: 1 + (n % 1000) },
      ],
    },
    { link: 'control-outbound' },
    ROOM.cac,
  );

/** How many of `count` numbered messages dsdcc reads, with or without its symbol PLL. `null` if it is not installed. */
export function readByDsdcc(bitRate: BitRate, audioHz: Float32Array, count: number): number | null {
  const folder = mkdtempSync(join(tmpdir(), 'talkpath-bench-'));
  try {
    const input = join(folder, 'signal.s16');
    // The +3 level at a fifth of full scale, which leaves room for noise.
    const scale = 32767 / 15 / waveformOf(bitRate).spec.levelHz;
    writeFileSync(input, new Int16Array(audioHz.map((hz) => Math.max(-32767, Math.min(32767, hz * scale)))));
    let most = 0;
    for (const flags of [[], ['-x']]) {
      const args = [...DSDCC_MODES[bitRate], ...flags, '-i', input, '-n', '-o', '/dev/null'];
      const { error, stderr } = spawnSync('dsdccx', args, { encoding: 'latin1', maxBuffer: 1 << 28 });
      if (error && 'code' in error && error.code === 'ENOENT') return null;
      if (error) throw error;
      const printed = new Set(Array.from(stderr.matchAll(/location: ([0-9a-f]{6})/g), ([, hex]) => hex));
      const locationOf = (n: number) => Buffer.from(numberedMessage(n)).toString('hex', 1, 4);
      most = Math.max(most, [...Array(count).keys()].filter((n) => printed.has(locationOf(n))).length);
    }
    return most;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
