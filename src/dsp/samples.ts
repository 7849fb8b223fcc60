import { spend } from "../base/effort";
import type { Samples, Workspace } from "./workspace";

export type Complex = { re: number; im: number };

function scaleInto({ kernels }: Workspace, { re, im }: Samples, gainRe: number, gainIm: number, out: Samples): Samples {
  kernels.scale(re.byteOffset, im.byteOffset, re.length, gainRe, gainIm, out.re.byteOffset, out.im.byteOffset);
  return out;
}

export const scaled = (workspace: Workspace, samples: Samples, gainRe: number, gainIm = 0): Samples =>
  scaleInto(workspace, workspace.resident(samples), gainRe, gainIm, workspace.samples(samples.re.length));

/** Σ|x|² of a long signal. */
export function energyOf(workspace: Workspace, samples: Samples): number {
  const { re, im } = workspace.resident(samples);
  return workspace.kernels.energy(re.byteOffset, im.byteOffset, re.length);
}

/** Σ a[n + lag]·conj(b[n]) in double precision, for short responses. */
export function innerProduct({ re: aRe, im: aIm }: Samples, { re: bRe, im: bIm }: Samples, lag = 0): Complex {
  spend(6 * bRe.length);
  let re = 0;
  let im = 0;
  for (let n = Math.max(0, -lag), end = Math.min(bRe.length, aRe.length - lag); n < end; n++) {
    re += aRe[n + lag] * bRe[n] + aIm[n + lag] * bIm[n];
    im += aIm[n + lag] * bRe[n] - aRe[n + lag] * bIm[n];
  }
  return { re, im };
}

/** Re Σ x[first + n]·conj(x[second + n]) for n below `count`, in double precision. x is zero outside its ends. */
export function windowProduct({ re, im }: Samples, first: number, second: number, count: number): number {
  spend(3 * count);
  let sum = 0;
  const end = Math.min(count, re.length - first, re.length - second);
  for (let n = Math.max(0, -first, -second); n < end; n++)
    sum += re[first + n] * re[second + n] + im[first + n] * im[second + n];
  return sum;
}

/** Σ|x|² in double precision, for short responses. */
export const totalPower = (x: Samples): number => windowProduct(x, 0, 0, x.re.length);

export const powerAt = ({ re, im }: { re: ArrayLike<number>; im: ArrayLike<number> }, index: number): number =>
  re[index] * re[index] + im[index] * im[index];

/** The samples from `start` on, at least `length` of them, with zeros wherever the signal has none. */
export function from(workspace: Workspace, samples: Samples, start: number, length: number): Samples {
  const { re, im } = samples;
  if (start >= 0 && start + length <= re.length) {
    return start === 0 ? samples : { re: re.subarray(start), im: im.subarray(start) };
  }
  const out = workspace.zeros(length);
  const [first, end] = [Math.max(start, 0), Math.max(start + length, 0)];
  if (first < end) {
    out.re.set(re.subarray(first, end), first - start);
    out.im.set(im.subarray(first, end), first - start);
  }
  return out;
}

export const slice = ({ re, im }: Samples, start: number, length: number): Samples => ({
  re: re.subarray(start, start + length),
  im: im.subarray(start, start + length),
});

/** Each value, and then zeros up to `stride` samples. */
export function spaced(workspace: Workspace, values: Samples, stride: number): Samples {
  if (stride === 1) return values;
  const { re, im } = workspace.resident(values);
  const count = re.length;
  const out = workspace.zeros(count * stride);
  workspace.kernels.spread(re.byteOffset, count, stride, out.re.byteOffset);
  workspace.kernels.spread(im.byteOffset, count, stride, out.im.byteOffset);
  return out;
}

export function isReal({ im }: Samples): boolean {
  for (let n = 0; n < im.length; n++) if (im[n] !== 0) return false;
  return true;
}

/** Like `scaled`, but overwrites samples that lie in the workspace. They must reach the end of their array. */
export function scaledInPlace(workspace: Workspace, samples: Samples, gainRe: number, gainIm: number): Samples {
  const { re, im } = workspace.resident(samples);
  const bare = { re, im };
  return scaleInto(workspace, bare, gainRe, gainIm, bare);
}
