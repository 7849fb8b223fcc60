import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { messageOf, WbanError } from "../base/errors";

/** Writes the file that an option names, unless it is the file `source` that the command has read. */
export function writeOutput(option: string, path: string, text: string, source?: string): void {
  if (source !== undefined && resolve(path) === resolve(source))
    throw new WbanError(`${option}: that is the file that holds the flow. Give another name.`);
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (error) {
    throw new WbanError(`${option}: ${messageOf(error)}. Give a file that can be written.`);
  }
}
