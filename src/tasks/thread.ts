// The program of a worker thread. It imports both kinds of batch, so the pool knows it only by its path.
import { runBatch, type Batch } from "../experiment/run/batch";
import type { NetworkBatch } from "../network/run/batch";
import { threadFor } from "../platform/thread-main";

export default threadFor(async (batch, goesOn) => {
  if (!batch.kind) return runBatch(batch as Batch, goesOn);
  // The network's code is loaded only when it is needed, so that a thread for single links starts sooner.
  return (await import("../network/run/batch.js")).runNetworkBatch(batch as NetworkBatch, goesOn);
});
