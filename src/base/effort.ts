// Code whose cost grows with its input announces that cost before it starts. A caller on a thread that must stay
// responsive sets a budget, and moves the work to a worker if the budget runs out. Costs come from sizes, never from a
// clock, and need only be right to a factor of three.

const OVERDRAWN = new Error("The work is too heavy for this thread");

let leftNs = Infinity;

/** Announces about this much work. It throws if the budget runs out, so the work so far must be safe to drop. */
export function spend(nanoseconds: number): void {
  if (leftNs !== Infinity && (leftNs -= nanoseconds) < 0) throw OVERDRAWN;
}

export const effortLeft = (): number => leftNs;

/** Goes back to an earlier `effortLeft()`, for work that starts again. */
export function restoreEffort(nanoseconds: number): void {
  leftNs = nanoseconds;
}

/** The result of a pure task, or undefined if it would cost more than this budget. */
export function withinEffort<Result>(nanoseconds: number, task: () => Result): { result: Result } | undefined {
  const before = leftNs;
  leftNs = nanoseconds;
  try {
    return { result: task() };
  } catch (error) {
    if (leftNs < 0) return undefined;
    throw error;
  } finally {
    leftNs = before;
  }
}

let listener: ((words: () => string) => void) | undefined;

/** Reports the progress of a long task to the listener, if there is one. */
export const reportProgress = (words: () => string): void => listener?.(words);

export const reportShare = (doing: string, share: number): void =>
  reportProgress(() => `${doing}: ${Math.floor(100 * share)}%`);

export function listenToProgress(next: typeof listener): void {
  listener = next;
}

/** Work that may be paused at each `yield`. */
export type Pausable<Result> = Generator<void, Result, void>;
