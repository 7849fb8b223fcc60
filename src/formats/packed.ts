import { unzipSync, type Unzipped } from "fflate";
import { messageOf, WbanError } from "../base/errors";
import { MAX_FILE_BYTES } from "../base/limits";
import { checkFileSize } from "./text";
import { gunzip } from "../platform/files";

const broken = (kind: string, error: unknown): WbanError =>
  new WbanError(`The ${kind} is broken (${messageOf(error)}). It may have been cut short: copy it again.`);

export function gunzipped(bytes: Uint8Array): Uint8Array {
  try {
    return gunzip(bytes, MAX_FILE_BYTES);
  } catch (error) {
    if (error instanceof RangeError) throw new WbanError("Unpacked, the file has over 256 MB, the limit. Cut it down.");
    throw broken("gzip file", error);
  }
}

/** The names in a zip archive, and the size that they declare together. */
export function zipListing(bytes: Uint8Array): { names: string[]; size: number } {
  const listing = { names: [] as string[], size: 0 };
  unzip(bytes, (name, size) => {
    listing.names.push(name);
    listing.size += size;
    return false;
  });
  return listing;
}

function unzip(bytes: Uint8Array, wanted: (name: string, size: number) => boolean): Unzipped {
  try {
    return unzipSync(bytes, { filter: ({ name, originalSize }) => wanted(name, originalSize) });
  } catch (error) {
    throw broken("zip archive", error);
  }
}

/** The files whose names fit, unpacked to no more than their declared sizes, which are checked first. */
export function unzipped(bytes: Uint8Array, names: RegExp, what: string): Unzipped {
  checkFileSize(zipListing(bytes).size, `Unpacked, ${what}`);
  return unzip(bytes, (name) => names.test(name));
}
