// What each thread of a pool runs. It stands above both kinds of batch, so the pool knows it only by its path.
import { messageOf } from "../base/errors";
import { runBatch, type Batch } from "../experiment/batch";
import type { Outcome, Task } from "../experiment/pool";
import { runNetworkBatch, type NetworkBatch } from "../network/batch";

export default function work({ batch, abandoned }: Task): Outcome {
  const wanted = (): boolean => Atomics.load(abandoned, 0) === 0;
  if (!wanted()) return { error: "The batch is no longer wanted." };
  try {
    return {
      tally: "kind" in batch ? runNetworkBatch(batch as NetworkBatch, wanted) : runBatch(batch as Batch, wanted),
    };
  } catch (error) {
    return { error: messageOf(error) };
  }
}
