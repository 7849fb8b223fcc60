import { packageFile } from "../platform/package";

type Procedure = (...args: number[]) => void;
type Measure = (...args: number[]) => number;

/** The exports of ./assembly, where each function's arguments are described. */
export type Kernels = Record<
  | "accumulate"
  | "addNoise"
  | "addPath"
  | "bchDecode"
  | "bchEncode"
  | "clearPadding"
  | "convolutionalEncode"
  | "convolveByFft"
  | "correlate"
  | "correlateChips"
  | "correlateReal"
  | "differentialProducts"
  | "gfskSegments"
  | "groupBits"
  | "joinSegments"
  | "lookUpBytes"
  | "lookUpFloats"
  | "mapPatterns"
  | "meanOfRepeats"
  | "nearestPoints"
  | "randomBits"
  | "repeatBlocks"
  | "runningSum"
  | "scale"
  | "seedGenerator"
  | "shapeByTurns"
  | "shapeReal"
  | "spread"
  | "ungroupBits"
  | "unmapPatterns"
  | "viterbiDecode"
  | "windowEnergy",
  Procedure
> &
  Record<"countDifferences" | "countNonFinite" | "countNonZero" | "energy" | "firstFreeAddress", Measure> & {
    memory: WebAssembly.Memory;
  };

let compiled: WebAssembly.Module | undefined;

export function instantiateKernels(): Kernels {
  compiled ??= new WebAssembly.Module(packageFile("dist/src/dsp/kernels.wasm"));
  return new WebAssembly.Instance(compiled).exports as Kernels;
}
