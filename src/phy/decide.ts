import type { Samples, Workspace } from "../dsp/workspace";
import type { Radio } from "./radio";
import { CODES } from "./codes/codes";

/**
 * The information bits that the decision variables stand for: the nearest point, then the decoder. `energyWeight` is 1
 * for QAM. Points of equal energy are told apart by angle alone, so that rounding favours none when the signal is weak.
 */
export function decideBits(
  workspace: Workspace,
  decisions: Samples,
  points: Samples,
  radio: Radio,
  energyWeight = 0,
): Uint8Array {
  const { kernels } = workspace;
  const width = Math.log2(points.re.length);
  const count = radio.dataSymbols;
  const { re, im } = workspace.resident(points);
  let coded = workspace.bytes(count);
  const [zRe, zIm] = [decisions.re.byteOffset, decisions.im.byteOffset];
  kernels.nearestPoints(zRe, zIm, count, re.byteOffset, im.byteOffset, re.length, energyWeight, coded.byteOffset);
  if (width > 1) {
    const labels = coded;
    coded = workspace.bytes(count * width);
    kernels.ungroupBits(labels.byteOffset, count, width, coded.byteOffset);
  }
  const { decode } = CODES[radio.code];
  if (decode) return decode(workspace, coded, radio.bitCount);
  return coded.length === radio.bitCount ? coded : coded.subarray(0, radio.bitCount);
}

export function countBitErrors(workspace: Workspace, sent: Uint8Array, decided: Uint8Array): number {
  return workspace.kernels.countDifferences(workspace.residentBytes(sent).byteOffset, decided.byteOffset, sent.length);
}
