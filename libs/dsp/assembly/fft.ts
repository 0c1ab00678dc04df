import { mulAdd } from './vector';

// A vector holds two complex numbers, I and Q interleaved.

function swapped(x: v128): v128 {
  return v128.shuffle<f32>(x, x, 1, 0, 3, 2);
}

/** Makes a product with `swapped(x)` the product of x and j `im`. */
function imaginary(im: v128): v128 {
  return f32x4.mul(im, f32x4(-1, 1, -1, 1));
}

function times(x: v128, re: v128, im: v128): v128 {
  return mulAdd(x, re, f32x4.mul(swapped(x), im));
}

// Each pass is one step of a Stockham transform, which needs no reordering. `run` is the bytes of the numbers that
// share their twiddles, and `part` those of the input that lie between the arms of a butterfly. A run is taken from
// its end: if it is odd, the half vector that spills over is then written again.

function lastVector(run: isize): isize {
  return (run - 1) & ~15;
}

function radix2(x: usize, y: usize, run: isize, part: isize, twiddles: usize): void {
  for (let p: isize = 0; p < part; p += run) {
    const re = v128.load32_splat(twiddles + p);
    const im = imaginary(v128.load32_splat(twiddles + p, 4));
    for (let q = lastVector(run); q >= 0; q -= 16) {
      const a = v128.load(x + p + q);
      const b = v128.load(x + p + q + part);
      const to = y + 2 * p + q;
      v128.store(to, f32x4.add(a, b));
      v128.store(to + run, times(f32x4.sub(a, b), re, im));
    }
  }
}

function radix3(x: usize, y: usize, run: isize, part: isize, twiddles: usize): void {
  const half = f32x4.splat(-0.5);
  const sine = imaginary(f32x4.splat(-0.8660254037844386));
  for (let p: isize = 0; p < part; p += run) {
    const re1 = v128.load32_splat(twiddles + p);
    const im1 = imaginary(v128.load32_splat(twiddles + p, 4));
    const re2 = v128.load32_splat(twiddles + 2 * p);
    const im2 = imaginary(v128.load32_splat(twiddles + 2 * p, 4));
    for (let q = lastVector(run); q >= 0; q -= 16) {
      const from = x + p + q;
      const a = v128.load(from);
      const b = v128.load(from + part);
      const c = v128.load(from + 2 * part);
      const sum = f32x4.add(b, c);
      const even = mulAdd(sum, half, a);
      const odd = f32x4.mul(swapped(f32x4.sub(b, c)), sine);
      const to = y + 3 * p + q;
      v128.store(to, f32x4.add(a, sum));
      v128.store(to + run, times(f32x4.add(even, odd), re1, im1));
      v128.store(to + 2 * run, times(f32x4.sub(even, odd), re2, im2));
    }
  }
}

function radix4(x: usize, y: usize, run: isize, part: isize, twiddles: usize): void {
  const sine = imaginary(f32x4.splat(-1));
  for (let p: isize = 0; p < part; p += run) {
    const re1 = v128.load32_splat(twiddles + p);
    const im1 = imaginary(v128.load32_splat(twiddles + p, 4));
    const re2 = v128.load32_splat(twiddles + 2 * p);
    const im2 = imaginary(v128.load32_splat(twiddles + 2 * p, 4));
    const re3 = v128.load32_splat(twiddles + 3 * p);
    const im3 = imaginary(v128.load32_splat(twiddles + 3 * p, 4));
    for (let q = lastVector(run); q >= 0; q -= 16) {
      const from = x + p + q;
      const a = v128.load(from);
      const b = v128.load(from + part);
      const c = v128.load(from + 2 * part);
      const d = v128.load(from + 3 * part);
      const evenSum = f32x4.add(a, c);
      const oddSum = f32x4.add(b, d);
      const even = f32x4.sub(a, c);
      const odd = f32x4.mul(swapped(f32x4.sub(b, d)), sine);
      const to = y + 4 * p + q;
      v128.store(to, f32x4.add(evenSum, oddSum));
      v128.store(to + run, times(f32x4.add(even, odd), re1, im1));
      v128.store(to + 2 * run, times(f32x4.sub(evenSum, oddSum), re2, im2));
      v128.store(to + 3 * run, times(f32x4.sub(even, odd), re3, im3));
    }
  }
}

function radix5(x: usize, y: usize, run: isize, part: isize, twiddles: usize): void {
  const cos1 = f32x4.splat(0.30901699437494745);
  const cos2 = f32x4.splat(-0.8090169943749475);
  const sin1 = imaginary(f32x4.splat(-0.9510565162951535));
  const sin2 = imaginary(f32x4.splat(-0.5877852522924731));
  for (let p: isize = 0; p < part; p += run) {
    const re1 = v128.load32_splat(twiddles + p);
    const im1 = imaginary(v128.load32_splat(twiddles + p, 4));
    const re2 = v128.load32_splat(twiddles + 2 * p);
    const im2 = imaginary(v128.load32_splat(twiddles + 2 * p, 4));
    const re3 = v128.load32_splat(twiddles + 3 * p);
    const im3 = imaginary(v128.load32_splat(twiddles + 3 * p, 4));
    const re4 = v128.load32_splat(twiddles + 4 * p);
    const im4 = imaginary(v128.load32_splat(twiddles + 4 * p, 4));
    for (let q = lastVector(run); q >= 0; q -= 16) {
      const from = x + p + q;
      const a = v128.load(from);
      const b = v128.load(from + part);
      const c = v128.load(from + 2 * part);
      const d = v128.load(from + 3 * part);
      const e = v128.load(from + 4 * part);
      const outerSum = f32x4.add(b, e);
      const innerSum = f32x4.add(c, d);
      const outer = swapped(f32x4.sub(b, e));
      const inner = swapped(f32x4.sub(c, d));
      const even1 = mulAdd(outerSum, cos1, mulAdd(innerSum, cos2, a));
      const even2 = mulAdd(outerSum, cos2, mulAdd(innerSum, cos1, a));
      const odd1 = mulAdd(outer, sin1, f32x4.mul(inner, sin2));
      const odd2 = f32x4.sub(f32x4.mul(outer, sin2), f32x4.mul(inner, sin1));
      const to = y + 5 * p + q;
      v128.store(to, f32x4.add(a, f32x4.add(outerSum, innerSum)));
      v128.store(to + run, times(f32x4.add(even1, odd1), re1, im1));
      v128.store(to + 2 * run, times(f32x4.add(even2, odd2), re2, im2));
      v128.store(to + 3 * run, times(f32x4.sub(even2, odd2), re3, im3));
      v128.store(to + 4 * run, times(f32x4.sub(even1, odd1), re4, im4));
    }
  }
}

/**
 * The discrete Fourier transform of `size` complex f32, where `size` has no factor but 2, 3 and 5.
 *
 * @param spare as long as `values`; both are overwritten
 * @param twiddles exp(-2 pi j k / size) for each k
 * @returns whichever of the two holds the result
 */
export function fft(values: usize, spare: usize, size: i32, twiddles: usize): usize {
  for (let done = 1; done < size;) {
    const left = size / done;
    const radix = left % 4 == 0 ? 4 : left % 2 == 0 ? 2 : left % 3 == 0 ? 3 : 5;
    const part = (8 * size) / radix;
    if (radix == 4) radix4(values, spare, 8 * done, part, twiddles);
    else if (radix == 2) radix2(values, spare, 8 * done, part, twiddles);
    else if (radix == 3) radix3(values, spare, 8 * done, part, twiddles);
    else radix5(values, spare, 8 * done, part, twiddles);
    const result = spare;
    spare = values;
    values = result;
    done *= radix;
  }
  return values;
}

/**
 * Adds the bins within `reach` of a centre, times `response`, to those about a centre of another spectrum. That one
 * is kept backwards, so that `fft` takes it back to time.
 */
export function moveBins(
  from: usize,
  fromSize: i32,
  fromCentre: i32,
  to: usize,
  toSize: i32,
  toCentre: i32,
  response: usize,
  reach: i32,
): void {
  let source = (fromCentre - reach + fromSize) % fromSize;
  let target = (reach - toCentre + toSize) % toSize;
  for (let k = 0; k <= 2 * reach; k++) {
    const re = v128.load32_splat(response + 8 * k);
    const im = imaginary(v128.load32_splat(response + 8 * k, 4));
    const bin = times(v128.load64_zero(from + 8 * source), re, im);
    v128.store64_lane(to + 8 * target, f32x4.add(v128.load64_zero(to + 8 * target), bin), 0);
    if (++source == fromSize) source = 0;
    if (--target < 0) target = toSize - 1;
  }
}
