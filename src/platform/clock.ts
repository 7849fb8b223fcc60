/** What all our code together may take of one turn of the event loop before it lets others run. */
const SLICE_MS = 30;

let startedAt: number | undefined;

function endSlice(): void {
  startedAt = undefined;
}

/** Whether this turn's slice is used up. The first call in a turn starts it. */
export function overdue(): boolean {
  if (startedAt !== undefined) return performance.now() - startedAt > SLICE_MS;
  startedAt = performance.now();
  setImmediate(endSlice);
  return false;
}

export const nextTurn = (): Promise<void> => new Promise(setImmediate);

/** Waits for a turn with time left in its slice. */
export async function freshSlice(): Promise<void> {
  while (overdue()) await nextTurn();
}

/** Work that may be paused at each `yield`. */
export type Steps<Result> = Generator<void, Result, void>;

export async function inSlices<Result>(steps: Steps<Result>, signal?: AbortSignal): Promise<Result> {
  for (;;) {
    if (overdue()) await freshSlice();
    signal?.throwIfAborted();
    const step = steps.next();
    if (step.done) return step.value;
  }
}
