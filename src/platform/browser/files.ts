// Files are texts in memory. The page gives them their first contents, and copies each change to the browser's storage.
import { Gunzip } from "fflate";
import type * as Node from "../files";

/** Short, because a page that is reloaded gets no time to write. */
export const WRITE_DELAY_MS = 200;

/** Packed data grow by a factor of 1,000 at most, so one such piece cannot overshoot the limit by much. */
const PIECE_BYTES = 2 ** 14;

let files = new Map<string, string>();
let onChange: (path: string, text?: string) => void = () => undefined;

/** `listener` gets no text for a file that was removed. */
export function mountFiles(stored: Iterable<readonly [string, string]>, listener: typeof onChange): void {
  [files, onChange] = [new Map(stored), listener];
}

export const joinPath: typeof Node.joinPath = (...parts) => parts.join("/");
export const absolutePath: typeof Node.absolutePath = joinPath;

export const readText: typeof Node.readText = (path) => files.get(path);

export const readBytes: typeof Node.readBytes = (path) => new TextEncoder().encode(files.get(path));

/** There are no folders to list. */
export const namesIn: typeof Node.namesIn = () => [];

export const writeWhole: typeof Node.writeWhole = (path, text) => {
  // A map keeps the order of insertion, which `oldestFirst` relies on.
  files.delete(path);
  files.set(path, text);
  return Promise.resolve(onChange(path, text));
};

export const removeIfFree: typeof Node.removeIfFree = (path) =>
  Promise.resolve(files.delete(path) ? onChange(path) : undefined);

export const oldestFirst: typeof Node.oldestFirst = () =>
  Promise.resolve([...files].map(([path, { length }]) => ({ path, size: length })));

export const removeLeftovers: typeof Node.removeLeftovers = () => Promise.resolve();

export const gunzip: typeof Node.gunzip = (bytes, mostBytes) => {
  const parts: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((part) => {
    if ((size += part.length) > mostBytes) throw new RangeError("The unpacked file is too large.");
    parts.push(part);
  });
  for (let at = 0; at < bytes.length; at += PIECE_BYTES)
    stream.push(bytes.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= bytes.length);
  return Buffer.concat(parts.map(({ buffer, byteOffset, length }) => Buffer.from(buffer, byteOffset, length)));
};
