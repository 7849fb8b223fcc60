import type { Executor, AnyBatch } from "./batch";
import { sharedController } from "../../platform/clock";

export interface Sent<Batch, Result> {
  readonly batch: Batch;
  readonly result: Promise<Result>;
  /** The progress of the batch, from 0 to 1. */
  share: number;
}

/** The batches under way, whose results are taken in order. */
export class Pipeline<Batch extends AnyBatch, Result> {
  private readonly controller = sharedController();
  private readonly pending: Sent<Batch, Result>[] = [];
  /** The number of batches that may be under way. It doubles with each result that is taken. */
  private ahead: number;
  private readonly onShare: (() => void) | undefined;

  /** `onShare` is called when a batch under way has come further. */
  constructor(
    private readonly executor: Executor,
    private readonly batches: Iterator<Batch, void>,
    { ahead = Infinity, onShare }: { ahead?: number; onShare?: () => void } = {},
  ) {
    [this.ahead, this.onShare] = [ahead, onShare];
  }

  /** The batches that have been sent and not yet taken, in order. */
  get underWay(): readonly Sent<Batch, Result>[] {
    return this.pending;
  }

  /** The next batch with its result. Undefined after the last one, and as soon as `signal` aborts. */
  async take(signal: AbortSignal): Promise<{ batch: Batch; result: Result } | undefined> {
    if (signal.aborted) return undefined;
    this.fill();
    const first = this.pending.at(0);
    const result = first && (await unlessAborted(first.result, signal));
    if (!first || !result) return undefined;
    this.pending.shift();
    this.ahead *= 2;
    return { batch: first.batch, result };
  }

  abandon(): void {
    this.controller.abort();
  }

  private fill(): void {
    const { executor, controller, pending, onShare } = this;
    while (!controller.signal.aborted && pending.length < Math.min(executor.capacity, this.ahead)) {
      const { value: batch } = this.batches.next();
      if (!batch) break;
      const advance = (share: number): void => {
        sent.share = share;
        // A cluster may have grown while a long batch ran.
        this.fill();
        if (!controller.signal.aborted) onShare?.();
      };
      const sent = { batch, result: executor.run<Result>(batch, controller.signal, onShare && advance), share: 0 };
      // A failure is raised when the batch's turn comes, and not at all if the run has ended by then.
      sent.result.then(
        () => (sent.share = 1),
        () => undefined,
      );
      pending.push(sent);
    }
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
