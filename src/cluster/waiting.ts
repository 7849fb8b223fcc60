/** Word of a trouble comes every second while runs wait. After a silence this long, the next run starts a new wait. */
const SILENCE_MS = 5000;

/** Why a cluster's runs are waiting, and for how long they have. Workers that are busy are no trouble. */
export class Waiting {
  trouble: string | undefined;
  private sinceMs = 0;
  private heardMs = -Infinity;
  private earlierMs = 0;

  /** A limit of 0 is none. */
  constructor(readonly limitS: number) {}

  /** All waits together. */
  get totalS(): number {
    return (this.earlierMs + this.presentMs) / 1000;
  }

  /** The points of a sweep share one wait, so the later ones fail at once. */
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
