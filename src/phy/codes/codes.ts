import type { Workspace } from "../../dsp/workspace";
import { BCH, bchDecode, bchEncode, codedBitCount } from "./bch";

export type CodeName = "none" | "bch-63-51" | "convolutional";

/** An error-correcting code. */
interface Code {
  readonly label: string;
  /** Information bits per coded bit, in whole codewords. */
  readonly rate: number;
  codedBits(bitCount: number): number;
  /** The coded bits that close the code after the message. Like padding, they do not count towards Eb. */
  readonly tailBits?: number;
  encode(workspace: Workspace, bits: Uint8Array): Uint8Array;
  /** The decoder for hard decisions. A code with soft decisions is decoded in its family's detector. */
  decode?(workspace: Workspace, coded: Uint8Array, bitCount: number): Uint8Array;
  /** Over how many coded bits the decoder blurs the two edges of an interferer's burst (fitted to counts). */
  readonly blurredBits: number;
}

/** The convolutional code ends with three zeros, which give two coded bits each. */
const TAIL_BITS = 6;

export const CODES: Readonly<Record<CodeName, Code>> = {
  none: {
    label: "None",
    rate: 1,
    codedBits: (bitCount) => bitCount,
    encode: (workspace, bits) => workspace.residentBytes(bits),
    blurredBits: 0,
  },
  "bch-63-51": {
    label: "BCH(63,51)",
    rate: BCH.messageBits / BCH.length,
    codedBits: codedBitCount,
    encode: bchEncode,
    decode: bchDecode,
    blurredBits: 21,
  },
  convolutional: {
    label: "Convolutional, rate 1/2",
    rate: 1 / 2,
    codedBits: (bitCount) => 2 * bitCount,
    tailBits: TAIL_BITS,
    encode(workspace, bits) {
      const [message, coded] = [workspace.residentBytes(bits), workspace.bytes(2 * bits.length + TAIL_BITS)];
      workspace.kernels.convolutionalEncode(message.byteOffset, bits.length, coded.byteOffset);
      return coded;
    },
    blurredBits: 16,
  },
};
