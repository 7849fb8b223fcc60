import { Semaphore } from "../../base/semaphore";
import type { ThreadWork } from "../thread-main";
import type * as Node from "../threads";
import { inBackground } from "./event-loop";
import { MEMORY_BYTES, usableCores } from "./machine";
import { WorkerProcess } from "./processes/worker-process";

/** An abandoned batch may finish within this time. That is cheaper than ending its worker and starting another. */
const PATIENCE_MS = 500;
/** Each worker compiles the page's script again, so more than this many would slow a short run down. */
const MOST_WORKERS = 8;

const memory = new Semaphore(MEMORY_BYTES / 4);

/** Web workers, shared by all callers that ask for the same number. They last as long as the page. */
export class ThreadPool implements Pick<Node.ThreadPool, keyof Node.ThreadPool> {
  private static readonly shared = new Map<number, ThreadPool>();

  readonly capacity: number;
  private readonly places: Semaphore;
  private readonly idle: WorkerProcess[] = [];

  private constructor(readonly threads: number) {
    this.capacity = 2 * threads;
    this.places = new Semaphore(threads);
  }

  /** The flow's number of workers was chosen for another machine, so it may only lower this one's. */
  static acquire(workers: number | "auto"): ThreadPool {
    const threads = Math.min(Number(workers) || Infinity, usableCores(), MOST_WORKERS);
    const pool = ThreadPool.shared.get(threads) ?? new ThreadPool(threads);
    ThreadPool.shared.set(threads, pool);
    return pool;
  }

  async release(): Promise<void> {}

  async warm(): Promise<void> {}

  run<Result>(batch: ThreadWork, signal: AbortSignal, onShare?: (share: number) => void): Promise<Result> {
    const run = (): Promise<unknown> => memory.holding(batch.bytes, signal, () => this.runNow(batch, signal, onShare));
    return this.places.holding(1, signal, run) as Promise<Result>;
  }

  private async runNow(batch: ThreadWork, signal: AbortSignal, onShare?: (share: number) => void): Promise<unknown> {
    signal.throwIfAborted();
    const worker = this.idle.pop() ?? new WorkerProcess();
    const ended = new AbortController();
    let cancelTimer: (() => void) | undefined;
    const abandon = (): void => void (cancelTimer = inBackground(PATIENCE_MS, () => ended.abort()));
    signal.addEventListener("abort", abandon);
    try {
      return await worker.run({ name: "runBatch", args: [batch] }, ended.signal, (share) => onShare?.(Number(share)));
    } finally {
      cancelTimer?.();
      signal.removeEventListener("abort", abandon);
      if (worker.alive) this.idle.push(worker);
    }
  }
}
