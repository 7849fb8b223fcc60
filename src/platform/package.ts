import { readFileSync } from "node:fs";
import { join } from "node:path";
import { namesIn } from "./files";

export const PACKAGE_ROOT: string = join(__dirname, "..", "..", "..");

/** A file of the package, by its path from the package's root. */
export const packageFile = (path: string): Buffer<ArrayBuffer> => readFileSync(join(PACKAGE_ROOT, path));

export const PACKAGE_VERSION: string = (JSON.parse(packageFile("package.json").toString()) as { version: string })
  .version;

/** The files of one kind in a folder of the package. */
export const filesIn = (folder: string, extension: string): string[] => namesIn(join(PACKAGE_ROOT, folder), extension);
