import { innerIm, innerRe } from "./lanes";

// Bits and symbol labels take one byte each. A constellation has at most 16 points, so a table fits one vector.

/** Joins each `width` bits, the first one highest, into a label. */
export function groupBits(bits: usize, labelCount: usize, width: usize, labels: usize): void {
  for (let k: usize = 0; k < labelCount; k++) {
    let label = 0;
    for (let j: usize = 0; j < width; j++) label = (label << 1) | load<u8>(bits + k * width + j);
    store<u8>(labels + k, label);
  }
}

export function ungroupBits(labels: usize, labelCount: usize, width: usize, bits: usize): void {
  for (let k: usize = 0; k < labelCount; k++) {
    const label = <usize>load<u8>(labels + k);
    for (let j: usize = 0; j < width; j++) store<u8>(bits + k * width + j, (label >> (width - 1 - j)) & 1);
  }
}

export function lookUpBytes(labels: usize, count: usize, table: usize, out: usize): void {
  const entries = v128.load(table);
  for (let at: usize = 0; at < count; at += 16) v128.store(out + at, i8x16.swizzle(entries, v128.load(labels + at)));
}

/** Replaces each byte by the sum of those up to it, modulo a power of two. */
export function runningSum(bytes: usize, count: usize, modulus: i32): void {
  const zero = i8x16.splat(0);
  const last = i8x16.splat(15);
  const mask = i8x16.splat(<i8>(modulus - 1));
  let carry = zero;
  for (let at: usize = 0; at < count; at += 16) {
    let sum = v128.load(bytes + at);
    sum = i8x16.add(sum, i64x2.shl(sum, 8));
    sum = i8x16.add(sum, i64x2.shl(sum, 16));
    sum = i8x16.add(sum, i64x2.shl(sum, 32));
    sum = i8x16.add(sum, i8x16.shuffle(sum, zero, 16, 16, 16, 16, 16, 16, 16, 16, 7, 7, 7, 7, 7, 7, 7, 7));
    v128.store(bytes + at, v128.and(i8x16.add(sum, carry), mask));
    carry = i8x16.add(carry, i8x16.swizzle(sum, last));
  }
}

function lowBytes(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

function highBytes(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

function storeHalves(out: usize, low: v128, high: v128): void {
  v128.store(out, v128.shuffle<i16>(low, high, 0, 8, 1, 9, 2, 10, 3, 11));
  v128.store(out, v128.shuffle<i16>(low, high, 4, 12, 5, 13, 6, 14, 7, 15), 16);
}

const PLANES = memory.data(64, 16);

/** out[k] = gain·table[label[k]]. Each of a float's four bytes is looked up apart, sixteen labels at a time. */
export function lookUpFloats(
  labels: usize,
  count: usize,
  table: usize,
  tableCount: usize,
  gain: f32,
  out: usize,
): void {
  for (let entry: usize = 0; entry < tableCount; entry++) {
    const word = reinterpret<u32>(gain * load<f32>(table + 4 * entry));
    for (let byte: u32 = 0; byte < 4; byte++) store<u8>(PLANES + 16 * byte + entry, word >> (8 * byte));
  }
  for (let at: usize = 0; at < count; at += 16) {
    const indices = v128.load(labels + at);
    const b0 = i8x16.swizzle(v128.load(PLANES), indices);
    const b1 = i8x16.swizzle(v128.load(PLANES, 16), indices);
    const b2 = i8x16.swizzle(v128.load(PLANES, 32), indices);
    const b3 = i8x16.swizzle(v128.load(PLANES, 48), indices);
    storeHalves(out + 4 * at, lowBytes(b0, b1), lowBytes(b2, b3));
    storeHalves(out + 4 * at + 32, highBytes(b0, b1), highBytes(b2, b3));
  }
}

/** out[k] = (gain·z[k + 1])·conj(gain·z[k]) */
export function differentialProducts(re: usize, im: usize, count: usize, gain: f32, outRe: usize, outIm: usize): void {
  const scale = f32x4.splat(gain);
  for (let at: usize = 0; at < 4 * count; at += 16) {
    const nowRe = f32x4.mul(v128.load(re + at, 4), scale);
    const nowIm = f32x4.mul(v128.load(im + at, 4), scale);
    const beforeRe = f32x4.mul(v128.load(re + at), scale);
    const beforeIm = f32x4.mul(v128.load(im + at), scale);
    v128.store(outRe + at, innerRe(nowRe, nowIm, beforeRe, beforeIm));
    v128.store(outIm + at, innerIm(nowRe, nowIm, beforeRe, beforeIm));
  }
}

function storeLabels(out: usize, labels: v128): void {
  const halves = i16x8.narrow_i32x4_s(labels, labels);
  v128.store32_lane(out, i8x16.narrow_i16x8_s(halves, halves), 0);
}

function beyond(values: usize, count: usize, normal: v128, threshold: v128, out: usize): void {
  for (const end = out + count; out < end; values += 64, out += 16) {
    const a = f32x4.gt(f32x4.mul(v128.load(values), normal), threshold);
    const b = f32x4.gt(f32x4.mul(v128.load(values, 16), normal), threshold);
    const c = f32x4.gt(f32x4.mul(v128.load(values, 32), normal), threshold);
    const d = f32x4.gt(f32x4.mul(v128.load(values, 48), normal), threshold);
    v128.store(out, i8x16.abs(i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d))));
  }
}

/** With two points, the decision boundary is one line. */
function nearerOfTwo(re: usize, im: usize, count: usize, pointsRe: usize, pointsIm: usize, out: usize): void {
  const normalRe = f32x4.splat(load<f32>(pointsRe, 4) - load<f32>(pointsRe));
  const normalIm = f32x4.splat(load<f32>(pointsIm, 4) - load<f32>(pointsIm));
  const threshold = f32x4.splat(halfEnergy(pointsRe + 4, pointsIm + 4) - halfEnergy(pointsRe, pointsIm));
  const one = i8x16.splat(1);
  // A line along an axis needs only one part.
  if (load<f32>(pointsRe, 4) == load<f32>(pointsRe)) return beyond(im, count, normalIm, threshold, out);
  if (load<f32>(pointsIm, 4) == load<f32>(pointsIm)) return beyond(re, count, normalRe, threshold, out);
  for (let k: usize = 0; k < count; k += 8) {
    const first = innerRe(v128.load(re + 4 * k), v128.load(im + 4 * k), normalRe, normalIm);
    const second = innerRe(v128.load(re + 4 * k, 16), v128.load(im + 4 * k, 16), normalRe, normalIm);
    const halves = i16x8.narrow_i32x4_s(f32x4.gt(first, threshold), f32x4.gt(second, threshold));
    v128.store64_lane(out + k, v128.and(i8x16.narrow_i16x8_s(halves, halves), one), 0);
  }
}

function halfEnergy(re: usize, im: usize): f32 {
  return (load<f32>(re) * load<f32>(re) + load<f32>(im) * load<f32>(im)) / 2;
}

/** The label of the point c nearest to each z: the one with the greatest Re(z·conj c) − weight·|c|²/2. */
export function nearestPoints(
  re: usize,
  im: usize,
  count: usize,
  pointsRe: usize,
  pointsIm: usize,
  pointCount: i32,
  weight: f32,
  out: usize,
): void {
  if (pointCount == 2) return nearerOfTwo(re, im, count, pointsRe, pointsIm, out);
  for (let k: usize = 0; k < count; k += 4) {
    const zRe = v128.load(re + 4 * k);
    const zIm = v128.load(im + 4 * k);
    let best = f32x4.splat(-Infinity);
    let labels = i32x4.splat(0);
    for (let point = 0; point < pointCount; point++) {
      const cRe = pointsRe + 4 * point;
      const cIm = pointsIm + 4 * point;
      const projection = innerRe(zRe, zIm, v128.load32_splat(cRe), v128.load32_splat(cIm));
      const score = f32x4.sub(projection, f32x4.splat(weight * halfEnergy(cRe, cIm)));
      labels = v128.bitselect(i32x4.splat(point), labels, f32x4.gt(score, best));
      best = f32x4.pmax(best, score);
    }
    storeLabels(out + k, labels);
  }
}

export function countDifferences(a: usize, b: usize, count: usize): i32 {
  let total = 0;
  for (let at: usize = 0; at < count; at += 16) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(a + at), v128.load(b + at)));
    total += popcnt(count - at >= 16 ? differing : differing & ((1 << i32(count - at)) - 1));
  }
  return total;
}

/** Writes each block of `factor` labels `factor` times. */
export function repeatBlocks(labels: usize, count: usize, factor: usize, out: usize): void {
  for (let block = labels; block < labels + count; block += factor) {
    for (let repeat: usize = 0; repeat < factor; repeat++, out += factor)
      for (let i: usize = 0; i < factor; i += 16) v128.store(out + i, v128.load(block + i));
  }
}

/** The mean of each value's repeats in such blocks, for a factor that is a power of two. */
export function meanOfRepeats(values: usize, count: usize, factor: usize, out: usize): void {
  const share = f32x4.splat(1 / <f32>factor);
  const bytes: usize = 4 * factor;
  for (let block = values; block < values + 4 * count; block += factor * bytes, out += bytes) {
    for (let i: usize = 0; i < bytes; i += 16) {
      let sum = f32x4.splat(0);
      for (let at = block + i; at < block + factor * bytes; at += bytes)
        sum = f32x4.add(sum, f32x4.mul(v128.load(at), share));
      v128.store(out + i, sum);
    }
  }
}
