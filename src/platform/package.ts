import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export const PACKAGE_ROOT: string = join(__dirname, "..", "..", "..");

export const PACKAGE_VERSION: string = (
  JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8")) as { version: string }
).version;

/** The files of one kind in a folder of the package, without those that Finder and Explorer leave there. */
export const filesIn = (folder: string, extension: string): string[] =>
  readdirSync(join(PACKAGE_ROOT, folder))
    .filter((name) => name.endsWith(extension) && !name.startsWith("."))
    .sort();
