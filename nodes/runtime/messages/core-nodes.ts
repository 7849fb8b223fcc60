// Node-RED's own nodes know nothing of runs. These hooks start a run at an inject node, carry it through a function
// node, and note where a core node fails.
import type { NodeAPI } from "node-red";
import { passesOnLater, type CoreNode } from "../../../src/flow/holders";
import { RUN, CLICK, type Click } from "../../../src/flow/script";
import { seedOf } from "../../../src/flow/student";
import { startsFlow, tabOf } from "../../../src/flow/wiring";
import { EventEmitter } from "../../../src/platform/event-loop";
import { deployedNow } from "../deployed";
import type { Message } from "./message";
import { latestRunAt, noteArrival, refuse, Run, runsByMessage } from "../results/run";

/** Inject nodes of one tab that fire within this time share one run, as they do when the user clicks "Run all". */
const TOGETHER_MS = 500;
/** A node that resends a message this long after receiving it, as a dashboard's button does, starts a new run. */
const NEW_RUN_AFTER_MS = 1000;
const ERROR_LEVEL = 20;

const isOurs = (type: string): boolean => type.startsWith("wban-");

export class CoreNodes {
  /** Listens to Node-RED's log, because some nodes report an error in no other way. */
  readonly logHandler = new EventEmitter().on(
    "log",
    ({ level, id, msg }: { level: number; id?: string; msg: unknown }) => {
      const node = level <= ERROR_LEVEL && id !== undefined ? this.RED.nodes.getNode(id) : undefined;
      const run = node && !isOurs(node.type) ? latestRunAt(this.RED, node.id) : undefined;
      if (node && run && run.gaps.at(-1)?.node !== node.id) this.failed(node, run, {}, msg);
    },
  );

  private readonly latestOnTab = new Map<unknown, Run>();
  private readonly receivedAt = new WeakMap<CoreNode, number>();
  private readonly ofStep = new WeakMap<Click, Run>();

  constructor(private readonly RED: NodeAPI) {}

  sent(node: CoreNode, msg: Message): void {
    if (node.type === "inject") return this.start(node.id, msg);
    // A function node's output belongs to the run of its input, even if the function built a new message.
    const given = node.type === "function" ? runsByMessage.get(msg._msgid) : undefined;
    if (given) msg[RUN] = given;
    const atStart = msg[RUN] && !isOurs(node.type) && !msg.branch && !msg.sweep && !msg.parts;
    const late = atStart && performance.now() - (this.receivedAt.get(node) ?? 0) > NEW_RUN_AFTER_MS;
    if (late && !passesOnLater(node)) msg[RUN] = new Run(deployedNow(this.RED));
  }

  received(node: CoreNode, msg: Message): void {
    const run = msg[RUN] as Run | undefined;
    if (!run || isOurs(node.type)) return;
    noteArrival(node, run);
    this.receivedAt.set(node, performance.now());
    if (node.type === "function") runsByMessage.set(msg._msgid, run);
  }

  completed(node: CoreNode, msg: Message, error: unknown): void {
    if (error && !isOurs(node.type) && msg[RUN]) this.failed(node, msg[RUN] as Run, msg, error);
  }

  /** A failure leaves a gap only if a WBAN node comes after the node that failed. */
  private failed(node: CoreNode, run: Run, msg: Message, error: unknown): void {
    if (run.deployed.feedsOurs(node.id)) refuse(this.RED, run, node, node.type, msg, error);
  }

  private start(id: string, msg: Message): void {
    const deployed = deployedNow(this.RED);
    const placed = deployed.wiring.nodes.get(id);
    const step = msg[CLICK] as Click | undefined;
    delete msg[CLICK];
    // The command line's seed comes first, then one that the inject node sends, and then the student's.
    const student = deployed.studentAt(id);
    const seed = step?.seed ?? msg.seed ?? (student ? seedOf(student) : undefined);
    if (seed !== undefined) msg.seed = seed;
    if (!placed || !startsFlow(placed.saved) || !deployed.feedsOurs(id)) return;
    const last = this.latestOnTab.get(tabOf(placed));
    const joins = last?.deployed === deployed && !last.injects.includes(id) && Date.now() - last.at[0] < TOGETHER_MS;
    const known = step ? this.ofStep.get(step) : joins ? last : undefined;
    // A message from a moved control already carries its run.
    const run = (msg[RUN] ??= known ?? new Run(deployed, step)) as Run;
    if (!run.injects.includes(id)) run.injects.push(id);
    if (step) this.ofStep.set(step, run);
    this.latestOnTab.set(tabOf(placed), run);
  }
}
