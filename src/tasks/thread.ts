// What each thread of a pool runs. It stands above both kinds of batch, so the pool knows it only by its path.
import { messageOf } from "../base/errors";
import { runBatch, type Batch } from "../experiment/run/batch";
import type { Outcome, Task } from "../platform/threads";
import type { NetworkBatch } from "../network/run/batch";

export default async function work({ batch, abandoned, progress }: Task): Promise<Outcome> {
  const wanted = (): boolean => Atomics.load(abandoned, 0) === 0;
  if (!wanted()) return { error: "The batch is no longer wanted." };
  try {
    if (!("kind" in batch)) return { tally: runBatch(batch as Batch, wanted) };
    // A thread for single links starts sooner without it.
    const { runNetworkBatch } = await import("../network/run/batch.js");
    const goesOn = (share: number): boolean => {
      Atomics.store(progress.done, 0, Math.ceil(share * progress.whole));
      return wanted();
    };
    return { tally: runNetworkBatch(batch as NetworkBatch, goesOn) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}
