import { withinEffort } from "../base/effort";
import { MEMORY_BYTES, usableCores } from "../platform/machine";
import { Semaphore } from "../base/semaphore";
import { TASKS, type TaskName } from "./tasks";
import { WorkerProcess } from "../platform/processes/worker-process";

export type ArgsOf<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>;
export type ResultOf<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

/** Up to this, a task costs less where it is than on the way to a worker and back. */
const LIGHT_NS = 25e6;
/** What the heaviest task takes: a receiver on 2²⁵ samples. */
const WORKER_BYTES = 2 * 2 ** 30;
/** Long enough that a user who moves a slider finds a worker warm. */
const IDLE_MS = 60_000;

/** Even one core has two workers, so that a long import does not hold up every other flow. */
const workerCount = (): number =>
  Math.max(1, Math.min(Math.max(2, usableCores()), Math.floor(MEMORY_BYTES / 2 / WORKER_BYTES)));

let workers: Semaphore | undefined;
const idle = new Map<WorkerProcess, NodeJS.Timeout>();

/** The worker that ran last may remember what the next task needs, such as the paths of an imported sweep. */
function takeWorker(): WorkerProcess {
  for (const [worker, timer] of [...idle].reverse()) {
    clearTimeout(timer);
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
  if (worker.alive) idle.set(worker, setTimeout(retire, IDLE_MS).unref());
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
  return (workers ??= new Semaphore(workerCount())).holding<ResultOf<Name>>(
    1,
    signal,
    async (): Promise<ResultOf<Name>> => {
      const worker = takeWorker();
      try {
        return (await worker.run({ name, args }, signal, onProgress)) as ResultOf<Name>;
      } finally {
        rest(worker);
      }
    },
  );
}
