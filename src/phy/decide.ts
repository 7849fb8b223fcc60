import type { Samples, Workspace } from "../dsp/workspace";
import { bchDecode } from "./codes/bch";
import { MODULATIONS } from "./modulations";
import type { Radio } from "./radio";

/** The information bits that the decision variables stand for: nearest point, then the code. */
export function decideBits(workspace: Workspace, decisions: Samples, points: Samples, radio: Radio): Uint8Array {
  const { kernels } = workspace;
  const width = MODULATIONS[radio.modulation].bitsPerSymbol;
  const count = radio.dataSymbols;
  const { re, im } = workspace.resident(points);
  let coded = workspace.bytes(count);
  // Points of equal energy are told apart by angle alone, so that no rounding favours one when the signal is weak.
  const energyWeight = radio.modulation === "16qam" ? 1 : 0;
  const [zRe, zIm] = [decisions.re.byteOffset, decisions.im.byteOffset];
  kernels.nearestPoints(zRe, zIm, count, re.byteOffset, im.byteOffset, re.length, energyWeight, coded.byteOffset);
  if (width > 1) {
    const labels = coded;
    coded = workspace.bytes(count * width);
    kernels.ungroupBits(labels.byteOffset, count, width, coded.byteOffset);
  }
  if (radio.code !== "none") return bchDecode(workspace, coded, radio.bitCount);
  return coded.length === radio.bitCount ? coded : coded.subarray(0, radio.bitCount);
}

export function countBitErrors(workspace: Workspace, sent: Uint8Array, decided: Uint8Array): number {
  return workspace.kernels.countDifferences(workspace.residentBytes(sent).byteOffset, decided.byteOffset, sent.length);
}
