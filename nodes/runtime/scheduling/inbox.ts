import { activity } from "../../../src/base/activity";
import { WbanError } from "../../../src/base/errors";
import { MEMORY_BYTES } from "../../../src/platform/machine";
import { sharedController, nextTurn } from "../../../src/platform/clock";
import { sequencesOf } from "../../../src/flow/holders";
import { LARGE_BYTES, sizeInBytes } from "./load";
import { type Message, isReset } from "../messages/message";
import { type Ending, ActiveSweep } from "../messages/cancellation";
import { nextTicket, turnOf } from "./turns";
import { Cancelled, type Deliver, type WorkContext, type Done, Work } from "./work";

export type Job = (work: Work) => void | Promise<void>;

interface Entry {
  readonly job: Job;
  readonly work: Work;
  readonly ticket: number;
  readonly bytes: number;
  readonly sequences: readonly string[];
  /** Whether a cancel may drop the entry unhandled. A reset and a finished gathering are never dropped. */
  readonly droppable: boolean;
  readonly release: (() => void) | undefined;
}

const MAX_WAITING = 100_000;
const MAX_WAITING_BYTES = MEMORY_BYTES / 4;
/** For this long after a cancel, queued messages are still handled, as if the cancel had waited behind them. */
const GRACE_MS = 50;

/** A node's input queue. It handles one message at a time, lets the event loop run, and limits the memory in use. */
export class Inbox {
  /** The first entry is the one being handled. */
  private readonly waiting: Entry[] = [];
  /** The sequences of each unfinished message, whether it is waiting, being handled or kept. */
  private readonly unfinished = new Set<readonly string[]>();
  private controller = sharedController();
  private cancelledAt = 0;

  constructor(private readonly context: WorkContext) {}

  /** Whether a message of this sequence is in the queue. With no sequence, any message counts. */
  awaits(sequence?: string): boolean {
    return this.waiting.some(({ sequences }) => sequence === undefined || sequences.includes(sequence));
  }

  /** Like `awaits`, but also counts messages that the node has handled and is still keeping. */
  holds(sequence?: string): boolean {
    for (const names of this.unfinished) if (sequence === undefined || names.includes(sequence)) return true;
    return false;
  }

  cancel(reason: Ending): void {
    this.controller.abort(reason);
    this.controller = sharedController();
    this.cancelledAt = performance.now();
  }

  add(msg: Message, job: Job, send: Deliver, finish: Done, input = true): void {
    const droppable = input && !isReset(msg);
    const bytes = sizeInBytes(msg);
    if (droppable && (this.waiting.length >= MAX_WAITING || this.context.load.total > MAX_WAITING_BYTES)) {
      throw new WbanError(
        `The queue is full: ${this.waiting.length} messages are waiting, and this one is refused. Send them more slowly, or send msg.reset.`,
      );
    }
    const sequences = sequencesOf(msg);
    const done: Done = (error) => {
      if (!this.unfinished.delete(sequences)) return;
      activity.pending--;
      if (error instanceof Cancelled) this.context.status.show("idle", "cancelled");
      finish(error instanceof Cancelled ? undefined : error);
    };
    this.unfinished.add(sequences);
    activity.pending++;
    this.context.load.change(bytes, 1);
    const sweep = input ? ActiveSweep.of(msg) : undefined;
    const lane = `${this.context.type} ${sweep?.id ?? msg._msgid}`;
    const work = new Work(this.context, lane, this.controller.signal, sweep, bytes, send, done);
    this.waiting.push({ job, work, ticket: nextTicket(), bytes, sequences, droppable, release: sweep?.hold() });
    if (this.waiting.length === 1) void this.drain();
  }

  private async drain(): Promise<void> {
    const { context } = this;
    while (this.waiting.length > 0) {
      const [{ job, work, ticket, bytes, droppable, release }] = this.waiting;
      try {
        const turn = turnOf(ticket, work.lane);
        if (turn) await turn;
        if (droppable && work.signal.aborted && performance.now() - this.cancelledAt > GRACE_MS) throw new Cancelled();
        if (droppable && bytes === 0 && !context.load.hasRoomFor(context.madeBytes))
          await work.roomFor(context.madeBytes);
        try {
          await job(work);
        } finally {
          if (work.sending) await work.sending;
        }
        if (!work.kept) work.done();
      } catch (error) {
        const cancelled = work.signal.aborted && error === work.signal.reason;
        work.done(cancelled ? new Cancelled() : (error ?? new Error("The node failed.")));
      }
      context.load.change(bytes, -1);
      release?.();
      // A large message counts as load only when the next node has received it, so wait for that.
      if (context.madeBytes > LARGE_BYTES && this.waiting.length > 1) await nextTurn();
      this.waiting.shift();
    }
  }
}
