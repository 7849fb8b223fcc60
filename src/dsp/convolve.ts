import { spend } from "../base/effort";
import { memoize } from "../base/memo";
import { scaled, scaledInPlace, spaced } from "./samples";
import type { Samples, Workspace } from "./workspace";

/** What one output sample of an FFT convolution costs for each doubling of the block, in direct multiplications. */
const FFT_COST_PER_OCTAVE = 7;
/** A run of the signal that stays in the first-level cache while every tap passes over it. */
const BLOCK = 1024;
export const MULTIPLICATION_NS = 0.6;
const GLANCE = 4096;
const WORTH_COUNTING = 1e8;
const BAD_GUESS = 4;

type Way = "impulses" | "taps" | "fft";

const twiddlesOf = memoize((size: number): Float32Array => {
  spend(30 * size);
  const twiddles = new Float32Array(size);
  for (let k = 0; k < size / 2; k++) {
    twiddles[2 * k] = Math.cos((2 * Math.PI * k) / size);
    twiddles[2 * k + 1] = -Math.sin((2 * Math.PI * k) / size);
  }
  return twiddles;
}, 4);

export const fftCost = (length: number, taps: number): number => length * FFT_COST_PER_OCTAVE * Math.log2(4 * taps);

/** The share of the last samples that are not zero, where the values lie `stride` samples apart. */
function density({ kernels }: Workspace, { re, im }: Samples, stride: number, last: number): number {
  const length = re.length * stride;
  const count = Math.min(length, last);
  const [first, end] = [Math.ceil((length - count) / stride), Math.ceil((length - (count % 4)) / stride)];
  let found = kernels.countNonZero(re.byteOffset + 4 * first, im.byteOffset + 4 * first, end - first);
  for (let k = end - ((end - first) % 4); k < end; k++) if (re[k] || im[k]) found++;
  return (found + (count % 4)) / count;
}

/** y[k·stride + j] += a[k]·b[j] for `count` values of b from `first`. */
export function accumulate(
  workspace: Workspace,
  a: Samples,
  stride: number,
  b: Samples,
  first: number,
  count: number,
  y: Samples,
): void {
  const skipped = 4 * first;
  const [bRe, bIm] = [b.re.byteOffset + skipped, b.im.byteOffset + skipped];
  const [yRe, yIm] = [y.re.byteOffset + skipped, y.im.byteOffset + skipped];
  workspace.kernels.accumulate(a.re.byteOffset, a.im.byteOffset, a.re.length, stride, bRe, bIm, count, yRe, yIm);
}

function addByFft(workspace: Workspace, x: Samples, h: Samples, y: Samples): void {
  const taps = h.re.length;
  const size = 2 ** Math.ceil(Math.log2(Math.max(2 * taps, Math.min(4 * taps, taps + x.re.length / 4))));
  const twiddles = workspace.floats(size);
  twiddles.set(twiddlesOf(size));
  const scratch = workspace.reserve(64 * size);
  const addresses = [x, h, y].flatMap(({ re, im }) => [re.byteOffset, im.byteOffset, re.length]).slice(0, -1);
  workspace.kernels.convolveByFft(...addresses, size, twiddles.byteOffset, scratch);
}

/** The cost of each way to convolve, in multiplications, judged by the last samples of both signals. */
function costsOf(workspace: Workspace, x: Samples, stride: number, h: Samples, last: number): Record<Way, number> {
  const [length, taps] = [x.re.length * stride, h.re.length];
  return {
    impulses: density(workspace, x, stride, last) * length * (taps + 16),
    taps: density(workspace, h, 1, last) * taps * length,
    fft: fftCost(length + taps, taps),
  };
}

const cheapest = ({ impulses, taps, fft }: Record<Way, number>): Way =>
  fft < Math.min(impulses, taps) ? "fft" : impulses < taps ? "impulses" : "taps";

/**
 * Chooses the cheapest way from the last samples of both signals. The end of a response may be far emptier than the
 * rest, so a long convolution also counts every sample. The ways round differently, and seeded results must not change,
 * so that count overrules only a bad first guess.
 */
function chooseWay(workspace: Workspace, x: Samples, stride: number, h: Samples): Way {
  const glanced = costsOf(workspace, x, stride, h, GLANCE);
  const guess = cheapest(glanced);
  const costs =
    x.re.length * stride * h.re.length > WORTH_COUNTING ? costsOf(workspace, x, stride, h, Infinity) : glanced;
  const best = cheapest(costs);
  const way = costs[guess] > BAD_GUESS * costs[best] ? best : guess;
  spend(MULTIPLICATION_NS * costs[way]);
  return way;
}

/** The full convolution, by the cheapest of three ways: impulse by impulse, tap by tap, or by FFT. */
export function convolve(workspace: Workspace, first: Samples, second: Samples): Samples {
  const longer = first.re.length >= second.re.length ? first : second;
  const shorter = longer === first ? second : first;
  if (shorter.re.length === 1) return scaled(workspace, longer, shorter.re[0], shorter.im[0]);

  const x = workspace.resident(longer);
  const h = workspace.resident(shorter);
  const [length, taps] = [x.re.length, h.re.length];
  const y = workspace.zeros(length + taps - 1);
  const way = chooseWay(workspace, x, 1, h);
  if (way === "fft") addByFft(workspace, x, h, y);
  else if (way === "impulses") accumulate(workspace, x, 1, h, 0, taps, y);
  else for (let at = 0; at < length; at += BLOCK) accumulate(workspace, h, 1, x, at, Math.min(BLOCK, length - at), y);
  return y;
}

/**
 * The same as `convolve` of `spaced(values, stride)`, to the last bit, but mostly without writing out the zeros. Values
 * that lie in the workspace are overwritten.
 */
export function convolveSpaced(workspace: Workspace, values: Samples, stride: number, filter: Samples): Samples {
  const [length, taps] = [values.re.length * stride, filter.re.length];
  if (taps === 1) return spaced(workspace, scaledInPlace(workspace, values, filter.re[0], filter.im[0]), stride);
  if (stride === 1 || length < taps) return convolve(workspace, spaced(workspace, values, stride), filter);
  const [x, h] = [workspace.resident(values), workspace.resident(filter)];
  if (chooseWay(workspace, x, stride, h) !== "impulses") return convolve(workspace, spaced(workspace, x, stride), h);
  const y = workspace.zeros(length + taps - 1);
  accumulate(workspace, x, stride, h, 0, taps, y);
  return y;
}

/** Whether each output sample is at most one product. If so, `accumulate` can add it to a signal exactly. */
export const echoesStayApart = (workspace: Workspace, values: Samples, stride: number, filter: Samples): boolean =>
  filter.re.length > 1 && filter.re.length <= stride && chooseWay(workspace, values, stride, filter) === "impulses";
