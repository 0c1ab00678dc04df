import { mulAdd, total } from './vector';

function clamp(x: v128, most: f32): v128 {
  return f32x4.pmin(f32x4.splat(most), f32x4.pmax(f32x4.splat(-most), x));
}

function normalise(address: usize, scale: f32, offset: f32): v128 {
  return f32x4.mul(f32x4.sub(v128.load(address), f32x4.splat(offset)), f32x4.splat(scale));
}

/**
 * The sums from which src/detection/level-fit.ts improves a fit.
 *
 * @param count a multiple of 4
 * @param known i8 levels of the first `knownCount` samples; the rest are sliced
 * @param weights f32 for each sample, or 0 for all alike
 * @param room for `count` + 2 f32
 * @param sums receives 8 f32
 */
export function levelSums(
  samples: usize,
  count: i32,
  scale: f32,
  offset: f32,
  known: usize,
  knownCount: i32,
  mostPull: f32,
  weights: usize,
  room: usize,
  sums: usize,
): void {
  const levels = room + 4;
  for (let k = 0; k < count; k += 4) {
    const pairs = f32x4.floor(
      f32x4.mul(clamp(normalise(samples + 4 * k, scale, offset), 3), f32x4.splat(0.5)),
    );
    v128.store(levels + 4 * k, mulAdd(pairs, f32x4.splat(2), f32x4.splat(1)));
  }
  for (let k = 0; k < knownCount; k++) store<f32>(levels + 4 * k, <f32>load<i8>(known + k));
  store<f32>(room, 0);
  store<f32>(levels + 4 * count, 0);

  let a = f32x4.splat(0);
  let aa = a;
  let e = a;
  let ea = a;
  let ee = a;
  let ed = a;
  let dd = a;
  let w = a;
  for (let k = 0; k < count; k += 4) {
    const level = v128.load(levels + 4 * k);
    const error = clamp(f32x4.sub(normalise(samples + 4 * k, scale, offset), level), mostPull);
    // A Nyquist pulse has a slope of about 1 at its neighbours' centres.
    const slope = f32x4.sub(v128.load(room + 4 * k, 8), v128.load(room + 4 * k));
    const weight = weights ? v128.load(weights + 4 * k) : f32x4.splat(1);
    const pull = f32x4.mul(weight, error);
    w = f32x4.add(w, weight);
    a = mulAdd(weight, level, a);
    aa = mulAdd(f32x4.mul(weight, level), level, aa);
    e = f32x4.add(e, pull);
    ea = mulAdd(pull, level, ea);
    ee = mulAdd(error, error, ee);
    ed = mulAdd(pull, slope, ed);
    dd = mulAdd(f32x4.mul(weight, slope), slope, dd);
  }
  store<f32>(sums, total(a));
  store<f32>(sums, total(aa), 4);
  store<f32>(sums, total(e), 8);
  store<f32>(sums, total(ea), 12);
  store<f32>(sums, total(ee), 16);
  store<f32>(sums, total(ed), 20);
  store<f32>(sums, total(dd), 24);
  store<f32>(sums, total(w), 28);
}

/** Two i8 soft bits for each sample; src/detection/soft-bits.ts gives the rule. */
export function softBits(samples: usize, count: i32, scale: f32, offset: f32, soft: usize): void {
  for (let k = 0; k < count; k += 4) {
    const value = normalise(samples + 4 * k, scale, offset);
    const size = f32x4.abs(value);
    const weight = v128.bitselect(f32x4.splat(8), f32x4.splat(40), f32x4.gt(size, f32x4.splat(5)));
    const sign = i32x4.trunc_sat_f32x4_s(f32x4.mul(clamp(f32x4.neg(value), 2.5), weight));
    const outer = i32x4.trunc_sat_f32x4_s(f32x4.mul(clamp(f32x4.sub(size, f32x4.splat(2)), 1.25), weight));
    const pairs = v128.shuffle<u8>(sign, outer, 0, 16, 4, 20, 8, 24, 12, 28, 0, 0, 0, 0, 0, 0, 0, 0);
    store<i64>(soft + 2 * k, i64x2.extract_lane(pairs, 0));
  }
}

/** Negates, in place, each of `count` i8 whose flag is 1. */
export function flipSigns(soft: usize, flags: usize, count: i32): void {
  for (let i = 0; i < count; i += 16) {
    const mask = i8x16.neg(v128.load(flags + i));
    v128.store(soft + i, i8x16.sub(v128.xor(v128.load(soft + i), mask), mask));
  }
}
