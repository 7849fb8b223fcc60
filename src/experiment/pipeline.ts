import { setMaxListeners } from "node:events";
import type { Executor, Work } from "./batch";

/** The batches under way, whose results are taken in order. */
export class Pipeline<Batch extends Work, Result> {
  private readonly controller = new AbortController();
  private readonly pending: { batch: Batch; result: Promise<Result> }[] = [];

  constructor(
    private readonly executor: Executor,
    private readonly batches: Iterator<Batch, void>,
    /** How many may be under way at first. It doubles with each one. */
    private ahead = Infinity,
  ) {
    setMaxListeners(0, this.controller.signal);
  }

  next(): { batch: Batch; result: Promise<Result> } | undefined {
    while (this.pending.length < Math.min(this.executor.capacity, this.ahead)) {
      const { value: batch } = this.batches.next();
      if (!batch) break;
      const result = this.executor.run<Result>(batch, this.controller.signal);
      // A failure is raised when the batch's turn comes, and not at all if the run has ended by then.
      result.catch(() => undefined);
      this.pending.push({ batch, result });
    }
    this.ahead *= 2;
    return this.pending.shift();
  }

  abandon(): void {
    this.controller.abort();
  }
}

/** The result, or undefined as soon as `signal` aborts. Promise.race would keep every result for as long as the run. */
export function unlessAborted<Value>(promise: Promise<Value>, signal: AbortSignal): Promise<Value | undefined> {
  return new Promise((resolve, reject) => {
    const abort = (): void => resolve(undefined);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    void promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}
