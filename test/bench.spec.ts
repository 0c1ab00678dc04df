import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, talkpath } from './support/cli';
import { describeWithProgram, findProgram } from './support/needs';

const folder = scratchFolder();

describeWithProgram('dsdccx', 'talkpath bench modem, beside dsdcc', () => {
  it('times both decoders at both rates', () => {
    const { runs } = JSON.parse(talkpath(['bench', 'modem', '--json', '--seconds', '8']).stdout);
    expect(runs).toMatchObject([
      { bitRate: 4800, framesSent: 100, framesDecoded: 100 },
      { bitRate: 9600, framesSent: 200, framesDecoded: 200 },
    ]);
    for (const run of runs) {
      expect(run.ratio).toBeCloseTo(run.talkpath.userMsPerSecond / run.dsdcc.userMsPerSecond, 2);
      expect(Math.min(run.peakMb, run.longPeakMb)).toBeGreaterThan(20);
    }
  });
});

it('says so when dsdcc is absent', () => {
  symlinkSync(findProgram('sh') ?? '/bin/sh', join(folder, 'sh'));
  const { status, stdout } = talkpath(['bench', 'modem', '--seconds', '1'], { env: { PATH: folder } });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/12 of 12 frames\), dsdcc is not installed/)]);
});

function bench(name: string, ...args: string[]) {
  const plot = join(folder, `${name}.svg`);
  const figures = JSON.parse(talkpath(['bench', name, '--json', '--plot', plot, ...args]).stdout);
  const svg = readFileSync(plot, 'utf8');
  expect(svg).not.toMatch(/NaN|Infinity|undefined|points=""/);
  return { figures, lines: svg.split('<polyline').length - 1 };
}

it('measures sensitivity curves that rise to every frame, sooner than those of its baselines', () => {
  const { figures, lines } = bench('sensitivity', '--frames', '6', '--noise-seconds', '2');
  expect(figures.curves).toHaveLength(32);
  expect(figures.falseFrames).toBe(0);
  for (const { decoded } of figures.curves) {
    expect(decoded[0]).toBeLessThan(0.9);
    expect(decoded.at(-1)).toBe(1);
  }
  const { baselines } = figures;
  expect(baselines).toHaveLength(findProgram('dsdccx') ? 8 : 4);
  for (const { decoded } of baselines) expect(Math.max(...decoded)).toBeGreaterThan(0.5);
  expect(figures.curves[0].ebN0DbFor90).toBeLessThan(baselines[0].ebN0DbFor90 - 2);
  expect(lines).toBe(28 + baselines.length);
});

it('measures a gain from voting over selection, and from selection over one receiver', () => {
  const { figures, lines } = bench('voting', '--frames', '8');
  const total = (method: string) =>
    figures.runs.flatMap((run) => run[method].decoded).reduce((sum: number, share: number) => sum + share);
  expect(total('voting')).toBeGreaterThan(total('selection') + 1);
  expect(total('selection')).toBeGreaterThan(total('single') + 1);
  expect([figures.wrongFrames, lines]).toEqual([0, 12]);
});

it('transmits with the deviation and bandwidth of TS 1-A, and decodes beside a neighbour 50 dB stronger', () => {
  const { neighbourDb, runs } = bench('spectrum', '--frames', '20').figures;
  const limits = [
    [1337, 4000],
    [3056, 8300],
  ];
  limits.forEach(([deviationHz, bandwidthHz], n) => {
    expect(runs[n].deviationHz / deviationHz).toBeCloseTo(1, 2);
    expect(runs[n].occupiedBandwidthHz).toBeLessThanOrEqual(bandwidthHz);
    expect(runs[n].occupiedBandwidthHz).toBeGreaterThan(0.9 * bandwidthHz);
    expect(runs[n].decoded[neighbourDb.indexOf(50)]).toBe(1);
  });
});
