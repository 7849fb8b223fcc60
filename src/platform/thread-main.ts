// A worker thread's side of the pool. It is a file of its own, so that a thread starts without loading the pool.
import { messageOf } from "../base/errors";

/** All that the pool knows of a batch: the memory that a thread needs for it. Only a network's batch has a kind. */
export interface ThreadWork {
  readonly bytes: number;
  readonly kind?: string;
}

export interface Task {
  readonly batch: ThreadWork;
  /** Shared with the pool, which sets it to 1 when the result is no longer wanted. */
  readonly abandoned: Int32Array;
  /** Shared too: the thread writes its progress here, as a part of `whole`. */
  readonly progress: { readonly done: Int32Array; readonly whole: number };
}

/** A refusal travels as a result, so that a task only fails when its thread has died. */
export type ThreadResult = { tally: unknown } | { error: string };

/** Makes a thread's main function. `goesOn` reports progress from 0 to 1, and says if the result is still wanted. */
export const threadFor =
  (run: (batch: ThreadWork, goesOn: (share?: number) => boolean) => unknown) =>
  async ({ batch, abandoned, progress }: Task): Promise<ThreadResult> => {
    function goesOn(share?: number): boolean {
      if (share !== undefined) Atomics.store(progress.done, 0, Math.ceil(share * progress.whole));
      return Atomics.load(abandoned, 0) === 0;
    }
    try {
      return goesOn() ? { tally: await run(batch, goesOn) } : { error: "The batch is no longer wanted." };
    } catch (error) {
      return { error: messageOf(error) };
    }
  };
