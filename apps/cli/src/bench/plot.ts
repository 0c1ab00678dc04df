export interface Series {
  name: string;
  points: [x: number, y: number][];
  /** For a baseline or a limit. */
  dashed?: boolean;
}

export interface Axis {
  /** With its unit. */
  label: string;
  /** By default, what the points need. A linear y axis then starts at 0. */
  range?: [least: number, most: number];
  log?: boolean;
}

export interface Chart {
  title: string;
  x: Axis;
  y: Axis;
  series: Series[];
}

const [WIDTH, LEFT, RIGHT, TOP, PLOT_HEIGHT, AXIS_HEIGHT, LEGEND_ROW] = [460, 62, 20, 34, 210, 52, 17];
const PLOT_WIDTH = WIDTH - LEFT - RIGHT;
const COLUMNS = 2;
/** Okabe and Ito's colours, which people who are colour-blind can tell apart. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
const MOST_MARKED_POINTS = 30;

/** Line charts, two to a row, as an SVG document that needs no script or font. */
export function plotSvg(charts: Chart[]): string {
  const legendRows = Math.ceil(Math.max(0, ...charts.map(({ series }) => series.length)) / 2);
  const rowHeight = TOP + PLOT_HEIGHT + AXIS_HEIGHT + legendRows * LEGEND_ROW + 6;
  const width = WIDTH * Math.min(COLUMNS, charts.length);
  const height = rowHeight * Math.ceil(charts.length / COLUMNS);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12">`,
    `<title>${escaped(charts.map(({ title }) => title).join('; '))}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...charts.flatMap((chart, n) => [
      `<g transform="translate(${WIDTH * (n % COLUMNS) + LEFT} ${rowHeight * Math.floor(n / COLUMNS) + TOP})">`,
      ...draw(chart),
      '</g>',
    ]),
    '</svg>\n',
  ].join('\n');
}

function draw(chart: Chart): string[] {
  const drawable = (value: number, { log }: Axis) => Number.isFinite(value) && (!log || value > 0);
  const series = chart.series.map((each) => ({
    ...each,
    points: each.points.filter(([x, y]) => drawable(x, chart.x) && drawable(y, chart.y)),
  }));
  const values = (index: 0 | 1) => series.flatMap(({ points }) => points.map((point) => point[index]));
  const across = scaleOf(chart.x, values(0));
  const up = scaleOf(chart.y, chart.y.log ? values(1) : [0, ...values(1)]);
  const x = (value: number) => +(PLOT_WIDTH * across.share(value)).toFixed(1);
  const y = (value: number) => +(PLOT_HEIGHT * (1 - up.share(value))).toFixed(1);
  const grid = [
    ...across.ticks.map((tick) => `M${x(tick)} 0V${PLOT_HEIGHT}`),
    ...up.ticks.map((tick) => `M0 ${y(tick)}H${PLOT_WIDTH}`),
  ];
  const middle = 'text-anchor="middle"';
  return [
    text(chart.title, PLOT_WIDTH / 2, -12, `${middle} font-weight="bold"`),
    `<path d="${grid.join('')}" stroke="#ddd"/>`,
    `<rect width="${PLOT_WIDTH}" height="${PLOT_HEIGHT}" fill="none" stroke="#888"/>`,
    ...across.ticks.map((tick) => text(tickLabel(tick), x(tick), PLOT_HEIGHT + 16, middle)),
    ...up.ticks.map((tick) => text(tickLabel(tick), -6, y(tick) + 4, 'text-anchor="end"')),
    text(chart.x.label, PLOT_WIDTH / 2, PLOT_HEIGHT + 33, middle),
    text(chart.y.label, -PLOT_HEIGHT / 2, 16 - LEFT, `${middle} transform="rotate(-90)"`),
    ...series.flatMap(({ name, points, dashed }, n) => {
      const colour = COLOURS[n % COLOURS.length];
      const pen = `fill="none" stroke="${colour}" stroke-width="1.6"${dashed ? ' stroke-dasharray="5 3"' : ''}`;
      const marked = points.length <= MOST_MARKED_POINTS && !dashed ? points : [];
      const keyX = (n % 2) * (WIDTH / 2 - 10) - 40;
      const keyY = PLOT_HEIGHT + AXIS_HEIGHT + LEGEND_ROW * (n >> 1);
      return [
        `<polyline points="${points.map(([a, b]) => `${x(a)},${y(b)}`).join(' ')}" ${pen}/>`,
        marked.map(([a, b]) => `<circle cx="${x(a)}" cy="${y(b)}" r="2.2" fill="${colour}"/>`).join(''),
        `<path d="M${keyX} ${keyY - 4}h22" ${pen}/>${text(name, keyX + 28, keyY, 'font-size="11"')}`,
      ];
    }),
  ];
}

/** Where the ticks go, and how far along the axis a value lies. What is off the axis is drawn at its end. */
function scaleOf({ range, log }: Axis, values: number[]) {
  const warp = (value: number) => (log ? Math.log10(value) : value);
  const spread = (range ?? (values.length > 0 ? values : [1])).map(warp);
  let [least, most] = [Math.min(...spread), Math.max(...spread)];
  if (most === least) most++;
  const rough = (most - least) / 8;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = log ? Math.ceil(rough) : decade * ([1, 2, 5].find((size) => size * decade >= rough) ?? 10);
  if (!range) [least, most] = [step * Math.floor(least / step), step * Math.ceil(most / step)];
  const ticks: number[] = [];
  for (let n = Math.ceil(least / step - 1e-9); n <= most / step + 1e-9; n++)
    ticks.push(log ? 10 ** (n * step) : n * step);
  return {
    ticks,
    share: (value: number) => Math.min(1, Math.max(0, (warp(value) - least) / (most - least))),
  };
}

const tickLabel = (value: number) => (value + 0).toLocaleString('en', { maximumSignificantDigits: 6 });

const escaped = (words: string) => words.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);

const text = (words: string, x: number, y: number, attributes: string) =>
  `<text x="${x}" y="${y}" ${attributes}>${escaped(words)}</text>`;
