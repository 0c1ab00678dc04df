import { plotSvg } from './plot';

const lineOf = (svg: string) => /<polyline points="([^"]*)"/.exec(svg)[1];

it('spaces points evenly by decade on a log axis, and leaves out those that it cannot place', () => {
  const points: [number, number][] = [
    [0, 1],
    [1, 0],
    [10, 5],
    [50, NaN],
    [100, 10],
  ];
  const svg = plotSvg([
    { title: 'a', x: { label: 'x', log: true }, y: { label: 'y' }, series: [{ name: 's', points }] },
  ]);
  expect(lineOf(svg)).toBe('0,210 189,105 378,0');
});

it('draws a chart that has no points, and keeps its words as text', () => {
  const svg = plotSvg([
    { title: '<b>&', x: { label: 'x' }, y: { label: 'y' }, series: [{ name: 's', points: [] }] },
  ]);
  expect(svg).toContain('&#60;b&#62;&#38;');
  expect(svg).not.toMatch(/NaN|Infinity|<b>/);
});
