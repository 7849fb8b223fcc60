import { spend } from "../base/effort";
import { accumulate, MULTIPLICATION_NS } from "./convolve";
import { from, isReal, slice, spaced } from "./samples";
import type { Samples, Workspace } from "./workspace";

/** The span of a root-raised-cosine pulse in symbols, and the largest stride at which its own kernels are faster. */
const [SPAN, MOST_STRIDE] = [17, 32];

/** The amplitude of the last values if they alternate with zeros, as in π/2 keying, and otherwise 0. */
function amplitudeByTurns(values: Float32Array): number {
  const last = values.length - 1;
  if (last < 2 * SPAN) return 0;
  const amplitude = Math.abs(values[last]) + Math.abs(values[last - 1]);
  for (let k = last - SPAN; k < last; k++)
    if (values[k] * values[k + 1] !== 0 || Math.abs(values[k] + values[k + 1]) !== amplitude) return 0;
  return amplitude;
}

function shapeEachPart(workspace: Workspace, symbols: Samples, stride: number, pulse: Samples): Samples {
  const { kernels } = workspace;
  const count = symbols.re.length;
  const shape = workspace.resident(from(workspace, pulse, 0, SPAN * stride)).re.byteOffset;
  const y = workspace.samples((count + SPAN + 8) * stride);
  for (const part of ["re", "im"] as const) {
    const [values, amplitude] = [symbols[part].byteOffset, amplitudeByTurns(symbols[part])];
    if (amplitude) kernels.shapeByTurns(values, count, stride, shape, amplitude, y[part].byteOffset);
    else kernels.shapeReal(values, count, stride, shape, y[part].byteOffset);
  }
  return y;
}

/** Σ symbols[k]·pulse[n − k·stride], at least `stride` samples a symbol long. */
export function shapePulses(workspace: Workspace, symbols: Samples, stride: number, pulse: Samples): Samples {
  const [count, taps] = [symbols.re.length, pulse.re.length];
  if (taps === 1 && pulse.re[0] === 1) return spaced(workspace, symbols, stride);
  spend(MULTIPLICATION_NS * count * taps);
  const length = (count - 1) * stride + Math.max(stride, taps);
  if (stride % 4 === 0 && stride <= MOST_STRIDE && Math.ceil(taps / stride) === SPAN && isReal(pulse))
    return slice(shapeEachPart(workspace, symbols, stride, pulse), 0, length);
  const y = workspace.zeros(length);
  accumulate(workspace, symbols, stride, workspace.resident(pulse), 0, pulse.re.length, y);
  return y;
}

/** The pieces of `table` that `indices` name, each `length` samples long, one after another. */
export function joinSegments(workspace: Workspace, indices: Uint8Array, table: Samples, length: number): Samples {
  const { kernels } = workspace;
  const out = workspace.samples(indices.length * length);
  for (const part of ["re", "im"] as const)
    kernels.joinSegments(indices.byteOffset, indices.length, table[part].byteOffset, length, out[part].byteOffset);
  return out;
}
