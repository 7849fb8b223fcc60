import { sha256, sha512 } from "@noble/hashes/sha2.js";
import type * as Node from "../bytes";

/** The limit of V8, which is the lowest among the browsers' engines. */
export const MAX_TEXT_LENGTH = 2 ** 29 - 24;

/** There is no quick comparison here. A caller that gets false compares the values one by one. */
export const sameBytes: typeof Node.sameBytes = (one, other) => one === other;

export const newHash: typeof Node.newHash = (algorithm = "sha256") => {
  const state = { sha256, sha512 }[algorithm].create();
  const hash: Node.Hash = {
    update(data) {
      state.update(typeof data === "string" ? new TextEncoder().encode(data) : data);
      return hash;
    },
    digest: (encoding) => Buffer.from(state.digest()).toString(encoding),
  };
  return hash;
};

export const checksumOf: typeof Node.checksumOf = (text) => newHash().update(text).digest("hex").slice(0, 32);

/** A browser shares memory only if a server sends special headers. So each worker gets a copy of these bytes. */
export const sharedBytes: typeof Node.sharedBytes = (length) => new Uint8Array(length);
