import { rounded } from './figures';
import type { Series } from './plot';

/** The share of frames decoded against Eb/N0. */
export interface Curve {
  ebN0Db: number[];
  /** At each of `ebN0Db`. */
  decoded: number[];
  /** Where that share first reaches 90%, by interpolation; `null` if it never does. */
  ebN0DbFor90: number | null;
}

export const steps = (from: number, to: number, step: number): number[] =>
  Array.from({ length: (to - from) / step + 1 }, (_, n) => from + n * step);

export function curveOf(ebN0Db: number[], shares: number[]): Curve {
  const decoded = shares.map((share) => rounded(share, 3));
  const i = decoded.findIndex((share) => share >= 0.9);
  if (i <= 0) return { ebN0Db, decoded, ebN0DbFor90: i === 0 ? ebN0Db[0] : null };
  const part = (0.9 - decoded[i - 1]) / (decoded[i] - decoded[i - 1]);
  return {
    ebN0Db,
    decoded,
    ebN0DbFor90: rounded(ebN0Db[i - 1] + part * (ebN0Db[i] - ebN0Db[i - 1])),
  };
}

const NAME_WIDTH = 38;

/** Curves that share their Eb/N0, in percent, under a heading. */
export function curveTable(heading: string, rows: [name: string, curve: Curve][]): string {
  const line = (name: string, values: number[], end: string) =>
    `${name.padEnd(NAME_WIDTH)}${values.map((value) => value.toFixed(0).padStart(4)).join('')}  ${end}\n`;
  const lines = rows.map(([name, { decoded, ebN0DbFor90 }]) =>
    line(
      name,
      decoded.map((share) => 100 * share),
      ebN0DbFor90 === null ? 'never' : `${ebN0DbFor90.toFixed(1)} dB`,
    ),
  );
  return line(heading, rows[0][1].ebN0Db, '90% at') + lines.join('');
}

export const CURVE_AXES = {
  x: { label: 'Eb/N0 (dB)' },
  y: { label: 'Frames decoded (%)', range: [0, 100] as [number, number] },
};

export const seriesOf = (name: string, { ebN0Db, decoded }: Curve, dashed = false): Series => ({
  name,
  dashed,
  points: decoded.map((share, i) => [ebN0Db[i], 100 * share]),
});
