// Timers, and the sharing of the event loop between our work and the rest of Node-RED.
import { setMaxListeners } from "node:events";
import type { Pausable } from "../base/effort";

export const sleep = (delayMs: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, delayMs));

/** A timer that does not keep the program alive. Returns a function that cancels it. */
export function inBackground(delayMs: number, callback: () => void): () => void {
  const timer = setTimeout(callback, delayMs).unref();
  return () => clearTimeout(timer);
}

/** A controller whose signal may have any number of listeners. Node.js would warn of a leak from the eleventh on. */
export function sharedController(): AbortController {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  return controller;
}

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
  setImmediate(endSlice);
  return false;
}

export const nextTurn = (): Promise<void> => new Promise(setImmediate);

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
