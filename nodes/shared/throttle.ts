/** Runs the latest of the actions it is given, at most once an interval: the first at once, the last without fail. */
export class Throttle {
  private timer: NodeJS.Timeout | undefined;
  private waiting: (() => void) | undefined;

  constructor(private readonly intervalMs: number) {}

  run(action: () => void): void {
    if (this.timer) {
      this.waiting = action;
      return;
    }
    this.timer = setTimeout(() => {
      const { waiting } = this;
      this.stop();
      if (waiting) this.run(waiting);
    }, this.intervalMs).unref();
    action();
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = this.waiting = undefined;
  }
}
