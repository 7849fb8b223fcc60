import { isRecord } from "../base/objects";
import { RUN } from "./script";
import type { SavedNode } from "./wiring";

/** A running core node of Node-RED, with the internal properties that some core nodes have. */
export interface CoreNode {
  readonly id: string;
  readonly type: string;
  readonly name?: string;
  readonly buffer?: readonly unknown[];
  readonly idList?: readonly unknown[];
  readonly topics?: Readonly<Record<string, { tout?: unknown }>>;
  readonly loop?: boolean;
  readonly timer?: number;
  readonly outstandingTimers?: readonly unknown[];
  readonly outstandingIntervals?: readonly unknown[];
}

interface Holding {
  /** The number of messages that the node has received and has not yet called `done` for. */
  count: number;
  readonly bySequence: Map<string, number>;
  latest: readonly string[];
  receivedAt: number;
}

interface NodeState {
  readonly node: CoreNode;
  readonly held: boolean;
  /** The time since the node's last message. */
  readonly seconds: number;
  saved(): SavedNode | undefined;
}

/** How long to wait for a node that may never call `done`, for example after an error. */
const PATIENCE_S = 10;
const HTTP_TIMEOUT_S = 120;
const MAX_SEQUENCES = 1000;

const heldRecently = ({ held, seconds }: NodeState): boolean => held && seconds < PATIENCE_S;

/** Whether a core node will send by itself if given time. A node that only waits for more messages never will. */
const WILL_SEND: Readonly<Record<string, (state: NodeState) => boolean>> = {
  delay: ({ node }) => Boolean(node.buffer?.length || node.idList?.length),
  // A trigger that repeats never ends, so it is not waited for.
  trigger: ({ node, held }) => held || (!node.loop && Object.values(node.topics ?? {}).some(({ tout }) => tout)),
  function: (state) =>
    Boolean(state.node.outstandingTimers?.length) ||
    heldRecently({ ...state, held: state.held || Boolean(state.node.outstandingIntervals?.length) }),
  join: ({ node, held, seconds }) => held && seconds < (node.timer ?? 0) / 1000 + (node.timer ? 1 : 0),
  batch: ({ held, saved }) => held && saved()?.mode === "interval" && Number(saved()?.interval) > 0,
  sort: () => false,
  "link call": ({ held, seconds, saved }) => held && seconds < (Number(saved()?.timeout) || 30) + 1,
  exec: ({ held }) => held,
  "http request": ({ held, seconds }) => held && seconds < HTTP_TIMEOUT_S + 1,
  "tcp request": heldRecently,
  file: heldRecently,
  "file in": heldRecently,
};

/** Whether a node is known to do nothing more than delay a message. */
export const passesOnLater = ({ type, loop }: CoreNode): boolean =>
  Object.hasOwn(WILL_SEND, type) && type !== "function" && !loop;

/** The ids of the run, the sweep and the sequences that a message belongs to. */
export function sequencesOf({
  sweep,
  parts,
  [RUN]: run,
}: Readonly<Record<string, unknown> & { [RUN]?: unknown }>): string[] {
  const names = isRecord(run) ? [String(run.id)] : [];
  if (isRecord(sweep) && typeof sweep.id === "string") names.push(sweep.id);
  for (let level = parts; isRecord(level) && names.length < 16; level = level.parts) names.push(String(level.id));
  return names;
}

/** Tracks which core nodes hold messages. Register `onReceive` and `onComplete` as Node-RED's hooks of those names. */
export class Holders {
  private readonly holdings = new Map<CoreNode, Holding>();
  private readonly taken = new WeakMap<object, Map<CoreNode, readonly string[]>>();

  constructor(private readonly savedNode: (id: string) => SavedNode | undefined) {}

  readonly onReceive = (event: { msg: Record<string, unknown>; destination: { node: CoreNode } }): void => {
    const { node } = event.destination;
    if (!Object.hasOwn(WILL_SEND, node.type)) return;
    const holding = this.holdings.get(node) ?? { count: 0, bySequence: new Map(), latest: [], receivedAt: 0 };
    this.holdings.set(node, holding);
    if (holding.bySequence.size > MAX_SEQUENCES)
      holding.bySequence.delete(holding.bySequence.keys().next().value as string);
    holding.latest = sequencesOf(event.msg);
    holding.receivedAt = performance.now();
    this.taken.set(
      event.msg,
      (this.taken.get(event.msg) ?? new Map<CoreNode, readonly string[]>()).set(node, holding.latest),
    );
    count(holding, holding.latest, 1);
  };

  readonly onComplete = ({ msg, node: { node } }: { msg: object; node: { node: CoreNode } }): void => {
    const holding = this.holdings.get(node);
    const sequences = holding && this.taken.get(msg)?.get(node);
    if (!holding || !sequences) return;
    this.taken.get(msg)?.delete(node);
    count(holding, sequences, -1);
  };

  /**
   * The nodes that will still send a message by themselves (a message of `sequence`, if given). Trigger and function
   * nodes call `done` at once, so their timers may or may not hold a message. `surely` ignores those timers.
   */
  busy(sequence?: string, surely = false): CoreNode[] {
    return this.where((node, holding) => {
      const held = sequence === undefined ? holding.count > 0 : holding.bySequence.has(sequence);
      const timed = !surely && (node.type === "trigger" || node.type === "function");
      if (sequence !== undefined && !held && !(timed && holding.latest.includes(sequence))) return false;
      const seconds = (performance.now() - holding.receivedAt) / 1000;
      return WILL_SEND[node.type]({ node, held, seconds, saved: () => this.savedNode(node.id) });
    });
  }

  /** The nodes that hold a part of a sequence, and wait for the rest. */
  stuck(): CoreNode[] {
    return this.where(({ type }, holding) => holding.count > 0 && ["join", "sort", "batch"].includes(type));
  }

  /** Forgets the nodes that a deploy has replaced. */
  keepOnly(running: (node: CoreNode) => boolean): void {
    for (const node of this.where((candidate) => !running(candidate))) this.holdings.delete(node);
  }

  private where(test: (node: CoreNode, holding: Holding) => boolean): CoreNode[] {
    return [...this.holdings].filter(([node, holding]) => test(node, holding)).map(([node]) => node);
  }
}

function count(holding: Holding, sequences: readonly string[], change: number): void {
  holding.count += change;
  for (const name of sequences) {
    const held = (holding.bySequence.get(name) ?? 0) + change;
    if (held > 0) holding.bySequence.set(name, held);
    else holding.bySequence.delete(name);
  }
}
