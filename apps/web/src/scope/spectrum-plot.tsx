import type { Spectrum } from '@talkpath/instruments';

const [WIDTH, HEIGHT] = [480, 250];
const [LEFT, TOP, RIGHT, BOTTOM] = [36, 8, WIDTH - 8, HEIGHT - 22];
const RANGE_DB = 100;
const STEP_DB = 20;
const TICKS_KHZ = [-9, -6, -3, 0, 3, 6, 9];

interface SpectrumProps {
  spectrum: Spectrum;
  peaksDb: number[];
  /** The channel's own, which is shaded. */
  widthHz: number;
}

export function SpectrumPlot({ spectrum: { levelsDb, spanHz }, peaksDb, widthHz }: SpectrumProps) {
  const highestDb = Math.max(...peaksDb);
  const silent = highestDb === Math.min(...peaksDb);
  const topDb = silent ? 0 : STEP_DB * Math.ceil(highestDb / STEP_DB);
  const x = (hz: number) => LEFT + (RIGHT - LEFT) * (0.5 + hz / spanHz);
  const y = (levelDb: number) => TOP + (BOTTOM - TOP) * Math.min(1, (topDb - levelDb) / RANGE_DB);
  const points = (values: number[]) =>
    values
      .map((levelDb, at) => `${x(spanHz * (at / values.length - 0.5)).toFixed(1)},${y(levelDb).toFixed(1)}`)
      .join(' ');
  const gridDb = Array.from({ length: RANGE_DB / STEP_DB + 1 }, (_, at) => topDb - at * STEP_DB);
  return (
    <figure className="plot spectrum">
      <figcaption className="quiet small">
        <span className="pen">Spectrum, dB</span>
        <span className="pen pen-1">Peak</span>
      </figcaption>
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={`Spectrum, ${spanHz / 1000} kHz wide`}>
        <rect className="band" x={x(-widthHz / 2)} y={TOP} width={x(widthHz) - x(0)} height={BOTTOM - TOP} />
        {gridDb.map((levelDb) => (
          <g key={levelDb}>
            <path className="grid" d={`M${LEFT} ${y(levelDb)}H${RIGHT}`} />
            <text x={LEFT - 5} y={y(levelDb) + 4} textAnchor="end">
              {levelDb}
            </text>
          </g>
        ))}
        {TICKS_KHZ.map((kHz) => (
          <g key={kHz}>
            <path className="grid" d={`M${x(1000 * kHz)} ${TOP}V${BOTTOM}`} />
            <text x={x(1000 * kHz)} y={HEIGHT - 6} textAnchor="middle">
              {kHz > 0 ? `+${kHz}` : kHz || '0 kHz'}
            </text>
          </g>
        ))}
        {!silent && <polyline className="peak" points={points(peaksDb)} />}
        {!silent && <polyline className="now" points={points(levelsDb)} />}
      </svg>
    </figure>
  );
}
