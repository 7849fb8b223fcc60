import { innerIm, innerRe, productIm, productRe } from "./lanes";

// Overlap-add convolution. Each lane transforms its own block, so one element is 32 bytes: four real parts, then
// four imaginary parts. The forward transform leaves its output in bit-reversed order and the inverse expects it so.

function forward(data: usize, size: usize, twiddles: usize): void {
  for (let half = size >> 1, step: usize = 8; half > 0; half >>= 1, step <<= 1) {
    for (let start = data; start < data + 32 * size; start += 64 * half) {
      for (let j: usize = 0; j < half; j++) {
        const a = start + 32 * j;
        const b = a + 32 * half;
        const wRe = v128.load32_splat(twiddles + j * step);
        const wIm = v128.load32_splat(twiddles + j * step, 4);
        const re = f32x4.sub(v128.load(a), v128.load(b));
        const im = f32x4.sub(v128.load(a, 16), v128.load(b, 16));
        v128.store(a, f32x4.add(v128.load(a), v128.load(b)));
        v128.store(a, f32x4.add(v128.load(a, 16), v128.load(b, 16)), 16);
        v128.store(b, productRe(re, im, wRe, wIm));
        v128.store(b, productIm(re, im, wRe, wIm), 16);
      }
    }
  }
}

function inverse(data: usize, size: usize, twiddles: usize): void {
  for (let half: usize = 1, step: usize = 4 * size; half < size; half <<= 1, step >>= 1) {
    for (let start = data; start < data + 32 * size; start += 64 * half) {
      for (let j: usize = 0; j < half; j++) {
        const a = start + 32 * j;
        const b = a + 32 * half;
        const wRe = v128.load32_splat(twiddles + j * step);
        const wIm = v128.load32_splat(twiddles + j * step, 4);
        const re = innerRe(v128.load(b), v128.load(b, 16), wRe, wIm);
        const im = innerIm(v128.load(b), v128.load(b, 16), wRe, wIm);
        v128.store(b, f32x4.sub(v128.load(a), re));
        v128.store(b, f32x4.sub(v128.load(a, 16), im), 16);
        v128.store(a, f32x4.add(v128.load(a), re));
        v128.store(a, f32x4.add(v128.load(a, 16), im), 16);
      }
    }
  }
}

/**
 * y += x ∗ h. `twiddles` holds exp(−2πjk/size) for k below size/2, interleaved; `scratch` has 64·size bytes.
 */
export function convolveByFft(
  xRe: usize,
  xIm: usize,
  xCount: usize,
  hRe: usize,
  hIm: usize,
  hCount: usize,
  yRe: usize,
  yIm: usize,
  size: usize,
  twiddles: usize,
  scratch: usize,
): void {
  const response = scratch + 32 * size;
  memory.fill(response, 0, 32 * size);
  for (let n: usize = 0; n < hCount; n++) {
    v128.store(response + 32 * n, f32x4.splat(load<f32>(hRe + 4 * n) / <f32>size));
    v128.store(response + 32 * n, f32x4.splat(load<f32>(hIm + 4 * n) / <f32>size), 16);
  }
  forward(response, size, twiddles);

  const block = size - hCount + 1;
  for (let first: usize = 0; first < xCount; first += 4 * block) {
    memory.fill(scratch, 0, 32 * size);
    for (let lane: usize = 0, start = first; lane < 4 && start < xCount; lane++, start += block) {
      for (let n: usize = 0, count = min(block, xCount - start); n < count; n++) {
        store<f32>(scratch + 32 * n + 4 * lane, load<f32>(xRe + 4 * (start + n)));
        store<f32>(scratch + 32 * n + 4 * lane, load<f32>(xIm + 4 * (start + n)), 16);
      }
    }
    forward(scratch, size, twiddles);
    for (let at: usize = 0; at < 32 * size; at += 32) {
      const re = v128.load(scratch + at);
      const im = v128.load(scratch + at, 16);
      v128.store(scratch + at, productRe(re, im, v128.load(response + at), v128.load(response + at, 16)));
      v128.store(scratch + at, productIm(re, im, v128.load(response + at), v128.load(response + at, 16)), 16);
    }
    inverse(scratch, size, twiddles);
    for (let lane: usize = 0, start = first; lane < 4 && start < xCount; lane++, start += block) {
      for (let n: usize = 0, count = min(block, xCount - start) + hCount - 1; n < count; n++) {
        const to: usize = 4 * (start + n);
        store<f32>(yRe + to, load<f32>(yRe + to) + load<f32>(scratch + 32 * n + 4 * lane));
        store<f32>(yIm + to, load<f32>(yIm + to) + load<f32>(scratch + 32 * n + 4 * lane, 16));
      }
    }
  }
}
