// What only the platform's own event loop can do.
import { setMaxListeners } from "node:events";

export { EventEmitter } from "node:events";

/** Calls back in the next turn of the event loop. Callbacks run in the order in which they were given. */
export const soon = (callback: () => void): void => void setImmediate(callback);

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
