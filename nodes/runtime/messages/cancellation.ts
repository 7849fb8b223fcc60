// How work under way is ended early: by stopping its sweep, or by a newer move of a control.
import { type Message, own } from "./message";
import { sharedController } from "../../../src/platform/clock";

/** Backpressure: a sweep waits while this many of its points are queued downstream. */
const MAX_HELD = 16;
const REMEMBERED = 256;

/** Why a run ended early. A cancelled run sends the results so far. A run that a deploy ended sends nothing. */
export type Ending = "cancelled" | "deployed";

const sweeps = new Map<string, ActiveSweep>();

/** One pass of a sweep. Wires carry no backpressure or cancellation, so the nodes share this object instead. */
export class ActiveSweep {
  private readonly controller = sharedController();
  readonly signal: AbortSignal = this.controller.signal;
  /** The sweep has more messages to send. */
  sending = true;
  /** The number of this sweep's long jobs that are unfinished. A job may have released its hold already. */
  jobs = 0;
  private held = 0;
  private wake: (() => void) | undefined;

  /** `cutShort` is called if the sweep is ended while some of its points are unfinished. */
  constructor(
    readonly id: string,
    private readonly cutShort: (reason: Ending) => void,
  ) {
    sweeps.set(id, this);
    if (sweeps.size > REMEMBERED) sweeps.delete(sweeps.keys().next().value as string);
  }

  static of(msg: Message): ActiveSweep | undefined {
    return sweeps.get(own(msg, "sweep")?.id ?? "");
  }

  end(reason: Ending): void {
    const unfinished = !this.signal.aborted && (this.sending || this.held > 0 || this.jobs > 0);
    this.controller.abort(reason);
    if (unfinished) this.cutShort(reason);
    this.wake?.();
  }

  /** Counts one piece of the sweep as under way, until the returned function is called. */
  hold(): () => void {
    this.held++;
    return () => {
      this.held--;
      this.wake?.();
    };
  }

  /** Waits until there is room downstream. */
  async pace(): Promise<void> {
    while (this.held >= MAX_HELD && !this.signal.aborted) await new Promise<void>((resolve) => (this.wake = resolve));
  }
}

let revisions = 0;

export const nextRevision = (): number => ++revisions;

/** Follows msg.revision for one node, so that the latest move of a control wins. */
export class Revisions {
  private latest = 0;

  constructor(private readonly supersede: () => void) {}

  /** Whether the message is still wanted. A message from a newer move first ends all older work. */
  admit({ revision }: Message): boolean {
    if (typeof revision !== "number" || !(revision <= revisions)) return true;
    if (revision > this.latest) {
      this.latest = revision;
      this.supersede();
    }
    return revision === this.latest;
  }
}
