import { clearPadding } from "./filter";
import { sums } from "./lanes";

// A real pulse acts on each part of a signal alone. Several outputs are summed in registers at once, each in the order
// in which `accumulate` and `correlate` sum it, so the results are the same to the last bit.

const AT_ONCE: usize = 8;
/** The symbols that the pulse spans. It has zeros to the end of the last. */
const SPAN = 17;
/** One vector of the pulse for each of those symbols, between zeros. */
const PHASE = memory.data(16 * (SPAN + 14), 16);

function plus(sum: v128, values: v128, weights: v128): v128 {
  return f32x4.add(sum, f32x4.mul(values, weights));
}

/**
 * y[n] = Σ a[k]·pulse[n − k·stride] for a stride that is a multiple of four. It writes the samples of up to eight
 * symbols more than the result has.
 */
export function shapeReal(a: usize, count: i32, stride: usize, pulse: usize, y: usize): void {
  const step: usize = 4 * stride;
  const first = PHASE + 16 * (AT_ONCE - 1);
  for (let phase: usize = 0; phase < step; phase += 16) {
    for (let lag = 0; lag < SPAN; lag++) v128.store(first + 16 * lag, v128.load(pulse + phase + <usize>lag * step));
    for (let m = 0; m < count + SPAN - 1; m += <i32>AT_ONCE) {
      let y0 = f32x4.splat(0);
      let y1 = y0;
      let y2 = y0;
      let y3 = y0;
      let y4 = y0;
      let y5 = y0;
      let y6 = y0;
      let y7 = y0;
      const earliest = max(0, m - SPAN + 1);
      const end = a + 4 * min(count, m + <i32>AT_ONCE);
      for (let at = a + 4 * earliest, tap = first + 16 * (m - earliest); at < end; at += 4, tap -= 16) {
        if (load<u32>(at) << 1 == 0) continue;
        const weight = v128.load32_splat(at);
        y0 = plus(y0, v128.load(tap), weight);
        y1 = plus(y1, v128.load(tap, 16), weight);
        y2 = plus(y2, v128.load(tap, 32), weight);
        y3 = plus(y3, v128.load(tap, 48), weight);
        y4 = plus(y4, v128.load(tap, 64), weight);
        y5 = plus(y5, v128.load(tap, 80), weight);
        y6 = plus(y6, v128.load(tap, 96), weight);
        y7 = plus(y7, v128.load(tap, 112), weight);
      }
      const out = y + <usize>m * step + phase;
      v128.store(out, y0);
      v128.store(out + step, y1);
      v128.store(out + 2 * step, y2);
      v128.store(out + 3 * step, y3);
      v128.store(out + 4 * step, y4);
      v128.store(out + 5 * step, y5);
      v128.store(out + 6 * step, y6);
      v128.store(out + 7 * step, y7);
    }
  }
}

/** The sums for each pattern of signs among the nine symbols at even lags, and then among the eight at odd ones. */
const BY_SIGNS = memory.data(16 * (512 + 256), 16);

function tabulate(table: usize, pulse: usize, step: usize, oldest: i32, amplitude: f32): void {
  v128.store(table, f32x4.splat(0));
  for (let lag = oldest, size = 1; lag >= 0; lag -= 2, size *= 2) {
    const term = f32x4.mul(v128.load(pulse + <usize>lag * step), f32x4.splat(amplitude));
    for (let signs = size - 1; signs >= 0; signs--) {
      const sum = v128.load(table + 16 * signs);
      v128.store(table + 32 * signs, f32x4.add(sum, term));
      v128.store(table + 32 * signs, f32x4.sub(sum, term), 16);
    }
  }
}

/**
 * `shapeReal` for I or Q of π/2 keying. Where ±amplitude and zero alternate, the sum is looked up by the signs.
 * Elsewhere it is worked out.
 */
export function shapeByTurns(a: usize, count: i32, stride: usize, pulse: usize, amplitude: f32, y: usize): void {
  const step: usize = 4 * stride;
  const size = reinterpret<u32>(amplitude) << 1;
  for (let phase: usize = 0; phase < step; phase += 16) {
    tabulate(BY_SIGNS, pulse + phase, step, SPAN - 1, amplitude);
    tabulate(BY_SIGNS + 16 * 512, pulse + phase, step, SPAN - 2, amplitude);
    let signs: u32 = 0;
    let expected: u32 = 0;
    for (let m = 0, run = 0, out = y + phase; m < count + SPAN - 1; m++, out += step) {
      if (run >= SPAN && expected) {
        for (; m + 1 < count; m += 2, out += 2 * step) {
          const word = load<u32>(a + 4 * m);
          if (((word << 1) ^ size) | (load<u32>(a + 4 * m, 4) << 1)) break;
          signs = (signs << 1) | (word >> 31);
          v128.store(out, v128.load((<usize>(signs & 511)) << 4, BY_SIGNS));
          v128.store(out + step, v128.load((<usize>(signs & 255)) << 4, BY_SIGNS + 16 * 512));
        }
      }
      const word = m < count ? load<u32>(a + 4 * m) : 0;
      run = word << 1 == expected ? run + 1 : 0;
      expected = word << 1 ? 0 : size;
      if (!expected) signs = (signs << 1) | (word >> 31);
      let sum = f32x4.splat(0);
      for (let k = max(0, m - SPAN + 1); k <= min(m, count - 1); k++)
        sum = plus(sum, v128.load(pulse + phase + <usize>(m - k) * step), v128.load32_splat(a + 4 * k));
      v128.store(out, sum);
    }
  }
}

/** z[k] = Σ y[4k + j]·t[j], four outputs at a time. The padding of y must hold finite numbers. */
export function correlateReal(y: usize, count: usize, t: usize, length: usize, z: usize): void {
  clearPadding(t, length);
  const end = t + 4 * length;
  for (let k: usize = 0; k < count; k += 4) {
    let z0 = f32x4.splat(0);
    let z1 = z0;
    let z2 = z0;
    let z3 = z0;
    let tap = t;
    let at = y + 16 * k;
    for (; tap + 16 < end; tap += 32, at += 32) {
      const first = v128.load(tap);
      const second = v128.load(tap, 16);
      const y1 = v128.load(at, 16);
      const y2 = v128.load(at, 32);
      const y3 = v128.load(at, 48);
      z0 = plus(plus(z0, v128.load(at), first), y1, second);
      z1 = plus(plus(z1, y1, first), y2, second);
      z2 = plus(plus(z2, y2, first), y3, second);
      z3 = plus(plus(z3, y3, first), v128.load(at, 64), second);
    }
    if (tap < end) {
      const last = v128.load(tap);
      z0 = plus(z0, v128.load(at), last);
      z1 = plus(z1, v128.load(at, 16), last);
      z2 = plus(z2, v128.load(at, 32), last);
      z3 = plus(z3, v128.load(at, 48), last);
    }
    v128.store(z + 4 * k, sums(z0, z1, z2, z3));
  }
}
