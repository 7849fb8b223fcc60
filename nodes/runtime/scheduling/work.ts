import { sleep, freshSlice, nextTurn } from "../../../src/platform/clock";
import type { Channel } from "../../../src/link/channel/types";
import { type ArgsOf, type ResultOf, runHere, runInWorker } from "../../../src/tasks/run";
import { DOING, type TaskName } from "../../../src/tasks/tasks";
import { type Load, sizeInBytes } from "./load";
import type { Message } from "../messages/message";
import type { ActiveSweep } from "../messages/cancellation";
import type { StatusLine } from "../status";
import type { Timers } from "../timers";
import { nextTicket, occupying, turnOf } from "./turns";

/** Ends the handling of a message, with an error for catch nodes if there was one. */
export type Done = (error?: unknown) => void;

export type Deliver = (msg: Message, signal: AbortSignal) => void | Promise<void>;

/** The state that all the Work objects of one node share. */
export interface WorkContext {
  readonly type: string;
  readonly status: StatusLine;
  readonly timers: Timers;
  readonly load: Load;
  /** The size of the node's last output, if it was made from an input without samples. Otherwise 0. */
  madeBytes: number;
}

/** Thrown when work is no longer wanted. It is not reported as an error of the flow. */
export class Cancelled extends Error {}

const POLL_MS = 2;
const STATUS_MS = 500;

/** Runs a task in a worker, with its progress in the status. An abort of any of the signals throws Cancelled. */
export async function runWithStatus<Name extends TaskName>(
  { status, timers }: Pick<WorkContext, "status" | "timers">,
  signals: readonly AbortSignal[],
  name: Name,
  args: ArgsOf<Name>,
): Promise<ResultOf<Name>> {
  const controller = new AbortController();
  const abort = (): void => controller.abort(new Cancelled());
  for (const signal of signals) signal.addEventListener("abort", abort);
  if (signals.some(({ aborted }) => aborted)) abort();

  const started = performance.now();
  let words = DOING[name];
  let cancelTimer = (): void => undefined;
  (function show(): void {
    const seconds = Math.floor((performance.now() - started) / 1000);
    status.show("busy", seconds ? `${words}, ${seconds} s` : words);
    cancelTimer = timers.after(STATUS_MS, show);
  })();
  try {
    return await runInWorker(name, args, controller.signal, (latest) => (words = latest));
  } finally {
    cancelTimer();
    for (const signal of signals) signal.removeEventListener("abort", abort);
  }
}

/** The handling of one message, or of one gathering. */
export class Work {
  /** Whether `keep` has been called. */
  kept = false;
  /** Set while a message is still being copied for its wires. */
  sending: Promise<void> | undefined;
  private sentBytes = 0;

  constructor(
    private readonly context: WorkContext,
    readonly lane: string,
    /** Aborts at a reset, at the move of a control, and at a deploy. */
    readonly signal: AbortSignal,
    private readonly sweep: ActiveSweep | undefined,
    private readonly inputBytes: number,
    private readonly deliver: Deliver,
    readonly done: Done,
  ) {}

  /** Never read a message after sending it: the next node may change it. */
  readonly send = (msg: Message): void => {
    this.sentBytes = sizeInBytes(msg);
    this.context.madeBytes = this.inputBytes > 0 ? 0 : this.sentBytes;
    const deliver = (): ReturnType<Deliver> => this.deliver(msg, this.signal);
    this.sending = this.sending ? this.sending.then(deliver) : (deliver() ?? undefined);
    // Avoid an unhandled rejection here. The code that awaits `sending` reports the failure.
    this.sending?.catch(() => undefined);
  };

  /** Lets the node take its next message while this one stays unfinished. Call the result to finish it. */
  keep(): Done {
    this.kept = true;
    return this.done;
  }

  /** Runs a task here if it is light, and otherwise in a worker. */
  run<Name extends TaskName>(name: Name, ...args: ArgsOf<Name>): ResultOf<Name> | Promise<ResultOf<Name>> {
    const light = runHere(name, args);
    return light ? light.result : this.runInWorker(name, ...args);
  }

  runInWorker<Name extends TaskName>(name: Name, ...args: ArgsOf<Name>): Promise<ResultOf<Name>> {
    const signals = this.sweep ? [this.signal, this.sweep.signal] : [this.signal];
    return occupying(this.lane, runWithStatus(this.context, signals, name, args));
  }

  /** The channel in a payload, checked; undefined if it holds something else. */
  adopt(payload: unknown): Channel | undefined | Promise<Channel | undefined> {
    return this.run("adoptChannel", payload);
  }

  /** Call this in a long loop of small steps. It throws Cancelled if the work is no longer wanted. */
  async yieldToEventLoop(): Promise<void> {
    await freshSlice();
    this.checkWanted();
  }

  /** Backpressure for a node that sends many messages for one input: waits until the flow has room for the next. */
  async pace(sweep?: ActiveSweep): Promise<void> {
    this.context.load.waiting = true;
    if (this.sending) await this.sending;
    await nextTurn();
    await sweep?.pace();
    await this.roomFor(this.sentBytes);
    await turnOf(nextTicket());
    this.checkWanted();
  }

  async roomFor(bytes: number): Promise<void> {
    const { load } = this.context;
    load.waiting = true;
    try {
      while (!load.hasRoomFor(bytes)) {
        this.checkWanted();
        await sleep(POLL_MS);
      }
    } finally {
      load.waiting = false;
    }
  }

  private checkWanted(): void {
    if (this.signal.aborted || this.sweep?.signal.aborted) throw new Cancelled();
  }
}
