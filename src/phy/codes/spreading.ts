import type { Samples, Workspace } from "../../dsp/workspace";

// Each block of S symbols is sent S times. The repeats of a symbol are thus never neighbours, which would share
// their noise in a differential detector.

export function spread(workspace: Workspace, labels: Uint8Array, factor: number): Uint8Array {
  if (factor === 1) return labels;
  const out = workspace.bytes(labels.length * factor);
  workspace.kernels.repeatBlocks(labels.byteOffset, labels.length, factor, out.byteOffset);
  return out;
}

/** The mean of the decision variables of each symbol's repeats. */
export function despread(workspace: Workspace, { re, im }: Samples, factor: number): Samples {
  if (factor === 1) return { re, im };
  const out = workspace.zeros(re.length / factor);
  // Only a power of two divides exactly in single precision.
  if (Number.isInteger(Math.log2(factor))) {
    workspace.kernels.meanOfRepeats(re.byteOffset, re.length, factor, out.re.byteOffset);
    workspace.kernels.meanOfRepeats(im.byteOffset, im.length, factor, out.im.byteOffset);
    return out;
  }
  for (let block = 0, at = 0; at < re.length; block += factor) {
    for (let repeat = 0; repeat < factor; repeat++) {
      for (let i = 0; i < factor; i++, at++) {
        out.re[block + i] += re[at] / factor;
        out.im[block + i] += im[at] / factor;
      }
    }
  }
  return out;
}
