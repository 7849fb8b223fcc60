// Files are texts in memory. The page gives them their first contents, and copies each change to the browser's storage.
import { Inflate, Z_BUF_ERROR } from "pako";
import type * as Node from "../files";

/** Short, because a page that is reloaded gets no time to write. */
export const WRITE_DELAY_MS = 200;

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

/** pako is a port of zlib, so it checks the file's end and its CRC as Node.js does. fflate checks neither. */
export const gunzip: typeof Node.gunzip = (bytes, mostBytes) => {
  const parts: Uint8Array[] = [];
  let size = 0;
  const stream = new Inflate();
  stream.onData = (part) => {
    if ((size += part.length) > mostBytes) throw new RangeError("The unpacked file is too large.");
    parts.push(part);
  };
  if (!stream.push(bytes, true)) throw new Error(stream.err === Z_BUF_ERROR ? "unexpected end of file" : stream.msg);
  return Buffer.concat(parts.map(({ buffer, byteOffset, length }) => Buffer.from(buffer, byteOffset, length)));
};
