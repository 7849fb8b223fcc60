import { tarOf } from "../vendor/tar";

export interface ArchivedFile {
  readonly name: string;
  readonly data: Uint8Array;
}

const BLOCK = 512;

/** The library pads the last record with zeros, which may be fewer than the two empty blocks that end a tar. */
export const writeTar = (files: readonly ArchivedFile[]): Uint8Array => {
  const [archive, end] = [tarOf(files), files.reduce((at, { data }) => at + BLOCK + padded(data.length), 2 * BLOCK)];
  return archive.length >= end ? archive : Buffer.concat([archive, Buffer.alloc(20 * BLOCK)]);
};

const padded = (bytes: number): number => BLOCK * Math.ceil(bytes / BLOCK);
const textIn = (bytes: Buffer): string => bytes.toString().split("\0", 1)[0];

/**
 * The plain files of a POSIX or GNU tar archive. The library that writes ours is not used here, because it cuts a pax
 * path at a space or an equals sign.
 */
export function readTar(archive: Uint8Array): ArchivedFile[] {
  const bytes = Buffer.from(archive.buffer, archive.byteOffset, archive.length);
  const files: ArchivedFile[] = [];
  let longName: string | undefined;
  for (let at = 0; at + BLOCK <= bytes.length && bytes[at] !== 0;) {
    const field = (start: number, length: number): string => textIn(bytes.subarray(at + start, at + start + length));
    const [size, type] = [parseInt(field(124, 12), 8), field(156, 1)];
    const data = bytes.subarray(at + BLOCK, at + BLOCK + size);
    if (data.length !== size) throw new RangeError("a file in it is not whole");
    if (type === "x") longName = /(?:^|\n)\d+ path=(.*)\n/.exec(data.toString())?.[1];
    else if (type === "L") longName = textIn(data);
    else {
      if (type === "0" || type === "") files.push({ name: longName ?? field(0, 100), data });
      longName = undefined;
    }
    at += BLOCK + padded(size);
  }
  return files;
}
