/** Ctrl-C, Ctrl-Break on Windows, a terminal that closes, and `kill`. Windows cannot send SIGTERM. */
const SIGNALS = ["SIGINT", "SIGBREAK", "SIGHUP", "SIGTERM"] as const;

/** Repeats within this time are ignored: npm forwards a Ctrl-C to its child, which also gets it from the terminal. */
const REPEAT_MS = 1000;

/** Calls `listener` at the first request to end the process. A later request ends the process at once. */
export function onInterrupt(listener: () => void): void {
  let heard = false;
  function hear(): void {
    if (heard) return;
    heard = true;
    setTimeout(() => SIGNALS.forEach((signal) => process.off(signal, hear)), REPEAT_MS).unref();
    listener();
  }
  for (const signal of SIGNALS) process.on(signal, hear);
}
