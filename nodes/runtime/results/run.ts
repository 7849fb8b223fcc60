import type { Node, NodeAPI } from "node-red";
import { messageOf } from "../../../src/base/errors";
import { isRecord } from "../../../src/base/objects";
import { namesOf } from "../../../src/experiment/rows/messages";
import { RUN, RUN_EVENT, type Click, type Start } from "../../../src/flow/script";
import { startsFlow, tabOf } from "../../../src/flow/wiring";
import { byItems } from "../../../src/results/coordinates";
import type { Gap, Missing, Stopped } from "../../../src/results/gaps";
import { deployedNow, type Deployed } from "../deployed";
import { envelopeOf, type Message } from "../messages/message";
import { Recent } from "../recent";
import { asParts } from "../messages/sequences";

/** Later gaps are not recorded: so many refusals are all alike. */
const MAX_GAPS = 10_000;

let started = 0;

/** Each listener is called when a run has a new gap. */
export const gapListeners = new Set<(run: Run) => void>();

/** Everything that one click, or one move of a control, starts. Every message of the run refers to this object. */
export class Run implements Missing {
  readonly number = ++started;
  readonly id = `run ${this.number}`;
  readonly at: Start["at"] = [Date.now(), this.number];
  /** The inject nodes that started the run. Empty if something else started it. */
  readonly injects: string[] = [];
  readonly gaps: Gap[] = [];
  readonly stopped: Stopped[] = [];
  /** Whether a node has combined this run's messages with those of another run. */
  pooled = false;
  private readonly draws: Record<string, number> = {};
  private drawn: Set<string> | undefined;
  /** The keys of the gaps, by the id of the node where each gap arose. */
  private refused: Map<string, Set<string>> | undefined;

  /** `repeated` is set when this run repeats a click that a report recorded. */
  constructor(
    readonly deployed: Deployed,
    readonly repeated?: Click,
  ) {}

  /** Node-RED does not clone an object that has its own tag, so all copies of a message share one Run. */
  get [Symbol.toStringTag](): string {
    return "WbanRun";
  }

  /** Inherits the start of an earlier run. A moved control needs this, because it resends that run's message. */
  goesOnFrom({ injects, draws }: Run): void {
    this.injects.push(...injects.filter((id) => !this.injects.includes(id)));
    Object.assign(this.draws, draws);
  }

  /** The trial for a node that starts a channel: its own count `next`, or the trial that a repeated click recorded. */
  trialFor(id: string, next: number): number {
    if ((this.drawn ??= new Set()).has(id)) return next;
    this.drawn.add(id);
    return (this.draws[id] = this.repeated?.draws[id] ?? next);
  }

  /** How to start this run again on node `id`'s tab. If no inject node started it, those before the node are used. */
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

  /** The gaps and stopped sweeps that affect a node. The gaps are in the order of the flow. */
  missingAt(id: string): Missing {
    const rank = ({ node, sweep, route }: Gap): number[] => [this.deployed.flowIndexOf(node), sweep?.index ?? 0, route];
    return {
      gaps: this.gaps.filter(({ node }) => this.costs(node, id)).sort((a, b) => byItems(rank(a), rank(b))),
      stopped: this.stopped.filter(({ node }) => this.costs(node, id)),
    };
  }

  /** The number of gaps that affect a node. It must be quick, because a status asks at every message. */
  countGapsAt(id: string): number {
    let count = 0;
    for (const [node, places] of this.refused ?? []) if (this.costs(node, id)) count += places.size;
    return count;
  }

  /** Records a gap. All the trials of one point share one gap. */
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

  /** Whether a loss at node `from` affects node `to`. A plot passes on even the messages that it refuses. */
  private costs(from: string, to: string): boolean {
    const { upTo, wiring } = this.deployed;
    return from === to || (upTo(to).has(from) && wiring.nodes.get(from)?.saved.type !== "wban-plot");
  }

  private tell(RED: NodeAPI): void {
    RED.events.emit(RUN_EVENT, { run: this });
    for (const listener of gapListeners) listener(this);
  }
}

/** Runs by `_msgid`, for messages that arrive without their run. The copies made at a fork share one `_msgid`. */
export const runsByMessage = new Recent<Run>(1000);

/** The run of a message. A message that no inject node sent has no run yet, and starts a new one. */
export function runOf(RED: NodeAPI, msg: Message): Run {
  const id = String(msg._msgid);
  return (msg[RUN] ??= runsByMessage.get(id) ?? runsByMessage.set(id, new Run(deployedNow(RED)))) as Run;
}

/** For each node, the latest run from which it has received a message. */
const latest = new Map<string, { readonly node: object; readonly run: Run }>();

export function noteArrival(node: { readonly id: string }, run: Run): void {
  const known = latest.get(node.id);
  if (known?.node !== node || known.run.number < run.number) latest.set(node.id, { node, run });
}

/** The latest run that reached a node. Undefined if a deploy has replaced the node since then. */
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
