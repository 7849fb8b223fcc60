/** A trouble is reported every second while runs wait. After this long with no report, a new wait starts. */
const SILENCE_MS = 5000;

/** Tracks why a cluster's runs are waiting, and for how long. Busy workers do not count as a trouble. */
export class Waiting {
  trouble: string | undefined;
  private sinceMs = 0;
  private heardMs = -Infinity;
  private earlierMs = 0;

  /** A limit of 0 means no limit. */
  constructor(readonly limitS: number) {}

  /** The length of all waits together. */
  get totalS(): number {
    return (this.earlierMs + this.presentMs) / 1000;
  }

  /** Whether the wait has passed its limit. The points of a sweep share one wait, so later points fail at once. */
  get isOverdue(): boolean {
    return this.limitS > 0 && this.presentMs >= 1000 * this.limitS && performance.now() - this.heardMs < SILENCE_MS;
  }

  hear(trouble: string | undefined): void {
    const nowMs = performance.now();
    if (!trouble || !this.trouble || nowMs - this.heardMs >= SILENCE_MS) {
      this.earlierMs += this.presentMs;
      this.sinceMs = nowMs;
    }
    [this.trouble, this.heardMs] = [trouble, nowMs];
  }

  private get presentMs(): number {
    return this.trouble ? Math.min(performance.now(), this.heardMs + SILENCE_MS) - this.sinceMs : 0;
  }
}
