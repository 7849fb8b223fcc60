#!/usr/bin/env node
import { parseArgs } from "node:util";
import { WbanError, messageOf, quote } from "../base/errors";
import { PACKAGE_VERSION } from "../platform/package";
import { OPTIONS, USAGE } from "./options";

async function main(): Promise<number> {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  const [command, ...rest] = positionals;
  if (values.version || values.help || command === undefined || command === "help") {
    process.stdout.write(values.version ? `${PACKAGE_VERSION}\n` : USAGE);
    return values.version || values.help || command ? 0 : 2;
  }
  if (command === "run" && rest.length === 1) return (await import("./run.js")).runCommand(rest[0], values);
  if (command === "worker" && rest.length === 0) return (await import("./worker.js")).workerCommand(values);
  const problem =
    command === "run"
      ? "run takes one flow file"
      : command === "worker"
        ? "worker takes options only"
        : `${quote(command)} is not a command`;
  throw new WbanError(`${problem}. See "wban --help".`);
}

/** Ends the process once its output is flushed. It may not end by itself, because nodes can leave timers behind. */
function exit(code: number): void {
  process.stdout.write("", () => process.stderr.write("", () => process.exit(code)));
}

// A reader such as `head` may close the pipe before the last row.
process.stdout.on("error", () => process.exit(0));

main().then(exit, (error: unknown) => {
  process.stderr.write(`wban: ${messageOf(error)}\n`);
  exit(error instanceof WbanError ? 1 : 2);
});
