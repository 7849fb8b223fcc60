import { join } from "node:path";
import type { Piscina } from "piscina";
import { WbanError, messageOf } from "../base/errors";
import { MEMORY_BYTES, usableCores } from "./machine";
import { Semaphore } from "../base/semaphore";
import { inBackground } from "./clock";
import type { Task, ThreadResult, ThreadWork } from "./thread-main";

const ATTEMPTS = 4;
/** Long enough that a user who moves a slider finds the threads warm. */
const IDLE_MS = 60_000;
/** A thread that has not left an abandoned batch after this long is in one long step, and is ended. */
const PATIENCE_MS = 500;
/** A stopped batch needs milliseconds to hand in its partial result. It is given up after this long. */
export const WRAP_UP_MS = 5000;
const PROGRESS_MS = 250;
/** The memory of a thread that has no work yet. */
const THREAD_BYTES = 32 * 2 ** 20;

const LESS_MEMORY = {
  link: "Use a smaller file, shorter packets or fewer workers.",
  network:
    "Full queues keep every packet. Set queuePackets to 1000 or less, or start Node-RED with a larger --max-old-space-size.",
};

/** The memory that the batches of all pools may take together. */
const memory = new Semaphore(MEMORY_BYTES / 4);

/** More than two threads a core only cost memory. */
function threadCount(workers: number | "auto"): number {
  const wanted = workers === "auto" || workers === 0 ? usableCores() : Math.min(workers, 2 * usableCores());
  return Math.max(1, Math.min(wanted, Math.floor(MEMORY_BYTES / 4 / THREAD_BYTES)));
}

/** Worker threads, shared by all callers that ask for the same number. They start when first needed. */
export class ThreadPool {
  private static readonly shared = new Map<number, ThreadPool>();

  private users = 0;
  private piscina: Promise<Piscina<Task, ThreadResult>> | undefined;
  /** Two batches a thread, so that none waits for the main thread. */
  readonly capacity: number;

  private constructor(readonly threads: number) {
    this.capacity = 2 * threads;
  }

  /** Each call must be matched by one of `release`. */
  static acquire(workers: number | "auto"): ThreadPool {
    const threads = threadCount(workers);
    const pool = ThreadPool.shared.get(threads) ?? new ThreadPool(threads);
    ThreadPool.shared.set(threads, pool);
    pool.users++;
    return pool;
  }

  async release(): Promise<void> {
    if (--this.users > 0) return;
    ThreadPool.shared.delete(this.threads);
    await (await this.piscina)?.destroy();
  }

  private async start(): Promise<Piscina<Task, ThreadResult>> {
    const { Piscina } = await import("piscina");
    const piscina = new Piscina<Task, ThreadResult>({
      filename: join(__dirname, "../tasks/thread.js"),
      minThreads: 0,
      maxThreads: this.threads,
      idleTimeout: IDLE_MS,
      // An idle thread that blocks on an atomic cannot collect its garbage.
      atomics: "disabled",
      resourceLimits: { maxYoungGenerationSizeMb: 12 },
    });
    // A thread that dies between tasks is replaced, and one that dies in a task fails that task.
    return piscina.on("error", () => undefined);
  }

  /** Starts a first thread, which loads its code while the caller gets its batches ready. */
  async warm(): Promise<void> {
    if (this.piscina) return;
    const piscina = await (this.piscina = this.start());
    // A thread returns from an abandoned task without a look at its batch.
    piscina.run({ abandoned: Int32Array.of(1) } as Task).catch(() => undefined);
  }

  async run<Result>(batch: ThreadWork, signal: AbortSignal, onShare?: (share: number) => void): Promise<Result> {
    const abandoned = new Int32Array(new SharedArrayBuffer(8));
    const progress = { done: abandoned.subarray(1), whole: 2 ** 30 };
    const share = (): number => Atomics.load(progress.done, 0) / progress.whole;
    const watch = onShare && setInterval(() => share() > 0 && onShare(share()), PROGRESS_MS);
    const ended = new AbortController();
    let cancelTimer: (() => void) | undefined;
    const abandon = (): void => {
      Atomics.store(abandoned, 0, 1);
      cancelTimer = inBackground(share() > 0 ? WRAP_UP_MS : PATIENCE_MS, () => ended.abort());
    };
    signal.addEventListener("abort", abandon);
    try {
      const outcome = await memory.holding(batch.bytes, signal, () =>
        this.runUntilDone({ batch, abandoned, progress }, signal, ended.signal),
      );
      if (share() === 0) signal.throwIfAborted();
      if ("error" in outcome) throw new WbanError(outcome.error);
      return outcome.tally as Result;
    } finally {
      clearInterval(watch);
      cancelTimer?.();
      signal.removeEventListener("abort", abandon);
    }
  }

  private async runUntilDone(task: Task, signal: AbortSignal, ended: AbortSignal): Promise<ThreadResult> {
    for (let attempt = 1; ; attempt++) {
      signal.throwIfAborted();
      const piscina = await (this.piscina ??= this.start());
      if (this.users === 0) throw new WbanError("The worker threads have been closed.");
      try {
        return await piscina.run(task, { signal: ended });
      } catch (error) {
        if ((error as { code?: unknown }).code === "ERR_WORKER_OUT_OF_MEMORY")
          return {
            error: `A worker thread ran out of memory. ${LESS_MEMORY[task.batch.kind ? "network" : "link"]}`,
          };
        if (attempt < ATTEMPTS) continue;
        return {
          error: `A worker thread died ${ATTEMPTS} times on one batch (${messageOf(error)}). Try shorter packets or fewer workers.`,
        };
      }
    }
  }
}
