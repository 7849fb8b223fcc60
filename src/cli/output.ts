import { mkdirSync, writeFileSync } from "node:fs";
import { Socket } from "node:net";
import { dirname, resolve } from "node:path";
import { messageOf, WbanError } from "../base/errors";

/** Windows treats these file names as devices, whatever the extension. */
const WINDOWS_DEVICE = /^(con|prn|aux|nul|(com|lpt)\d)$/;

/** Prints results. Node.js's own stream would not report a file that a full disk has cut short. */
export function print(text: string): void {
  const { stdout } = process;
  const { fd } = stdout;
  if (stdout instanceof Socket) return void stdout.write(text);
  try {
    writeFileSync(fd, text);
  } catch (error) {
    throw new WbanError(`The output is incomplete: ${messageOf(error)}. Send it to a file that can be written.`);
  }
}

/** Prints a line for the user. It goes to stderr, because stdout carries the results. */
export const say = (line: string): void => void process.stderr.write(`${line}\n`);

/**
 * A file name that every system allows, and that needs no escaping in an address. It is added to `taken`, so that no two
 * files share one. `kind` says what the file holds, and is used where `name` alone would not do.
 */
export function freeFileName(name: string, kind: string, extension: string, taken: Set<string>): string {
  const stem =
    name
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, "-")
      .slice(0, 60)
      .replace(/^-|-$/g, "")
      .replace(WINDOWS_DEVICE, `$&-${kind}`) || kind;
  let file = stem + extension;
  for (let copy = 2; taken.has(file); copy++) file = `${stem}-${copy}${extension}`;
  taken.add(file);
  return file;
}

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
