import type { Eye } from '@talkpath/instruments';
import { useEffect, useRef } from 'react';
import { usePalette } from '../page/theme-choice';

/** scope.css lays the canvas over the same box. */
const [WIDTH, HEIGHT] = [320, 250];
const [LEFT, TOP, RIGHT, BOTTOM] = [24, 8, WIDTH - 8, HEIGHT - 22];
const LEVELS = [3, 1, -1, -3];
const PERIODS = 2;

/** Two symbol periods, each with its sampling instant in its middle. */
function paint(canvas: HTMLCanvasElement, { density, columns }: Eye<string>): void {
  const cells = Uint8Array.from(atob(density), (character) => character.charCodeAt(0));
  const picture = new ImageData(PERIODS * columns, cells.length / columns);
  for (let row = 0; row < picture.height; row++)
    for (let column = 0; column < picture.width; column++) {
      const cell = cells[row * columns + ((column + columns / 2) % columns)];
      // The root brings out the faint paths between the levels.
      picture.data[4 * (row * picture.width + column) + 3] = 255 * Math.min(1, 1.3 * Math.sqrt(cell / 255));
    }
  [canvas.width, canvas.height] = [picture.width, picture.height];
  const context = canvas.getContext('2d');
  if (!context) return;
  context.putImageData(picture, 0, 0);
  context.globalCompositeOperation = 'source-in';
  context.fillStyle = getComputedStyle(canvas).color;
  context.fillRect(0, 0, picture.width, picture.height);
}

/** `note` says why the eye is missing, or is old. */
export function EyePlot({ eye, note }: { eye?: Eye<string>; note?: string }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const palette = usePalette();
  useEffect(() => {
    if (canvas.current && eye) paint(canvas.current, eye);
  }, [eye, palette]);

  const y = (level: number) => TOP + ((BOTTOM - TOP) * (1 - level / (eye?.topLevel ?? 6))) / 2;
  const x = (period: number) => LEFT + ((RIGHT - LEFT) * (period + 0.5)) / PERIODS;
  return (
    <figure className={note ? 'plot eye old' : 'plot eye'}>
      <figcaption className="quiet small">
        <span>Eye</span>
        <span className="readout">{note}</span>
      </figcaption>
      <div role="img" aria-label={eye ? 'Eye diagram' : 'No eye diagram'}>
        <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`}>
          <rect className="grid" x={LEFT} y={TOP} width={RIGHT - LEFT} height={BOTTOM - TOP} />
          {LEVELS.map((level) => (
            <g key={level}>
              <path className="grid" d={`M${LEFT} ${y(level)}H${RIGHT}`} />
              <text x={LEFT - 5} y={y(level) + 4} textAnchor="end">
                {level > 0 ? `+${level}` : level}
              </text>
            </g>
          ))}
          {['Symbol', 'Next symbol'].map((label, period) => (
            <g key={label}>
              <path className="grid" d={`M${x(period)} ${TOP}V${BOTTOM}`} />
              <text x={x(period)} y={HEIGHT - 6} textAnchor="middle">
                {label}
              </text>
            </g>
          ))}
        </svg>
        {eye && <canvas ref={canvas} />}
      </div>
    </figure>
  );
}
