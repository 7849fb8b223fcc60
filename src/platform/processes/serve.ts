// The program of a worker process. It takes one task at a time on stdin, and answers on stdout.
import { listenToProgress } from "../../base/effort";
import { WbanError, messageOf } from "../../base/errors";
import { inSlices } from "../clock";
import { type Parcel, pack, smallParcel, unpack } from "./parcel";
import { readParcels, writeParcel } from "./pipe";
import { TASKS, type TaskName } from "../../tasks/tasks";

export interface Request {
  readonly name: TaskName;
  readonly args: readonly unknown[];
}

export type Answer = ({ result: unknown } | { error: string; refusal: boolean }) & { readonly peakBytes: number };
export type Reply = Answer | { readonly progress: string };

const PROGRESS_MS = 200;

let reportedAt = 0;
listenToProgress((words) => {
  if (performance.now() - reportedAt < PROGRESS_MS) return;
  reportedAt = performance.now();
  writeParcel(process.stdout, smallParcel({ progress: words() } satisfies Reply));
});

async function answer(parcel: Parcel): Promise<Parcel> {
  const peakBytes = (): number => 1024 * process.resourceUsage().maxRSS;
  reportedAt = performance.now();
  try {
    const { name, args } = (await inSlices(unpack(parcel, false))) as Request;
    const result = await (TASKS[name] as (...given: readonly unknown[]) => unknown)(...args);
    return await inSlices(pack({ result, peakBytes: peakBytes() } satisfies Answer));
  } catch (error) {
    const refusal = error instanceof WbanError;
    return smallParcel({ error: messageOf(error), refusal, peakBytes: peakBytes() } satisfies Answer);
  }
}

// A library's chatter must not get among the parcels.
globalThis.console = new console.Console(process.stderr);
// Ctrl-C reaches every process of a terminal. This one ends when its parent stops it, or goes.
process.on("SIGINT", () => undefined);
process.stdin.on("end", () => process.exit());
process.stdout.on("error", () => process.exit());
readParcels(process.stdin, (parcel) => void answer(parcel).then((reply) => writeParcel(process.stdout, reply)));
