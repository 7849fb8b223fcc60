/** Shares out a fixed amount, first come first served. A task that asks for more than the total runs alone. */
export class Semaphore {
  private taken = 0;
  private readonly waiting = new Set<{ amount: number; admit(): void }>();

  constructor(private readonly capacity: number) {}

  /** Runs a task once its amount is free. An abort ends the wait, not the task. */
  async holding<Result>(amount: number, signal: AbortSignal, task: () => Promise<Result>): Promise<Result> {
    signal.throwIfAborted();
    await new Promise<void>((resolve, reject) => {
      const leave = (): void => {
        this.waiting.delete(waiter);
        reject(signal.reason as Error);
        this.admitNext();
      };
      const waiter = {
        amount,
        admit(): void {
          signal.removeEventListener("abort", leave);
          resolve();
        },
      };
      signal.addEventListener("abort", leave);
      this.waiting.add(waiter);
      this.admitNext();
    });
    try {
      return await task();
    } finally {
      this.taken -= amount;
      this.admitNext();
    }
  }

  private admitNext(): void {
    for (const waiter of this.waiting) {
      if (this.taken > 0 && this.taken + waiter.amount > this.capacity) return;
      this.waiting.delete(waiter);
      this.taken += waiter.amount;
      waiter.admit();
    }
  }
}
