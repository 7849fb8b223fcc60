/** Ctrl-C, Ctrl-Break on Windows, a terminal that closes, and `kill`. Windows has no way to send the last one. */
const SIGNALS = ["SIGINT", "SIGBREAK", "SIGHUP", "SIGTERM"] as const;

/** npm passes a Ctrl-C on to its child, which has had it from the terminal too. */
const ECHO_MS = 1000;

/** Calls `listener` at the first request to end the process. A later request ends it at once. */
export function onInterrupt(listener: () => void): void {
  let heard = false;
  function hear(): void {
    if (heard) return;
    heard = true;
    setTimeout(() => SIGNALS.forEach((signal) => process.off(signal, hear)), ECHO_MS).unref();
    listener();
  }
  for (const signal of SIGNALS) process.on(signal, hear);
}
