import { firstLanes, innerIm, innerRe, productIm, productRe, sumOfLanes, sums } from "./lanes";

function scaleByReal(values: usize, count: usize, gain: v128, out: usize): void {
  for (const end = values + 4 * count; values < end; values += 64, out += 64) {
    v128.store(out, f32x4.mul(v128.load(values), gain));
    v128.store(out, f32x4.mul(v128.load(values, 16), gain), 16);
    v128.store(out, f32x4.mul(v128.load(values, 32), gain), 32);
    v128.store(out, f32x4.mul(v128.load(values, 48), gain), 48);
  }
}

/** out = gain·x, where out may be x. */
export function scale(re: usize, im: usize, count: usize, gainRe: f32, gainIm: f32, outRe: usize, outIm: usize): void {
  const gRe = f32x4.splat(gainRe);
  const gIm = f32x4.splat(gainIm);
  if (gainIm == 0) {
    scaleByReal(re, count, gRe, outRe);
    scaleByReal(im, count, gRe, outIm);
    return;
  }
  for (let at: usize = 0; at < 4 * count; at += 16) {
    const xRe = v128.load(re + at);
    const xIm = v128.load(im + at);
    v128.store(outRe + at, productRe(xRe, xIm, gRe, gIm));
    v128.store(outIm + at, productIm(xRe, xIm, gRe, gIm));
  }
}

/** out[k·stride] = x[k] */
export function spread(values: usize, count: usize, stride: usize, out: usize): void {
  for (let at: usize = 0; at < 4 * count; at += 4) store<u32>(out + at * stride, load<u32>(values + at));
}

export function countNonZero(re: usize, im: usize, count: usize): i32 {
  let found = i32x4.splat(0);
  for (let at: usize = 0; at + 16 <= 4 * count; at += 16) {
    found = i32x4.sub(found, f32x4.ne(v128.or(v128.load(re + at), v128.load(im + at)), f32x4.splat(0)));
  }
  return <i32>sumOfLanes(f32x4.convert_i32x4_s(found));
}

/** x − x is zero only for a finite x. */
export function countNonFinite(values: usize, count: usize): i32 {
  let found = i32x4.splat(0);
  for (let k: usize = 0; k < count; k += 4) {
    const x = v128.load(values + 4 * k);
    const nonFinite = f32x4.ne(f32x4.sub(x, x), f32x4.splat(0));
    found = i32x4.sub(found, k + 4 <= count ? nonFinite : v128.and(nonFinite, firstLanes(<i32>(count - k))));
  }
  return <i32>sumOfLanes(f32x4.convert_i32x4_s(found));
}

/** y += weight·b, over `bytes` bytes of each part. */
function addWeighted(wRe: v128, wIm: v128, bRe: usize, bIm: usize, bytes: usize, yRe: usize, yIm: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const re = v128.load(bRe + at);
    const im = v128.load(bIm + at);
    v128.store(yRe + at, f32x4.add(v128.load(yRe + at), productRe(re, im, wRe, wIm)));
    v128.store(yIm + at, f32x4.add(v128.load(yIm + at), productIm(re, im, wRe, wIm)));
  }
}

function addWeightedByReal(weight: v128, bRe: usize, bIm: usize, bytes: usize, yRe: usize, yIm: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(yRe + at, f32x4.add(v128.load(yRe + at), f32x4.mul(v128.load(bRe + at), weight)));
    v128.store(yIm + at, f32x4.add(v128.load(yIm + at), f32x4.mul(v128.load(bIm + at), weight)));
  }
}

/** Zeroes what follows an array, so that its last vector adds nothing. */
export function clearPadding(array: usize, count: usize): void {
  v128.store(array + 4 * count, f32x4.splat(0));
}

/**
 * y[k·stride + j] += a[k]·b[j]. Zeros of a cost next to nothing, which suits impulses and rake fingers.
 * Unless bCount is a multiple of four, b must be the end of its array.
 */
export function accumulate(
  aRe: usize,
  aIm: usize,
  aCount: usize,
  stride: usize,
  bRe: usize,
  bIm: usize,
  bCount: usize,
  yRe: usize,
  yIm: usize,
): void {
  if (bCount % 4 != 0) {
    clearPadding(bRe, bCount);
    clearPadding(bIm, bCount);
  }
  const zero = f32x4.splat(0);
  for (let group: usize = 0; group < 4 * aCount; group += 16) {
    const either = v128.or(v128.load(aRe + group), v128.load(aIm + group));
    if (!v128.any_true(either)) continue;
    for (let lanes = i32x4.bitmask(f32x4.ne(either, zero)); lanes != 0; lanes &= lanes - 1) {
      const at = group + 4 * ctz(lanes);
      if (at >= 4 * aCount) break;
      const wRe = v128.load32_splat(aRe + at);
      const to = at * stride;
      if (load<f32>(aIm + at) == 0) addWeightedByReal(wRe, bRe, bIm, 4 * bCount, yRe + to, yIm + to);
      else addWeighted(wRe, v128.load32_splat(aIm + at), bRe, bIm, 4 * bCount, yRe + to, yIm + to);
    }
  }
}

/** z[k] = Σ y[k·stride + j]·conj(t[j]), two outputs at a time. The padding of y must hold finite numbers. */
export function correlate(
  yRe: usize,
  yIm: usize,
  count: usize,
  stride: usize,
  tRe: usize,
  tIm: usize,
  tCount: usize,
  zRe: usize,
  zIm: usize,
): void {
  clearPadding(tRe, tCount);
  clearPadding(tIm, tCount);
  for (let k: usize = 0; k < count; k += 2) {
    const first: usize = 4 * k * stride;
    const second: usize = k + 1 < count ? first + 4 * stride : first;
    let firstRe = f32x4.splat(0);
    let firstIm = firstRe;
    let secondRe = firstRe;
    let secondIm = firstRe;
    for (let at: usize = 0; at < 4 * tCount; at += 16) {
      const re = v128.load(tRe + at);
      const im = v128.load(tIm + at);
      const aRe = v128.load(yRe + first + at);
      const aIm = v128.load(yIm + first + at);
      firstRe = f32x4.add(firstRe, innerRe(aRe, aIm, re, im));
      firstIm = f32x4.add(firstIm, innerIm(aRe, aIm, re, im));
      const bRe = v128.load(yRe + second + at);
      const bIm = v128.load(yIm + second + at);
      secondRe = f32x4.add(secondRe, innerRe(bRe, bIm, re, im));
      secondIm = f32x4.add(secondIm, innerIm(bRe, bIm, re, im));
    }
    const results = sums(firstRe, secondRe, firstIm, secondIm);
    v128.store64_lane(zRe + 4 * k, results, 0);
    v128.store64_lane(zIm + 4 * k, results, 1);
  }
}

function shortEnergy(re: usize, im: usize, count: usize): f32 {
  let sum = f32x4.splat(0);
  let at: usize = 0;
  for (; at + 16 <= 4 * count; at += 16) {
    const xRe = v128.load(re + at);
    const xIm = v128.load(im + at);
    sum = f32x4.add(sum, innerRe(xRe, xIm, xRe, xIm));
  }
  const lastRe = v128.load(re + at);
  const lastIm = v128.load(im + at);
  return sumOfLanes(f32x4.add(sum, v128.and(innerRe(lastRe, lastIm, lastRe, lastIm), firstLanes(<i32>(count % 4)))));
}

/** Σ|x|², in short runs so that single precision loses nothing that matters. */
export function energy(re: usize, im: usize, count: usize): f64 {
  let total: f64 = 0;
  for (let k: usize = 0; k < count; k += 128) total += shortEnergy(re + 4 * k, im + 4 * k, min<usize>(128, count - k));
  return total;
}

/** out[k] = gain·Σ|y[k·stride + j]|² for j below `width` */
export function windowEnergy(
  re: usize,
  im: usize,
  count: usize,
  stride: usize,
  width: usize,
  gain: f64,
  out: usize,
): void {
  for (let at: usize = 0; at < 4 * count; at += 4) {
    store<f32>(out + at, <f32>(gain * energy(re + at * stride, im + at * stride, width)));
  }
}
