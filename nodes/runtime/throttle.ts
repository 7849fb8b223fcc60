import type { Timers } from "./timers";

/**
 * Passes on at most one value in each interval. The first value passes at once, and the last value always passes.
 * It takes values and not callbacks, because a late callback might read a message that has already been sent.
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
