import { Random } from './random';
import { RayleighFading } from './rayleigh-fading';
import { addNoise, noiseSigma } from './white-noise';

const mean = (values: Float32Array, of: (value: number, i: number) => number) =>
  values.reduce((sum, value, i) => sum + of(value, i), 0) / values.length;

it('repeats for a seed and differs between seeds', () => {
  const draw = (seed: number) =>
    Array.from(
      { length: 8 },
      (
        (random) => () =>
          random.int(1000)
      )(new Random(seed)),
    );
  expect(draw(7)).toEqual(draw(7));
  expect(draw(7)).not.toEqual(draw(8));
});

it.each([
  ['addNoise', (values: Float32Array, random: Random) => addNoise(values, 2, random)],
  [
    'gaussian',
    (values: Float32Array, random: Random) => values.forEach((_, i) => (values[i] += 2 * random.gaussian())),
  ],
])('%s is white and Gaussian', (_, add) => {
  const values = new Float32Array(200_001).fill(5);
  add(values, new Random(3));
  const unit = values.map((value) => (value - 5) / 2);
  expect(Math.abs(mean(unit, (x) => x))).toBeLessThan(0.01);
  expect(Math.abs(mean(unit, (x) => x ** 2) - 1)).toBeLessThan(0.01);
  expect(Math.abs(mean(unit, (x) => x ** 4) - 3)).toBeLessThan(0.08);
  for (const lag of [1, 4, 8, 65_536])
    expect(Math.abs(mean(unit, (x, i) => x * (unit[i + lag] ?? 0)))).toBeLessThan(0.01);
});

it('puts the noise power of a whole sample rate at the stated Eb/N0', () => {
  // Ten samples to a bit, so at 10 dB the noise in I and Q together equals the signal.
  expect(2 * noiseSigma(10, 4800, 48_000) ** 2).toBeCloseTo(1);
});

it('fades with the power, the depth and the rate of Rayleigh’s law', () => {
  const iq = Float32Array.from({ length: 2 * 100_000 }, (_, i) => 1 - (i % 2));
  const fading = new RayleighFading(20, 2000, new Random(2));
  for (let at = 0; at < iq.length; at += 50) fading.apply(iq.subarray(at, at + 50));
  const powers = Array.from({ length: 100_000 }, (_, i) => iq[2 * i] ** 2 + iq[2 * i + 1] ** 2);
  expect(powers.reduce((sum, power) => sum + power) / powers.length).toBeCloseTo(1, 1);
  expect(powers.filter((power) => power < 0.1).length / powers.length).toBeCloseTo(1 - Math.exp(-0.1), 1.7);
  const crossingsPerS = powers.filter((power, i) => power > 1 && powers[i - 1] <= 1).length / 50;
  expect(crossingsPerS / ((Math.sqrt(2 * Math.PI) * 20) / Math.E)).toBeCloseTo(1, 0.7);
});
