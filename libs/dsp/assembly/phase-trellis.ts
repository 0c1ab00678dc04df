import { evenLanes, mulAdd, oddLanes, total } from './vector';

// src/detection/phase-trellis.ts explains the method. A row holds one f32 for each carrier phase, and a
// column holds one row for each of the four symbols.
const PHASES = 24;
const ROW = 4 * PHASES;
const HALF = ROW / 2;
const COLUMN = 4 * ROW;
const NEVER: f32 = -1e6;

const COSINES = memory.data(ROW, 16);
const SINES = memory.data(ROW, 16);
/** The 16 correlations of one symbol: their real parts, then their imaginary parts. */
const BRANCHES = 2 * 4 * 16;
/** Each row of a column twice over and a little more, so that a plain load can read it rotated. */
const RING = 2 * ROW + 16;
const RINGS = memory.data(4 * RING, 16);
const ROTATIONS = memory.data(4 * 16, 16);
const AHEAD = memory.data(COLUMN, 16);

/** Correlates the four samples at `iq` with the waveform of each of the 16 pairs of symbols. */
function correlateBranches(iq: usize, waveforms: usize, branches: usize): void {
  for (let group: usize = 0; group < 64; group += 16) {
    let re = f32x4.splat(0);
    let im = re;
    for (let j: usize = 0; j < 4; j++) {
      const x = v128.load32_splat(iq + 8 * j);
      const y = v128.load32_splat(iq + 8 * j, 4);
      const at = waveforms + 128 * j + 2 * group;
      const cos = evenLanes(v128.load(at), v128.load(at, 16));
      const sin = oddLanes(v128.load(at), v128.load(at, 16));
      re = mulAdd(x, cos, mulAdd(y, sin, re));
      im = f32x4.sub(mulAdd(y, cos, im), f32x4.mul(x, sin));
    }
    v128.store(branches + group, re);
    v128.store(branches + group, im, 64);
  }
}

function bestOf(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.pmax(f32x4.pmax(a, b), f32x4.pmax(c, d));
}

/**
 * Into `target`: for each phase, the best of the four rows of `column`, each plus its branch's metric. Half a turn on,
 * that metric only changes its sign.
 */
function bestOfFour(column: usize, branch: usize, stride: usize, target: usize): void {
  const re0 = v128.load32_splat(branch);
  const im0 = v128.load32_splat(branch, 64);
  const re1 = v128.load32_splat(branch + stride);
  const im1 = v128.load32_splat(branch + stride, 64);
  const re2 = v128.load32_splat(branch + 2 * stride);
  const im2 = v128.load32_splat(branch + 2 * stride, 64);
  const re3 = v128.load32_splat(branch + 3 * stride);
  const im3 = v128.load32_splat(branch + 3 * stride, 64);
  for (let p: usize = 0; p < <usize>HALF; p += 16) {
    const cos = v128.load(p, COSINES);
    const sin = v128.load(p, SINES);
    const a = mulAdd(re0, cos, f32x4.mul(im0, sin));
    const b = mulAdd(re1, cos, f32x4.mul(im1, sin));
    const c = mulAdd(re2, cos, f32x4.mul(im2, sin));
    const d = mulAdd(re3, cos, f32x4.mul(im3, sin));
    const at = column + p;
    const near = bestOf(
      f32x4.add(v128.load(at), a),
      f32x4.add(v128.load(at, ROW), b),
      f32x4.add(v128.load(at, 2 * ROW), c),
      f32x4.add(v128.load(at, 3 * ROW), d),
    );
    const far = bestOf(
      f32x4.sub(v128.load(at, HALF), a),
      f32x4.sub(v128.load(at, HALF + ROW), b),
      f32x4.sub(v128.load(at, HALF + 2 * ROW), c),
      f32x4.sub(v128.load(at, HALF + 3 * ROW), d),
    );
    const to = target + p;
    v128.store(to, near);
    v128.store(to, far, HALF);
    v128.store(to, near, ROW);
    v128.store(to, far, ROW + HALF);
    if (p == 0) v128.store(to, near, 2 * ROW);
  }
}

/** Works out, for each symbol, where `rotate` starts in its ring and what it adds. */
function planRotations(step: f32, slip: f32): void {
  for (let s = 0; s < 4; s++) {
    const shift = step * <f32>s;
    const part = shift - nearest(shift);
    const refund = slip * (abs(part) - 2 * part * part);
    const plan = ROTATIONS + 16 * s;
    store<i32>(plan, s * RING + 4 * ((<i32>nearest(shift) + 4 * PHASES - 1) % PHASES));
    store<f32>(plan, refund - slip * (1 + 2 * part), 4);
    store<f32>(plan, refund, 8);
    store<f32>(plan, refund - slip * (1 - 2 * part), 12);
  }
}

/**
 * target[p] = bias + the best of the three phases nearest to p + shift in the symbol's ring, each less `slip` for the
 * square of its distance. What a fractional shift must pay in any case is refunded, lest it count against its symbol.
 */
function rotate(symbol: i32, bias: f32, target: usize): void {
  const plan = ROTATIONS + 16 * symbol;
  const start = RINGS + load<i32>(plan);
  const below = f32x4.splat(bias + load<f32>(plan, 4));
  const level = f32x4.splat(bias + load<f32>(plan, 8));
  const above = f32x4.splat(bias + load<f32>(plan, 12));
  for (let p: usize = 0; p < <usize>ROW; p += 16) {
    const slipped = f32x4.pmax(
      f32x4.add(v128.load(start + p), below),
      f32x4.add(v128.load(start + p, 8), above),
    );
    v128.store(target + p, f32x4.pmax(f32x4.add(v128.load(start + p, 4), level), slipped));
  }
}

function prior(allowed: usize, k: i32, symbol: i32): f32 {
  return (load<u8>(allowed + k) >> (<u8>symbol)) & 1 ? 0 : NEVER;
}

function highest(x: v128): f32 {
  const pair = f32x4.pmax(x, v128.shuffle<f32>(x, x, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmax(pair, v128.shuffle<f32>(pair, pair, 1, 0, 3, 2)), 0);
}

/** Writes the best path's metric through each symbol, and the phase on the best path of all. */
function combine(forward: usize, metrics: usize, phase: usize): void {
  let top: f32 = -Infinity;
  let topSymbol: usize = 0;
  for (let s: usize = 0; s < 4; s++) {
    let best = f32x4.splat(-Infinity);
    for (let p: usize = 0; p < <usize>ROW; p += 16) {
      best = f32x4.pmax(best, f32x4.add(v128.load(forward + s * ROW + p), v128.load(RINGS + s * RING + p)));
    }
    const metric = highest(best);
    store<f32>(metrics + 4 * s, metric);
    topSymbol = metric > top ? s : topSymbol;
    top = metric > top ? metric : top;
  }
  let found = 0;
  for (let p = 0; p < PHASES; p += 4) {
    const sum = f32x4.add(
      v128.load(forward + topSymbol * ROW + 4 * p),
      v128.load(RINGS + topSymbol * RING + 4 * p),
    );
    found |= i32x4.bitmask(f32x4.eq(sum, f32x4.splat(top))) << p;
  }
  store<u8>(phase, ctz(found));
}

/**
 * Max-log forward-backward detection of `count` symbols.
 *
 * @param iq four complex samples between each two symbol centres, scaled and tilted
 * @param waveforms 4 samples x 16 pairs of symbols, complex
 * @param allowed for each symbol, a u8 with a bit for each value that it may take
 * @param step phases gained for each level above the lowest
 * @param slip cost of gaining or losing one more phase
 * @param columns room for `count` columns
 * @param branches room for the 32 f32 of each symbol's correlations
 * @param metrics receives 4 f32 for each symbol
 * @param phases receives a u8 for each symbol
 */
export function phaseTrellis(
  iq: usize,
  waveforms: usize,
  allowed: usize,
  count: i32,
  step: f32,
  slip: f32,
  columns: usize,
  branches: usize,
  metrics: usize,
  phases: usize,
): void {
  for (let p = 0; p < PHASES; p++) {
    const radians = <f32>((2.0 * Math.PI * <f64>p) / <f64>PHASES);
    store<f32>(COSINES + 4 * p, Mathf.cos(radians));
    store<f32>(SINES + 4 * p, Mathf.sin(radians));
    for (let s = 0; s < 4; s++) store<f32>(columns + s * ROW + 4 * p, prior(allowed, 0, s));
  }

  planRotations(-step, slip);
  for (let k = 1; k < count; k++) {
    const column = columns + k * COLUMN;
    const branch = branches + k * BRANCHES;
    correlateBranches(iq + 32 * (k - 1), waveforms, branch);
    for (let s = 0; s < 4; s++) bestOfFour(column - COLUMN, branch + 4 * s, 16, RINGS + s * RING);
    for (let s = 0; s < 4; s++) rotate(s, prior(allowed, k, s), column + s * ROW);
  }

  planRotations(step, slip);
  memory.fill(RINGS, 0, 4 * RING);
  for (let k = count - 1; k >= 0; k--) {
    combine(columns + k * COLUMN, metrics + 16 * k, phases + k);
    if (k == 0) break;
    for (let s = 0; s < 4; s++) rotate(s, prior(allowed, k, s), AHEAD + s * ROW);
    for (let s = 0; s < 4; s++) bestOfFour(AHEAD, branches + k * BRANCHES + 16 * s, 4, RINGS + s * RING);
  }
}

/** Scales `count` complex samples, a multiple of 2, to the RMS amplitude `level`. */
export function normalise(iq: usize, count: i32, level: f32): void {
  let energy = f32x4.splat(0);
  for (let at = iq; at < iq + 8 * count; at += 16) energy = mulAdd(v128.load(at), v128.load(at), energy);
  const scale = f32x4.splat(level / sqrt<f32>((total(energy) + 1e-30) / <f32>count));
  for (let at = iq; at < iq + 8 * count; at += 16) v128.store(at, f32x4.mul(v128.load(at), scale));
}

/**
 * Writes the i8 level of each symbol on the best path.
 * @returns the phases that the path gained beyond its symbols' due
 */
export function likeliestLevels(metrics: usize, phases: usize, count: i32, step: f32, levels: usize): f32 {
  let slips: f32 = 0;
  for (let k = 0; k < count; k++) {
    const four = v128.load(metrics + 16 * k);
    const best = ctz(i32x4.bitmask(f32x4.eq(four, f32x4.splat(highest(four)))) | 8);
    store<i8>(levels + k, 2 * best - 3);
    if (k == 0) continue;
    const gained = <f32>(<i32>load<u8>(phases + k) - <i32>load<u8>(phases + k - 1)) - step * <f32>best;
    slips += gained - <f32>PHASES * floor(gained / <f32>PHASES + 0.5);
  }
  return slips;
}

/** Two i8 soft bits from each symbol's four metrics, at `unit` for each unit of metric. */
export function metricBits(metrics: usize, count: i32, polarity: f32, unit: f32, soft: usize): void {
  const scale = f32x4(polarity * unit, unit, 0, 0);
  for (let k = 0; k < count; k++) {
    const four = v128.load(metrics + 16 * k);
    // The best level with each bit at 1, and then with each at 0.
    const best = f32x4.pmax(
      v128.shuffle<f32>(four, four, 0, 0, 2, 1),
      v128.shuffle<f32>(four, four, 1, 3, 3, 2),
    );
    const lead = f32x4.mul(f32x4.sub(best, v128.shuffle<f32>(best, best, 2, 3, 0, 1)), scale);
    const bits = i32x4.trunc_sat_f32x4_s(f32x4.pmin(f32x4.pmax(lead, f32x4.splat(-127)), f32x4.splat(127)));
    store<i8>(soft + 2 * k, i32x4.extract_lane(bits, 0));
    store<i8>(soft + 2 * k, i32x4.extract_lane(bits, 1), 1);
  }
}
