// Waiting messages are handled in their order of arrival, across all nodes. Otherwise the branches of a fork would
// overtake each other at random, and the order of rows and colours would differ from run to run.
// A lane is all the nodes of one type on the branches of one fork.
import { nextTurn, overdue } from "../../../src/platform/clock";

interface Waiter {
  readonly ticket: number;
  readonly lane: string;
  admit(): void;
}

let tickets = 0;
const ready: Waiter[] = [];
/** The lanes that have a task in a worker, each with the messages that wait for that task. */
const occupied = new Map<string, Waiter[]>();

export const nextTicket = (): number => ++tickets;

function admitEarliest(): void {
  if (overdue()) return void nextTurn().then(admitEarliest);
  const earliest = ready.reduce((best, { ticket }, i) => (ticket < ready[best].ticket ? i : best), 0);
  const [waiter] = ready.splice(earliest, 1);
  const line = occupied.get(waiter.lane);
  if (line) line.push(waiter);
  else waiter.admit();
}

function enqueue(waiter: Waiter): void {
  ready.push(waiter);
  void nextTurn().then(admitEarliest);
}

/** Resolves when the message with this ticket may start. Undefined if it may start at once. */
export function turnOf(ticket: number, lane = ""): Promise<void> | undefined {
  if (ready.length === 0 && !(occupied.size > 0 && occupied.has(lane)) && !overdue()) return undefined;
  return new Promise((admit) => enqueue({ ticket, lane, admit }));
}

/** Keeps the later messages of a lane back until a task has ended. */
export async function occupying<Result>(lane: string, task: Promise<Result>): Promise<Result> {
  if (occupied.has(lane)) return task;
  const line: Waiter[] = [];
  occupied.set(lane, line);
  try {
    return await task;
  } finally {
    occupied.delete(lane);
    line.forEach(enqueue);
  }
}
