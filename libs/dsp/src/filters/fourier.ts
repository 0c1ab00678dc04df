import { openWorkspace } from '../kernels/workspace';
import { sharedDesign } from './design';

const MOST_SIZE = 1 << 18;

/** Whether `fft` takes this many samples: any product of 2, 3 and 5. */
export function isFftSize(size: number): boolean {
  let rest = size >= 1 && size <= MOST_SIZE ? size : NaN;
  for (const factor of [2, 3, 5]) while (rest % factor === 0) rest /= factor;
  return rest === 1;
}

export const twiddlesOf = sharedDesign((size: number) => {
  if (!isFftSize(size))
    throw new RangeError(`An FFT needs a product of 2, 3 and 5 up to ${MOST_SIZE}, not ${size}`);
  const twiddles = new Float32Array(2 * size);
  for (let k = 0; k < size; k++) {
    twiddles[2 * k] = Math.cos((2 * Math.PI * k) / size);
    twiddles[2 * k + 1] = -Math.sin((2 * Math.PI * k) / size);
  }
  return twiddles;
});

/** The discrete Fourier transform of interleaved IQ, in place, unscaled, with 0 Hz first. */
export function fft(iq: Float32Array): Float32Array {
  const size = iq.length / 2;
  const twiddles = twiddlesOf(size);
  const space = openWorkspace();
  const result = space.kernels.fft(space.putFloats(iq), space.reserve(8 * size), size, space.table(twiddles));
  iq.set(space.floatsAt(result, iq.length));
  return iq;
}

/** The power in `size` bins, from the most negative frequency up, summed over `segments` spread through the signal. */
export function powerSpectrum(iq: Float32Array, size: number, segments: number): Float64Array {
  const piece = new Float32Array(2 * size);
  const power = new Float64Array(size);
  for (let segment = 0; segment < segments; segment++) {
    const from = 2 * Math.floor((segment * iq.length) / 2 / segments);
    for (let i = 0; i < size; i++) {
      const x = (2 * i) / size - 1;
      const window = (1 - x * x) ** 2;
      piece[2 * i] = iq[from + 2 * i] * window;
      piece[2 * i + 1] = iq[from + 2 * i + 1] * window;
    }
    fft(piece);
    for (let i = 0; i < size; i++)
      power[(i + (size >> 1)) % size] += piece[2 * i] ** 2 + piece[2 * i + 1] ** 2;
  }
  return power;
}
