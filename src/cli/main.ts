#!/usr/bin/env node
import { parseArgs } from "node:util";
import { WbanError, messageOf, quote } from "../base/errors";
import { PACKAGE_VERSION } from "../platform/package";
import { OPTIONS, USAGE, type Options } from "./options";
import { print, say } from "./output";

const SEE_HELP = 'See "wban --help".';

interface Command {
  /** Its arguments besides the options: in words, and how many. */
  readonly takes: string;
  readonly least: number;
  readonly most: number;
  /** Gives the exit code. Each command loads only its own code. */
  run(paths: string[], options: Options): Promise<number>;
}

const COMMANDS: Readonly<Record<string, Command>> = {
  run: {
    takes: "one flow file",
    least: 1,
    most: 1,
    run: async ([path], options) => (await import("./run.js")).runCommand(path, options),
  },
  share: {
    takes: "one flow file",
    least: 1,
    most: 1,
    run: async ([path], options) => (await import("./share.js")).shareCommand(path, options),
  },
  labs: {
    takes: "one folder, or none",
    least: 0,
    most: 1,
    run: async ([folder], options) => (await import("./share.js")).labsCommand(folder, options),
  },
  check: {
    takes: "reports, or folders of them",
    least: 1,
    most: Infinity,
    run: async (paths, options) => (await import("./check/command.js")).checkCommand(paths, options),
  },
  worker: {
    takes: "options only",
    least: 0,
    most: 0,
    run: async (_, options) => (await import("./worker.js")).workerCommand(options),
  },
};

async function main(): Promise<number> {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  const [command, ...rest] = positionals;
  if (values.version || values.help || command === undefined || command === "help") {
    print(values.version ? `${PACKAGE_VERSION}\n` : USAGE);
    return values.version || values.help || command ? 0 : 2;
  }
  if (!Object.hasOwn(COMMANDS, command)) throw new WbanError(`${quote(command)} is not a command. ${SEE_HELP}`);
  const { takes, least, most, run } = COMMANDS[command];
  if (rest.length < least || rest.length > most) throw new WbanError(`${command} takes ${takes}. ${SEE_HELP}`);
  return run(rest, values);
}

/** Ends the process once its output is flushed. It may not end by itself, because nodes can leave timers behind. */
function exit(code: number): void {
  process.stdout.write("", () => process.stderr.write("", () => process.exit(code)));
}

// A reader such as `head` may close the pipe early. The command goes on, so that it writes its files and gives its exit code.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

main().then(exit, (error: unknown) => {
  say(`wban: ${messageOf(error)}`);
  exit(error instanceof WbanError ? 1 : 2);
});
