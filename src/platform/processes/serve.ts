// The worker process's side of the pipe. It takes one task at a time on stdin, and answers on stdout.
import { answering, type Tasks } from "./answer";
import { readParcels, writeParcel } from "./pipe";

const peakBytes = (): number => 1024 * process.resourceUsage().maxRSS;

export function serveTasks(tasks: Tasks): void {
  // A library that logs to the console must not write among the parcels.
  globalThis.console = new console.Console(process.stderr);
  // Ctrl-C reaches every process of a terminal. A worker ends only when its parent stops it or exits.
  process.on("SIGINT", () => undefined);
  process.stdin.on("end", () => process.exit());
  process.stdout.on("error", () => process.exit());
  readParcels(
    process.stdin,
    answering(tasks, (parcel) => writeParcel(process.stdout, parcel), peakBytes),
  );
}
