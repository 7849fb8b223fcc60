import type { Timers } from "./timers";

/**
 * Passes on the latest of the values it is given, at most once an interval: the first at once, the last without fail.
 * It takes values and not callbacks, so that nothing is read from a message that has been sent since.
 */
export class Throttle<Value> {
  private cancelTimer: (() => void) | undefined;
  private waiting: { value: Value } | undefined;

  constructor(
    private readonly timers: Timers,
    private readonly intervalMs: number,
    private readonly pass: (value: Value) => void,
  ) {}

  offer(value: Value): void {
    if (this.cancelTimer) {
      this.waiting = { value };
      return;
    }
    this.cancelTimer = this.timers.after(this.intervalMs, () => {
      const { waiting } = this;
      this.stop();
      if (waiting) this.offer(waiting.value);
    });
    this.pass(value);
  }

  stop(): void {
    this.cancelTimer?.();
    this.cancelTimer = this.waiting = undefined;
  }
}
