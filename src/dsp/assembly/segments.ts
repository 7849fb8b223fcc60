// Signals of constant envelope, which are joined from a few stored pieces, and the correlator of O-QPSK.
import { sumOfLanes } from "./lanes";

/** out[k·length + j] = table[indices[k]·length + j] */
export function joinSegments(indices: usize, count: usize, table: usize, length: usize, out: usize): void {
  const bytes: usize = 4 * length;
  for (let k: usize = 0; k < count; k++, out += bytes) {
    const from = table + bytes * <usize>load<u8>(indices + k);
    for (let at: usize = 0; at < bytes; at += 16) v128.store(out + at, v128.load(from + at));
  }
}

/**
 * The piece of each of count + 2 symbols of GFSK: 8 × the quarter turns of all finished symbols, plus the three bits
 * whose pulses are under way, the newest lowest. A 0 stands before the packet and after it.
 */
export function gfskSegments(bits: usize, count: usize, out: usize): void {
  for (let k: usize = 0, recent: u32 = 0, turns: u32 = 0; k < count + 2; k++) {
    turns += ((recent >> 1) & 2) - 1;
    recent = ((recent << 1) & 7) | (k < count ? <u32>load<u8>(bits + k) : 0);
    store<u8>(out + k, ((turns & 3) << 3) | recent);
  }
}

/** Each bit as four symbols: 0011 for a 0, and 1100 for a 1. */
export function mapPatterns(bits: usize, count: usize, out: usize): void {
  for (let k: usize = 0; k < count; k += 4) {
    const fourfold = i8x16.swizzle(v128.load32_zero(bits + k), i32x4(0, 0x01010101, 0x02020202, 0x03030303));
    v128.store(out + 4 * k, v128.xor(fourfold, i32x4.splat(0x01010000)));
  }
}

/** The mean of each four values, with the signs of the pattern of a 1. */
export function unmapPatterns(values: usize, count: usize, out: usize): void {
  const signs = f32x4(0.25, 0.25, -0.25, -0.25);
  for (let k: usize = 0; k < count; k++)
    store<f32>(out + 4 * k, sumOfLanes(f32x4.mul(v128.load(values + 16 * k), signs)));
}

const SCORES = memory.data(192, 16);

/** Correlates 32 chips with four of the first eight sequences, and with their twins, whose odd chips are inverted. */
function scoreFour(re: usize, im: usize, signs: usize, knowsPhase: v128, out: usize): void {
  let evenRe = f32x4.splat(0);
  let evenIm = evenRe;
  let oddRe = evenRe;
  let oddIm = evenRe;
  for (let at: usize = 0; at < 128; at += 8) {
    const even = v128.load(signs + 8 * at);
    const odd = v128.load(signs + 8 * at, 32);
    evenRe = f32x4.add(evenRe, f32x4.mul(even, v128.load32_splat(re + at)));
    evenIm = f32x4.add(evenIm, f32x4.mul(even, v128.load32_splat(im + at)));
    // Odd chips lie on Q, and are turned back by a quarter.
    oddRe = f32x4.add(oddRe, f32x4.mul(odd, v128.load32_splat(im + at, 4)));
    oddIm = f32x4.sub(oddIm, f32x4.mul(odd, v128.load32_splat(re + at, 4)));
  }
  score(f32x4.add(evenRe, oddRe), f32x4.add(evenIm, oddIm), knowsPhase, out);
  score(f32x4.sub(evenRe, oddRe), f32x4.sub(evenIm, oddIm), knowsPhase, out + 32);
}

function score(re: v128, im: v128, knowsPhase: v128, out: usize): void {
  v128.store(out, v128.bitselect(re, f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im)), knowsPhase));
  v128.store(out, re, 64);
  v128.store(out, im, 128);
}

/**
 * For each of `count` symbols, the four bits of the sequence that fits its 32 chips best, lowest first, and that
 * correlation. `signs` holds each chip of the first eight sequences in turn.
 */
export function correlateChips(
  re: usize,
  im: usize,
  count: usize,
  signs: usize,
  coherent: bool,
  bits: usize,
  zRe: usize,
  zIm: usize,
): void {
  const knowsPhase = i32x4.splat(coherent ? -1 : 0);
  for (let k: usize = 0; k < count; k++) {
    scoreFour(re + 128 * k, im + 128 * k, signs, knowsPhase, SCORES);
    scoreFour(re + 128 * k, im + 128 * k, signs + 16, knowsPhase, SCORES + 16);
    let most = f32x4.pmax(v128.load(SCORES), v128.load(SCORES, 16));
    most = f32x4.pmax(most, f32x4.pmax(v128.load(SCORES, 32), v128.load(SCORES, 48)));
    most = f32x4.pmax(most, v128.shuffle<f32>(most, most, 2, 3, 0, 1));
    most = f32x4.pmax(most, v128.shuffle<f32>(most, most, 1, 0, 3, 2));
    let found: u32 = 1 << 15;
    for (let part: u32 = 0; part < 4; part++)
      found |= i32x4.bitmask(f32x4.eq(v128.load(SCORES + 16 * part), most)) << (4 * part);
    const best = ctz(found);
    store<u32>(bits + 4 * k, (best * 0x00204081) & 0x01010101);
    store<f32>(zRe + 4 * k, load<f32>(SCORES + 4 * best, 64) / 32);
    store<f32>(zIm + 4 * k, load<f32>(SCORES + 4 * best, 128) / 32);
  }
}
