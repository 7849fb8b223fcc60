// Timers, and the sharing of the event loop between our work and the rest of Node-RED.
import type { Pausable } from "../base/effort";
import { soon } from "./event-loop";

export { inBackground, sharedController } from "./event-loop";

export const sleep = (delayMs: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, delayMs));

/** All our code together may run for this long in one turn of the event loop. Then other code gets a turn. */
const SLICE_MS = 30;

let startedAt: number | undefined;

function endSlice(): void {
  startedAt = undefined;
}

/** Whether this turn's slice is used up. The first call in a turn starts it. */
export function overdue(): boolean {
  if (startedAt !== undefined) return performance.now() - startedAt > SLICE_MS;
  startedAt = performance.now();
  soon(endSlice);
  return false;
}

export const nextTurn = (): Promise<void> => new Promise<void>(soon);

/** Waits for a turn with time left in its slice. */
export async function freshSlice(): Promise<void> {
  while (overdue()) await nextTurn();
}

/** Runs pausable work, and lets the event loop turn whenever the time slice is used up. */
export async function inSlices<Result>(steps: Pausable<Result>, signal?: AbortSignal): Promise<Result> {
  for (;;) {
    if (overdue()) await freshSlice();
    signal?.throwIfAborted();
    const step = steps.next();
    if (step.done) return step.value;
  }
}
