import { withinEffort } from "../base/effort";
import { MEMORY_BYTES, usableCores } from "../platform/machine";
import { Semaphore } from "../base/semaphore";
import { TASKS, type TaskName } from "./tasks";
import { WorkerProcess } from "../platform/processes/worker-process";
import { inBackground } from "../platform/clock";

export type ArgsOf<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>;
export type ResultOf<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

/** A task up to this long is run in place, because sending it to a worker would cost more. */
const LIGHT_NS = 25e6;
/** The memory that the heaviest task needs: a receiver on 2²⁵ samples. */
const WORKER_BYTES = 2 * 2 ** 30;
/** Long enough that a user who moves a slider finds a worker warm. */
const IDLE_MS = 60_000;

/** Even one core has two workers, so that a long import does not hold up every other flow. */
const workerCount = (): number =>
  Math.max(1, Math.min(Math.max(2, usableCores()), Math.floor(MEMORY_BYTES / 2 / WORKER_BYTES)));

let workers: Semaphore | undefined;
/** The idle workers, each with the function that cancels its retirement. */
const idle = new Map<WorkerProcess, () => void>();

/** The worker that ran last may remember what the next task needs, such as the paths of an imported sweep. */
function takeWorker(): WorkerProcess {
  for (const [worker, cancelTimer] of [...idle].reverse()) {
    cancelTimer();
    idle.delete(worker);
    if (worker.alive) return worker;
  }
  return new WorkerProcess();
}

function rest(worker: WorkerProcess): void {
  const retire = (): void => {
    idle.delete(worker);
    worker.stop();
  };
  if (worker.alive) idle.set(worker, inBackground(IDLE_MS, retire));
}

/** The result of a task that is light enough for this thread; otherwise undefined. */
export function runHere<Name extends TaskName>(name: Name, args: ArgsOf<Name>): { result: ResultOf<Name> } | undefined {
  return withinEffort(LIGHT_NS, () => (TASKS[name] as (...given: unknown[]) => ResultOf<Name>)(...args));
}

/** Runs a task in a worker process. An abort ends that process, and rejects with its reason. */
export function runInWorker<Name extends TaskName>(
  name: Name,
  args: ArgsOf<Name>,
  signal: AbortSignal,
  onProgress?: (words: string) => void,
): Promise<ResultOf<Name>> {
  const run = async (): Promise<unknown> => {
    const worker = takeWorker();
    return worker.run({ name, args }, signal, onProgress).finally(() => rest(worker));
  };
  return (workers ??= new Semaphore(workerCount())).holding(1, signal, run) as Promise<ResultOf<Name>>;
}
