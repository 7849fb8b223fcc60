import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { mkdir, open, readdir, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { sleep } from "./clock";

export { join as joinPath, resolve as absolutePath } from "node:path";

/** A store gathers its changes for this long before it writes them. */
export const WRITE_DELAY_MS: number = 1000;

/** Throws a RangeError if the result would have more than `mostBytes`. */
export const gunzip = (bytes: Uint8Array, mostBytes: number): Uint8Array =>
  gunzipSync(bytes, { maxOutputLength: mostBytes });

/** On Windows a rename fails while a virus scanner, the search index or OneDrive has one of the files open. */
const LOCKED = ["EPERM", "EACCES", "EBUSY"];
const RETRIES_MS = [10, 30, 100, 300, 1000];

/** The temporary files that this process is writing now. */
const unfinished = new Set<string>();

async function renameWhenFree(from: string, to: string): Promise<void> {
  for (const pauseMs of RETRIES_MS) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!LOCKED.includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
      await sleep(pauseMs);
    }
  }
  return rename(from, to);
}

/** A file that cannot be removed now is left for the next try. */
export const removeIfFree = (path: string): Promise<void> => rm(path, { force: true }).catch(() => undefined);

/** The file is written under a temporary name and then renamed, so that a reader never sees half of it. */
export async function writeWhole(path: string, text: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const temporary = `${path}.${randomUUID()}.tmp`;
  unfinished.add(temporary);
  try {
    const file = await open(temporary, "w");
    await file
      .writeFile(text)
      .then(() => file.datasync())
      .finally(() => file.close());
    await renameWhenFree(temporary, path);
  } finally {
    await removeIfFree(temporary);
    unfinished.delete(temporary);
  }
}

function unlessMissing<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw error;
  }
}

/** A file's text, or undefined if there is no such file. */
export const readText = (path: string): string | undefined => unlessMissing(() => readFileSync(path, "utf8"));

export const readBytes = (path: string): Uint8Array => readFileSync(path);

/** The files of one kind in a folder, without those that Finder and Explorer leave there. A missing folder has none. */
export const namesIn = (folder: string, extension: string): string[] =>
  (unlessMissing(() => readdirSync(folder)) ?? [])
    .filter((name) => name.toLowerCase().endsWith(extension) && !name.startsWith("."))
    .sort();

const pathsIn = async (folder: string): Promise<string[]> => (await readdir(folder)).map((name) => join(folder, name));

export async function oldestFirst(folder: string): Promise<{ path: string; size: number }[]> {
  const found = await Promise.allSettled(
    (await pathsIn(folder)).map(async (path) => ({ path, ...(await stat(path)) })),
  );
  return found.flatMap((one) => (one.status === "fulfilled" ? one.value : [])).sort((a, b) => a.mtimeMs - b.mtimeMs);
}

/** Removes the temporary files that were left when a process was killed in the middle of a write. */
export async function removeLeftovers(folder: string): Promise<void> {
  for (const path of await pathsIn(folder).catch(() => []))
    if (path.endsWith(".tmp") && !unfinished.has(path)) await removeIfFree(path);
}
