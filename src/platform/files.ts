// A file is written under a temporary name and then renamed, so that a reader never sees half of it.
import { randomUUID } from "node:crypto";
import { open, readdir, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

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

export async function writeWhole(path: string, text: string): Promise<void> {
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

/** Removes the temporary files that were left when a process was killed in the middle of a write. */
export async function removeLeftovers(folder: string): Promise<void> {
  const paths = (await readdir(folder).catch(() => [])).map((name) => join(folder, name));
  for (const path of paths) if (path.endsWith(".tmp") && !unfinished.has(path)) await removeIfFree(path);
}
