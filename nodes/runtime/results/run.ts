import type { Node, NodeAPI } from "node-red";
import { messageOf } from "../../../src/base/errors";
import { isRecord } from "../../../src/base/objects";
import { namesOf } from "../../../src/experiment/rows/messages";
import { RUN, RUN_EVENT, type Click, type Start } from "../../../src/flow/script";
import { startsFlow, tabOf } from "../../../src/flow/wiring";
import { byItems } from "../../../src/results/coordinates";
import type { Gap, Losses, Stopped } from "../../../src/results/gaps";
import { deployedNow, type Deployed } from "../deployed";
import { envelopeOf, type Message } from "../messages/message";
import { Recent } from "../recent";
import { asParts } from "../messages/sequences";

/** A flood of refusals is all alike. */
const MAX_GAPS = 10_000;

let started = 0;

/** Each is called when a run has a new gap. */
export const gapListeners = new Set<(run: Run) => void>();

/** All that follows from one click, or from one move of a control. Each of its messages carries it. */
export class Run implements Losses {
  readonly number = ++started;
  readonly id = `run ${this.number}`;
  readonly at: Start["at"] = [Date.now(), this.number];
  /** The inject nodes that started it; none if something else did. */
  readonly injects: string[] = [];
  readonly gaps: Gap[] = [];
  readonly stopped: Stopped[] = [];
  /** A node has added its messages to those of another run. */
  pooled = false;
  private readonly draws: Record<string, number> = {};
  private drawn: Set<string> | undefined;
  /** The places of the gaps, by the node that made them. */
  private refused: Map<string, Set<string>> | undefined;

  /** `repeated` is the click of a report that it repeats. */
  constructor(
    readonly deployed: Deployed,
    readonly repeated?: Click,
  ) {}

  /** With a tag of its own, Node-RED passes it by reference. */
  get [Symbol.toStringTag](): string {
    return "WbanRun";
  }

  /** A control starts its flow again from its last message, which an earlier run made. */
  goesOnFrom({ injects, draws }: Run): void {
    this.injects.push(...injects.filter((id) => !this.injects.includes(id)));
    Object.assign(this.draws, draws);
  }

  /** The trial that a source takes, whose own count has come to `next`. */
  trialFor(id: string, next: number): number {
    if ((this.drawn ??= new Set()).has(id)) return next;
    this.drawn.add(id);
    return (this.draws[id] = this.repeated?.draws[id] ?? next);
  }

  /** What it started from, with the flow of this node's tab. If no inject node started it, those before the node stand in. */
  startFor(id: string): Start {
    const { deployed, injects } = this;
    const placed = deployed.wiring.nodes.get(id);
    const before = [...deployed.upTo(id)].filter((one) => startsFlow(deployed.wiring.nodes.get(one)?.saved));
    return {
      at: this.at,
      injects: injects.length ? [...injects] : before,
      draws: { ...this.draws },
      seed: this.repeated?.seed,
      flow: deployed.flowOf((placed && tabOf(placed)) ?? ""),
    };
  }

  /** What it lacks at a node, in the order of the flow. */
  lossesAt(id: string): Losses {
    const rank = ({ node, sweep, route }: Gap): number[] => [this.deployed.flowIndexOf(node), sweep?.index ?? 0, route];
    return {
      gaps: this.gaps.filter(({ node }) => this.costs(node, id)).sort((a, b) => byItems(rank(a), rank(b))),
      stopped: this.stopped.filter(({ node }) => this.costs(node, id)),
    };
  }

  /** The number of those gaps, which a status asks for at each message. */
  countGapsAt(id: string): number {
    let count = 0;
    for (const [node, places] of this.refused ?? []) if (this.costs(node, id)) count += places.size;
    return count;
  }

  /** The trials of one point share their gap. */
  addGap(RED: NodeAPI, gap: Gap, place: unknown): void {
    const key = JSON.stringify([gap.route, gap.names, gap.sweep?.id, place, gap.reason]);
    const places = (this.refused ??= new Map<string, Set<string>>()).get(gap.node) ?? new Set<string>();
    if (places.has(key) || this.gaps.length >= MAX_GAPS) return;
    this.refused.set(gap.node, places.add(key));
    this.gaps.push(gap);
    this.tell(RED);
  }

  addStopped(RED: NodeAPI, sweep: Stopped): void {
    this.stopped.push(sweep);
    this.tell(RED);
  }

  /** Whether a loss at one node is one at another. A plot passes on even what it refuses. */
  private costs(from: string, to: string): boolean {
    const { upTo, wiring } = this.deployed;
    return from === to || (upTo(to).has(from) && wiring.nodes.get(from)?.saved.type !== "wban-plot");
  }

  private tell(RED: NodeAPI): void {
    RED.events.emit(RUN_EVENT, { run: this });
    for (const listener of gapListeners) listener(this);
  }
}

/** The runs of messages that may come to a node without theirs, by `_msgid`. The copies at a fork share that. */
export const runsByMessage = new Recent<Run>(1000);

/** The run of a message. One that has none, since no inject node sent it, starts one. */
export function runOf(RED: NodeAPI, msg: Message): Run {
  const id = String(msg._msgid);
  return (msg[RUN] ??= runsByMessage.get(id) ?? runsByMessage.set(id, new Run(deployedNow(RED)))) as Run;
}

/** The latest run that each node has had a message of. */
const latest = new Map<string, { readonly node: object; readonly run: Run }>();

export function noteArrival(node: { readonly id: string }, run: Run): void {
  const known = latest.get(node.id);
  if (known?.node !== node || known.run.number < run.number) latest.set(node.id, { node, run });
}

/** A node that a deploy has replaced has none. */
export function latestRunAt(RED: NodeAPI, id: string): Run | undefined {
  const known = latest.get(id);
  return known?.node === RED.nodes.getNode(id) ? known?.run : undefined;
}

export function forgetReplaced(RED: NodeAPI): void {
  for (const id of latest.keys()) if (!latestRunAt(RED, id)) latest.delete(id);
}

/** Notes that a node has refused a message, has failed on it, or was stopped before it had a result. */
export function refuse(
  RED: NodeAPI,
  run: Run,
  node: Pick<Node, "id" | "name">,
  type: string,
  msg: Message,
  error: unknown,
  stop: Gap["stop"] = "refused",
  inWords?: (reason: string) => string,
): void {
  const envelope = envelopeOf(msg);
  const { sweep, branch, network } = envelope;
  const reason = isRecord(error) && typeof error.message === "string" ? error.message : messageOf(error);
  const gap: Gap = {
    node: node.id,
    title: node.name || type,
    stop,
    reason,
    words: inWords?.(reason),
    route: branch?.route ?? 0,
    names: namesOf(envelope),
    sweep: sweep && { id: sweep.id, index: sweep.index, values: { ...sweep.values } },
  };
  run.addGap(RED, gap, [sweep?.index ?? asParts(msg.parts)?.index, network?.index]);
}
