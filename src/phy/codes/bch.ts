import type { Workspace } from "../../dsp/workspace";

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

/** Corrects up to two errors in each codeword. One in which more are detected is passed on as it came. */
export function bchDecode(workspace: Workspace, received: Uint8Array, bitCount: number): Uint8Array {
  const coded = workspace.residentBytes(received);
  const bits = workspace.bytes(bitCount);
  workspace.kernels.bchDecode(coded.byteOffset, bitCount, codewordCount(bitCount), bits.byteOffset);
  return bits;
}
