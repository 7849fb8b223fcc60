/** The only timers of the nodes. What a callback throws goes to `onError`, where it would otherwise end Node-RED. */
export class Timers {
  private readonly running = new Set<NodeJS.Timeout>();

  constructor(private readonly onError: (error: unknown) => void) {}

  /** Returns the function that calls it off. */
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
