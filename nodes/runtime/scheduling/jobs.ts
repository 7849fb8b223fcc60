import { WbanError } from "../../../src/base/errors";
import type { Channel } from "../../../src/link/channel/types";
import { requireChannel } from "../../../src/link/chain/adopt";
import { experimentWithDoubts } from "../../../src/link/chain/recipe";
import { own, type Message } from "../messages/message";
import { Revisions, ActiveSweep, type Ending } from "../messages/cancellation";
import { restoreSweep } from "../messages/sequences";
import { Cancelled, type Work } from "./work";

const MAX_QUEUED = 1000;

/** A job receives this handle when it joins the queue. */
export interface JobHandle {
  /** Aborts when the job is cancelled, with an `Ending`. */
  readonly signal: AbortSignal;
  /** Lets the job's sweep send later points, unless the queue is getting long. */
  makeRoom(): void;
}

/** One node's queue of long jobs. A job is cancelled with its sweep, by a reset, or by the move of a control. */
export class Jobs {
  private readonly jobs = new Set<{ controller: AbortController; sweep: ActiveSweep | undefined }>();
  private readonly revisions: Revisions;
  private queue: Promise<void> = Promise.resolve();

  constructor(superseded?: () => void) {
    this.revisions = new Revisions(() => {
      superseded?.();
      this.endAll("cancelled");
    });
  }

  endAll(reason: Ending): void {
    for (const { controller, sweep } of this.jobs) {
      controller.abort(reason);
      sweep?.end(reason);
    }
  }

  /**
   * The message's channel, with the doubts about replaying it. Undefined if the message is no longer wanted.
   * If the channel cannot be replayed, `remedy` is the last sentence of the refusal.
   */
  async channelIn(msg: Message, work: Work, title: string, remedy: string): Promise<Channel | undefined> {
    const sweep = ActiveSweep.of(msg);
    if (!this.revisions.admit(msg) || sweep?.signal.aborted) return undefined;
    if (this.jobs.size >= MAX_QUEUED) {
      throw new WbanError(
        `The queue is full: ${MAX_QUEUED} messages are waiting, and this one is refused. Send one message a point, pace them with a sweep node, or send msg.reset.`,
      );
    }
    try {
      const channel = requireChannel(await work.adopt(msg.payload), title);
      restoreSweep(msg, channel);
      const doubts = own(msg, "sweep")?.repeat ? [] : await work.run("checkReplayable", channel, remedy);
      return work.signal.aborted || sweep?.signal.aborted
        ? undefined
        : { ...channel, ...experimentWithDoubts(channel, doubts) };
    } catch (error) {
      if (error instanceof Cancelled) sweep?.end(work.signal.reason as Ending);
      throw error;
    }
  }

  /** Calls `prepare` at once, and runs the function it returns when the job's turn comes. `finished` always follows. */
  add(msg: Message, work: Work, prepare: (turn: JobHandle) => () => Promise<void>, finished?: () => void): void {
    const sweep = ActiveSweep.of(msg);
    const job = { controller: new AbortController(), sweep };
    const { signal } = job.controller;
    const follow = (): void => job.controller.abort(sweep?.signal.reason);
    let release = sweep?.hold();
    const letGo = (): void => {
      release?.();
      release = undefined;
    };
    const done = work.keep();
    sweep?.signal.addEventListener("abort", follow);
    if (sweep?.signal.aborted) follow();
    this.jobs.add(job);
    if (sweep) sweep.jobs++;
    const start = prepare({ signal, makeRoom: () => void (this.jobs.size < MAX_QUEUED / 2 && letGo()) });
    this.queue = this.queue
      .then(() => (signal.aborted ? undefined : start()))
      .finally(() => {
        this.jobs.delete(job);
        if (sweep) sweep.jobs--;
        sweep?.signal.removeEventListener("abort", follow);
        finished?.();
        letGo();
      })
      .then(() => done(), done);
  }
}

export const ONE_TRIAL =
  "The sweep sends several trials of each point. This node makes its own trials, so it runs each point once.";
