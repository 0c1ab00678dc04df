import { mix } from '../fm/phase';
import { Channelizer } from './channelizer';
import { Combiner } from './combiner';

const RATES = [
  48e3, 96e3, 192e3, 240e3, 250e3, 384e3, 480e3, 960e3, 1e6, 1.2e6, 1.536e6, 1.92e6, 2.048e6, 2.4e6, 10e6,
];

/** Block `n` of a carrier, whose amplitude may vary with time. */
function tone(hz: number, sampleRate: number, n: number, amplitude: (ms: number) => number = () => 1) {
  const count = sampleRate / 100;
  const iq = new Float32Array(2 * count);
  for (let i = 0; i < count; i++) {
    const seconds = (n * count + i) / sampleRate;
    iq[2 * i] = amplitude(1000 * seconds) * Math.cos(2 * Math.PI * hz * seconds);
    iq[2 * i + 1] = amplitude(1000 * seconds) * Math.sin(2 * Math.PI * hz * seconds);
  }
  return iq;
}

const peak = (iq: Float32Array) => {
  let most = 0;
  for (let i = 0; i < iq.length; i += 2) most = Math.max(most, iq[i] ** 2 + iq[i + 1] ** 2);
  return Math.sqrt(most);
};

/** The worst difference between blocks and what they should be, once one constant phase is taken out. */
function worstError(blocks: Float32Array[], expected: Float32Array[]) {
  const phase = ([i, q]: Float32Array) => Math.atan2(q, i) / (2 * Math.PI);
  const turns = phase(expected[0]) - phase(blocks[0]);
  return Math.max(
    ...blocks.map((block, n) => {
      mix(block, 0, turns);
      return peak(block.map((value, i) => value - expected[n][i]));
    }),
  );
}

describe.each(RATES)('at %d Hz', (sampleRate) => {
  const offsetHz = -0.3 * sampleRate + 1234.5;
  const offsetsHz = new Map([
    [7, offsetHz],
    [8, offsetHz + 12_500],
  ]);
  const swell = (ms: number) => 0.7 + 0.3 * Math.sin(ms);

  it('takes out a channel, 1.25 ms late, and leaves its neighbour empty', () => {
    const channelizer = new Channelizer({ sampleRate, offsetsHz });
    const [, ...blocks] = [0, 1, 2].map((n) => {
      const channels = channelizer.push(tone(offsetHz + 3000, sampleRate, n, swell));
      if (n > 0) expect(peak(channels.get(8))).toBeLessThan(2e-5);
      return channels.get(7).slice();
    });
    const expected = [1, 2].map((n) => tone(3000, 24_000, n, (ms) => swell(ms - channelizer.delayMs)));
    expect(worstError(blocks, expected)).toBeLessThan(1e-4);
  });

  it('puts a channel in its place, 1.25 ms late, and nothing else', () => {
    const combiner = new Combiner({ sampleRate, offsetsHz });
    const [, ...blocks] = [0, 1, 2].map((n) =>
      combiner.push(new Map([[7, tone(-5000, 24_000, n, swell)]])).slice(),
    );
    const level = (ms: number) => combiner.gain * swell(ms - combiner.delayMs);
    const expected = [1, 2].map((n) => tone(offsetHz - 5000, sampleRate, n, level));
    expect(worstError(blocks, expected)).toBeLessThan(3e-5);
  });
});

it('cannot clip, even when every carrier is in phase and reverses at once', () => {
  const offsetsHz = new Map(Array.from({ length: 30 }, (_, n) => [n, 0]));
  const combiner = new Combiner({ sampleRate: 480_000, offsetsHz });
  const peaks = [1, -1, 1].map((sign) => {
    const iq = tone(0, 24_000, 0, () => sign);
    return peak(combiner.push(new Map([...offsetsHz.keys()].map((channel) => [channel, iq]))));
  });
  expect(Math.max(...peaks)).toBeGreaterThan(0.9);
  expect(Math.max(...peaks)).toBeLessThan(1);
});

it('lets the end of a transmission out, and is then silent', () => {
  const combiner = new Combiner({ sampleRate: 96_000, offsetsHz: new Map([[1, 10_000]]) });
  combiner.push(new Map([[1, tone(0, 24_000, 0)]]));
  expect(peak(combiner.push(new Map()).subarray(0, 96))).toBeCloseTo(combiner.gain, 2);
  expect(peak(combiner.push(new Map([[2, tone(0, 24_000, 0)]])))).toBe(0);
  expect(peak(combiner.push(new Map([[1, new Float32Array(480)]])))).toBe(0);
});

it.each([Channelizer, Combiner])('refuses what it cannot do', (Bank) => {
  for (const sampleRate of [0, NaN, 24_000, 44_100, 2_800_000, 20e6])
    expect(() => new Bank({ sampleRate, offsetsHz: new Map() })).toThrow(`cannot run at ${sampleRate} Hz`);
  const at = (offsetHz: number) => new Bank({ sampleRate: 96_000, offsetsHz: new Map([[3, offsetHz]]) });
  expect(() => at(-41_751)).toThrow('Channel 3 is -41751 Hz from the centre');
  const short = new Float32Array(100);
  expect(() => at(41_750).push(Bank === Combiner ? new Map([[3, short]]) : short)).toThrow('not 50');
});
