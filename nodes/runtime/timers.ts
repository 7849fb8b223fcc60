/** Nodes must use these timers. An error in a callback goes to `onError`; in a plain timer it would crash Node-RED. */
export class Timers {
  private readonly running = new Set<NodeJS.Timeout>();

  constructor(private readonly onError: (error: unknown) => void) {}

  /** Returns a function that cancels the timer. */
  after(milliseconds: number, callback: () => void): () => void {
    const stop = (): void => {
      clearTimeout(timer);
      this.running.delete(timer);
    };
    const timer = setTimeout(() => {
      stop();
      try {
        callback();
      } catch (error) {
        this.onError(error);
      }
    }, milliseconds).unref();
    this.running.add(timer);
    return stop;
  }

  close(): void {
    for (const timer of this.running) clearTimeout(timer);
    this.running.clear();
  }
}
