import { unzipSync, type Unzipped } from "fflate";
import { messageOf, quote, WbanError } from "../base/errors";
import { MAX_FILE_BYTES } from "../base/limits";
import { checkFileSize } from "./text";
import { gunzip } from "../platform/files";
import { crc32 } from "../vendor/crc";

/** Each entry in a zip archive's central directory starts with this signature, and has its file's CRC at this offset. */
const ENTRY = { signature: "PK\x01\x02", crcOffset: 16 };

const broken = (kind: string, error: unknown): WbanError =>
  new WbanError(`The ${kind} is broken (${messageOf(error)}). It may be damaged or cut short: copy it again.`);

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

/** fflate checks no CRC, and it unpacks most damaged files to wrong bytes without an error. */
function checkCrcs(bytes: Uint8Array, files: Unzipped): void {
  const archive = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const unmatched = new Map(Object.entries(files).map(([name, data]) => [crc32(data), name]));
  // The directory is at the end. The search starts where a signature still has room for its CRC.
  let at = archive.length - ENTRY.crcOffset - 3;
  while (unmatched.size > 0 && at > 0 && (at = archive.lastIndexOf(ENTRY.signature, at - 1)) >= 0)
    unmatched.delete(archive.readUInt32LE(at + ENTRY.crcOffset));
  const [damaged] = unmatched.values();
  if (damaged !== undefined) throw broken("zip archive", `${quote(damaged)} fails its checksum`);
}

/** The files whose names fit, unpacked to no more than their declared sizes, which are checked first. */
export function unzipped(bytes: Uint8Array, names: RegExp, what: string): Unzipped {
  checkFileSize(zipListing(bytes).size, `Unpacked, ${what}`);
  const files = unzip(bytes, (name) => names.test(name));
  checkCrcs(bytes, files);
  return files;
}
