import { inBackground } from "../../src/platform/clock";

/** Nodes must use these timers. An error in a callback goes to `onError`; in a plain timer it would crash Node-RED. */
export class Timers {
  private readonly running = new Set<() => void>();

  constructor(private readonly onError: (error: unknown) => void) {}

  /** Returns a function that cancels the timer. */
  after(milliseconds: number, callback: () => void): () => void {
    const stop = (): void => {
      cancel();
      this.running.delete(stop);
    };
    const cancel = inBackground(milliseconds, () => {
      stop();
      try {
        callback();
      } catch (error) {
        this.onError(error);
      }
    });
    this.running.add(stop);
    return stop;
  }

  close(): void {
    for (const stop of this.running) stop();
  }
}
