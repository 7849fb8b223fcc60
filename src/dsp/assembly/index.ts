// Every array is an address in the memory that ../workspace.ts hands out. Each has 64 spare bytes after its end,
// so a loop may read and write up to four vectors past its count.
export { addNoise, randomBits, seedGenerator } from "./noise";
export {
  accumulate,
  clearPadding,
  correlate,
  countNonFinite,
  countNonZero,
  energy,
  scale,
  spread,
  windowEnergy,
} from "./filter";
export { correlateReal, shapeByTurns, shapeReal } from "./pulses";
export { addPath } from "./taps";
export { convolveByFft } from "./fft";
export {
  countDifferences,
  differentialProducts,
  groupBits,
  meanOfRepeats,
  repeatBlocks,
  lookUpBytes,
  lookUpFloats,
  nearestPoints,
  runningSum,
  ungroupBits,
} from "./symbols";
export { correlateChips, gfskSegments, joinSegments, mapPatterns, unmapPatterns } from "./segments";
export { convolutionalEncode, viterbiDecode } from "./viterbi";
export { bchDecode, bchEncode } from "./bch";

export function firstFreeAddress(): usize {
  return __heap_base;
}
