// What the platform does with bytes natively, and so faster than JavaScript could.
import { constants } from "node:buffer";
import { createHash } from "node:crypto";

export { isDeepStrictEqual as sameBytes } from "node:util";

export const MAX_TEXT_LENGTH: number = constants.MAX_STRING_LENGTH;

export interface Hash {
  update(data: string | Uint8Array): Hash;
  digest(encoding: "hex" | "base64"): string;
}

export const newHash = (algorithm: "sha256" | "sha512" = "sha256"): Hash => createHash(algorithm);

/** A checksum of 128 bits, in hexadecimal. */
export const checksumOf = (text: string): string => newHash().update(text).digest("hex").slice(0, 32);

/** Bytes that threads can read without a copy. */
export const sharedBytes = (length: number): Uint8Array => new Uint8Array(new SharedArrayBuffer(length));
