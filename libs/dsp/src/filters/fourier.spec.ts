import { Random } from '../noise/random';
import { fft } from './fourier';

const random = new Random(8);

it.each([1, 2, 3, 5, 8, 45, 75, 300, 512])('matches a plain Fourier transform of %d samples', (size) => {
  const iq = Float32Array.from({ length: 2 * size }, () => random.gaussian());
  const errors = fft(iq.slice()).map((value, i) => {
    for (let n = 0; n < size; n++) {
      const angle = (-2 * Math.PI * (i >> 1) * n) / size - (i % 2) * (Math.PI / 2);
      value -= iq[2 * n] * Math.cos(angle) - iq[2 * n + 1] * Math.sin(angle);
    }
    return Math.abs(value);
  });
  expect(Math.max(...errors)).toBeLessThan(1e-4);
});

it('stays right when its tables have filled the workspace and been dropped', () => {
  for (const size of [8, 2 ** 18, 250_000, 243_000, 8, 2 ** 18]) {
    const iq = new Float32Array(2 * size);
    iq[2] = 1;
    const bin = fft(iq).subarray(size / 2, size / 2 + 2);
    expect([...bin]).toEqual([expect.closeTo(0, 4), expect.closeTo(-1, 4)]);
  }
});

it.each([0, 7, 2 ** 19])('refuses %d samples', (size) => {
  expect(() => fft(new Float32Array(2 * size))).toThrow(`not ${size}`);
});
