interface Event {
  readonly timeUs: number;
  readonly order: number;
  action: (() => void) | undefined;
}

/** An event that can be cancelled, by clearing its action. */
export type Timer = Pick<Event, "action">;

const before = (a: Event, b: Event): boolean => a.timeUs < b.timeUs || (a.timeUs === b.timeUs && a.order < b.order);

/** The future events, in a binary heap. Events at the same instant run in the order in which they were scheduled. */
export class Clock {
  nowUs = 0;
  private readonly heap: Event[] = [];
  private scheduled = 0;

  at(timeUs: number, action: () => void): Timer {
    const { heap } = this;
    const event = { timeUs: Math.max(timeUs, this.nowUs), order: this.scheduled++, action };
    let index = heap.length;
    for (; index > 0 && before(event, heap[(index - 1) >> 1]); index = (index - 1) >> 1)
      heap[index] = heap[(index - 1) >> 1];
    return (heap[index] = event);
  }

  /** Runs the next event, if there is one before `endUs`. Otherwise it advances the clock to `endUs`. */
  step(endUs: number): boolean {
    const { heap } = this;
    if (heap.length === 0 || !(heap[0].timeUs < endUs)) {
      this.nowUs = Math.max(this.nowUs, endUs);
      return false;
    }
    const next = heap[0];
    const last = heap.pop() as Event;
    let index = 0;
    for (let child = 1; child < heap.length; index = child, child = 2 * child + 1) {
      if (child + 1 < heap.length && before(heap[child + 1], heap[child])) child++;
      if (!before(heap[child], last)) break;
      heap[index] = heap[child];
    }
    if (heap.length > 0) heap[index] = last;
    this.nowUs = next.timeUs;
    next.action?.();
    return true;
  }
}
