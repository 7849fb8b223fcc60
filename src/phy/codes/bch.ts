import type { Workspace } from "../../dsp/workspace";
import { logChoose } from "../../random/distributions";

export const BCH = { length: 63, messageBits: 51, corrects: 2 } as const;

export const codewordCount = (bitCount: number): number => Math.ceil(bitCount / BCH.messageBits);

/** The bits are shared evenly among the fewest codewords that hold them, each shortened to fit. */
export const codedBitCount = (bitCount: number): number =>
  bitCount + (BCH.length - BCH.messageBits) * codewordCount(bitCount);

export function bchEncode(workspace: Workspace, bits: Uint8Array): Uint8Array {
  const message = workspace.residentBytes(bits);
  const coded = workspace.bytes(codedBitCount(bits.length));
  workspace.kernels.bchEncode(message.byteOffset, bits.length, codewordCount(bits.length), coded.byteOffset);
  return coded;
}

/** Corrects up to two errors in each codeword. A codeword in which more are detected is passed on unchanged. */
export function bchDecode(workspace: Workspace, received: Uint8Array, bitCount: number): Uint8Array {
  const coded = workspace.residentBytes(received);
  const bits = workspace.bytes(bitCount);
  workspace.kernels.bchDecode(coded.byteOffset, bitCount, codewordCount(bitCount), bits.byteOffset);
  return bits;
}

/** The share of the 2¹² syndromes that the decoder takes for two errors. */
const MISCORRECTED = (63 * 62) / 2 / 4096;

/** Adds the decoder's own errors: a miscorrection flips two more bits, which may by luck be wrong ones. */
export const withMiscorrection = (wrongBits: number, failure: number, length: number): number =>
  wrongBits + 2 * MISCORRECTED * (length / BCH.length) ** 2 * (failure - (2 * wrongBits) / length);

/** The probability of a failed codeword and its mean bit error rate, for independent errors at rate `raw`. */
export function afterDecoding(raw: number, length: number): { failure: number; ber: number } {
  let failure = 0;
  let wrongBits = 0;
  for (let errors = BCH.corrects + 1; errors <= length && raw > 0; errors++) {
    const mass = Math.exp(logChoose(length, errors) + errors * Math.log(raw) + (length - errors) * Math.log1p(-raw));
    failure += mass;
    wrongBits += mass * withMiscorrection(errors, 1, length);
  }
  return { failure, ber: wrongBits / length };
}
