import { reportProgress } from "../../base/effort";
import type { ThreadWork } from "../thread-main";

/** Without shared memory, a busy worker cannot learn that its batch is no longer wanted. So the batch always goes on. */
function goesOn(share?: number): boolean {
  if (share !== undefined) reportProgress(() => String(share));
  return true;
}

/** Makes the task that runs a batch. */
export const threadFor =
  (run: (batch: ThreadWork, wanted: typeof goesOn) => unknown) =>
  (batch: ThreadWork): unknown =>
    run(batch, goesOn);
