import { spend } from "../base/effort";

/** One array element for each bit, the highest bit of each byte first. */
export function bitsOf(bytes: Uint8Array): Uint8Array {
  spend(24 * bytes.length);
  const bits = new Uint8Array(8 * bytes.length);
  for (let i = 0; i < bits.length; i++) bits[i] = (bytes[i >> 3] >> (7 - (i & 7))) & 1;
  return bits;
}

export function bytesOf(bits: Uint8Array): Buffer {
  spend(3 * bits.length);
  const bytes = Buffer.alloc(Math.ceil(bits.length / 8));
  for (let i = 0; i < bits.length; i++) bytes[i >> 3] |= bits[i] << (7 - (i & 7));
  return bytes;
}
