// The worker process's side of the pipe. It takes one task at a time on stdin, and answers on stdout.
import { listenToProgress } from "../../base/effort";
import { WbanError, messageOf } from "../../base/errors";
import { inSlices } from "../clock";
import { type Parcel, pack, smallParcel, unpack } from "./parcel";
import { readParcels, writeParcel } from "./pipe";

export interface Request {
  readonly name: string;
  readonly args: readonly unknown[];
}

export type Answer = ({ result: unknown } | { error: string; refusal: boolean }) & { readonly peakBytes: number };
export type Reply = Answer | { readonly progress: string };

type Tasks = Readonly<Record<string, (...args: never[]) => unknown>>;

const PROGRESS_MS = 200;

let reportedAt = 0;

async function answer(tasks: Tasks, parcel: Parcel): Promise<Parcel> {
  const peakBytes = (): number => 1024 * process.resourceUsage().maxRSS;
  reportedAt = performance.now();
  try {
    const { name, args } = (await inSlices(unpack(parcel, false))) as Request;
    const result = await tasks[name](...(args as never[]));
    return await inSlices(pack({ result, peakBytes: peakBytes() } satisfies Answer));
  } catch (error) {
    const refusal = error instanceof WbanError;
    return smallParcel({ error: messageOf(error), refusal, peakBytes: peakBytes() } satisfies Answer);
  }
}

export function serveTasks(tasks: Tasks): void {
  listenToProgress((words) => {
    if (performance.now() - reportedAt < PROGRESS_MS) return;
    reportedAt = performance.now();
    writeParcel(process.stdout, smallParcel({ progress: words() } satisfies Reply));
  });
  // A library that logs to the console must not write among the parcels.
  globalThis.console = new console.Console(process.stderr);
  // Ctrl-C reaches every process of a terminal. A worker ends only when its parent stops it or exits.
  process.on("SIGINT", () => undefined);
  process.stdin.on("end", () => process.exit());
  process.stdout.on("error", () => process.exit());
  readParcels(
    process.stdin,
    (parcel) => void answer(tasks, parcel).then((reply) => writeParcel(process.stdout, reply)),
  );
}
