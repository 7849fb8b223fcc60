import type * as Node from "../event-loop";

export { EventEmitter } from "events";

// A timer of 0 ms would wait for 4 ms, so each callback gets a message of its own.
const { port1, port2 } = new MessageChannel();
const callbacks = new Map<number, () => void>();
let given = 0;

port1.onmessage = ({ data: number }: MessageEvent<number>) => {
  const callback = callbacks.get(number);
  callbacks.delete(number);
  callback?.();
};

export const soon: typeof Node.soon = (callback) => {
  callbacks.set(++given, callback);
  port2.postMessage(given);
};

export const inBackground: typeof Node.inBackground = (delayMs, callback) => {
  const timer = setTimeout(callback, delayMs);
  return () => clearTimeout(timer);
};

export const sharedController: typeof Node.sharedController = () => new AbortController();
