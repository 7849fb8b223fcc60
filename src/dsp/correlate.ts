import { spend } from "../base/effort";
import { convolve, fftCost, MULTIPLICATION_NS } from "./convolve";
import { from, isReal, slice } from "./samples";
import type { Samples, Workspace } from "./workspace";

function byConvolution(workspace: Workspace, y: Samples, template: Samples, stride: number, count: number): Samples {
  const last = template.re.length - 1;
  const reversed = workspace.samples(last + 1);
  for (let j = 0; j <= last; j++) {
    reversed.re[j] = template.re[last - j];
    reversed.im[j] = -template.im[last - j];
  }
  const full = convolve(workspace, y, reversed);
  if (stride === 1) return full.re.length === count ? full : slice(full, last, count);
  const z = workspace.samples(count);
  for (let k = 0; k < count; k++) {
    z.re[k] = full.re[last + k * stride];
    z.im[k] = full.im[last + k * stride];
  }
  return z;
}

/** z[k] = Σ signal[start + k·stride + j]·conj(template[j]) for k below `count`. The signal is zero outside its ends. */
export function correlate(
  workspace: Workspace,
  signal: Samples,
  template: Samples,
  { start, stride, count }: { start: number; stride: number; count: number },
): Samples {
  const taps = template.re.length;
  const y = from(workspace, workspace.resident(signal), start, (count - 1) * stride + taps);
  if (stride === 1 || fftCost(y.re.length, taps) < count * taps)
    return byConvolution(workspace, y, template, stride, count);
  spend(MULTIPLICATION_NS * count * taps);
  const { kernels } = workspace;
  const t = workspace.resident(template);
  const z = workspace.samples(count);
  const [yRe, yIm, zRe, zIm] = [y.re.byteOffset, y.im.byteOffset, z.re.byteOffset, z.im.byteOffset];
  kernels.clearPadding(yRe, y.re.length);
  kernels.clearPadding(yIm, y.im.length);
  if (stride === 4 && isReal(t)) {
    kernels.correlateReal(yRe, count, t.re.byteOffset, taps, zRe);
    kernels.correlateReal(yIm, count, t.re.byteOffset, taps, zIm);
  } else {
    kernels.correlate(yRe, yIm, count, stride, t.re.byteOffset, t.im.byteOffset, taps, zRe, zIm);
  }
  return z;
}
