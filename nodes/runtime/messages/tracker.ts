import type { NodeAPI } from "node-red";
import { activity } from "../../../src/base/activity";
import { type CoreNode, Holders } from "../../../src/flow/holders";
import { RUN } from "../../../src/flow/script";
import type { Placed } from "../../../src/flow/wiring";
import { CoreNodes } from "./core-nodes";
import { wiringOf } from "../deployed";
import { hooksOf } from "../hooks";
import type { Inbox } from "../scheduling/inbox";
import { InTransit, type SendEvent } from "./in-transit";
import { Joins } from "./joins";
import type { Message } from "./message";
import { forgetReplaced, gapListeners, type Run } from "../results/run";
import { Timers } from "../timers";
import { absolutePath } from "../../../src/platform/files";

const TICK_MS = 50;
const HOOK_LABEL = "wbanTracker";
const MAX_NAMES = 10_000;

/** The inboxes of our running nodes, by id. */
export const inboxes = new Map<string, Inbox>();

type Log = Partial<Record<"addHandler" | "removeHandler", (handler: object) => void>>;

/** Tracks which nodes and wires hold which messages, through Node-RED's hooks, for as long as any WBAN node is deployed. */
export class MessageTracker {
  private static shared: MessageTracker | undefined;

  private users = 0;
  private readonly holders = new Holders((id) => wiringOf(this.RED).nodes.get(id)?.saved);
  private readonly inTransit = new InTransit();
  private readonly core: CoreNodes;
  private readonly joins: Joins;
  private readonly timers = new Timers((error) => this.RED.log.warn(error));
  private ticking = false;
  /** For each "read file" node, the files that it has read. */
  private readonly read = new Map<string, Set<string>>();

  private constructor(private readonly RED: NodeAPI) {
    [this.core, this.joins] = [new CoreNodes(RED), new Joins(RED)];
    hooksOf(RED)?.add(`onReceive.${HOOK_LABEL}`, this.onReceive);
    hooksOf(RED)?.add(`onComplete.${HOOK_LABEL}`, this.onComplete);
    hooksOf(RED)?.add(`onSend.${HOOK_LABEL}`, this.onSend);
    hooksOf(RED)?.add(`postDeliver.${HOOK_LABEL}`, this.inTransit.postDeliver);
    (RED.log as Log).addHandler?.(this.core.logHandler);
    RED.events.on("flows:started", this.onDeploy);
    gapListeners.add(this.watchJoins);
  }

  /** Each call must be matched by a call of `release`. */
  static acquire(RED: NodeAPI): MessageTracker {
    const tracker = (MessageTracker.shared ??= new MessageTracker(RED));
    tracker.users++;
    return tracker;
  }

  release(): void {
    if (--this.users > 0) return;
    MessageTracker.shared = undefined;
    hooksOf(this.RED)?.remove(`*.${HOOK_LABEL}`);
    (this.RED.log as Log).removeHandler?.(this.core.logHandler);
    this.RED.events.off("flows:started", this.onDeploy);
    gapListeners.delete(this.watchJoins);
    this.timers.close();
    if (this.ticking) activity.pending--;
    forgetReplaced(this.RED);
  }

  /**
   * Whether node `id` will receive more messages of the sequence. With no sequence, only WBAN nodes are asked.
   * With `surely`, a message that may be waiting on a timer of a trigger or function node does not count.
   */
  expects(id: string, sequence: string | undefined, surely: boolean): boolean {
    if (inboxes.get(id)?.awaits(sequence)) return true;
    const ours = [...inboxes].filter(([other, inbox]) => other !== id && inbox.holds(sequence)).map(([other]) => other);
    const core = sequence === undefined ? [] : this.holders.busy(sequence, surely).map((node) => node.id);
    const joins = this.ticking ? this.joins.short.flatMap(({ node, run }) => (run.id === sequence ? node.id : [])) : [];
    const senders = sequence === undefined ? [] : this.inTransit.sendersOf(sequence);
    const busy = new Set([...ours, ...core, ...joins, ...senders]);
    return busy.size > 0 && this.before(id).some((node) => busy.has(node.id));
  }

  /** Whether a "read file" node before this one has read that file. */
  wasRead(id: string, filename: string): boolean {
    return this.read.size > 0 && this.before(id).some((node) => this.read.get(node.id)?.has(this.pathOf(filename)));
  }

  /** A normalised path, for comparing. Windows and macOS ignore letter case, and macOS the encoding of accents. */
  pathOf(filename: string): string {
    const folder = (this.RED.settings as { fileWorkingDirectory?: string } | undefined)?.fileWorkingDirectory;
    return absolutePath(folder ?? "", filename)
      .normalize()
      .toLowerCase();
  }

  private readonly onSend = (events: readonly SendEvent[]): void => {
    for (const { msg, source } of events) {
      const { node } = source;
      this.core.sent(node, msg);
      this.joins.sent(node, msg);
      if (node.type !== "file in" || typeof msg.filename !== "string") continue;
      const names = this.read.get(node.id) ?? new Set();
      this.read.set(node.id, names.add(this.pathOf(msg.filename)));
      if (names.size > MAX_NAMES) names.delete(names.values().next().value as string);
    }
  };

  private readonly onReceive = (event: { msg: Message; destination: { node: CoreNode } }): void => {
    const { node } = event.destination;
    this.holders.onReceive(event);
    this.core.received(node, event.msg);
    this.joins.received(node, event.msg);
    if (node.type === "join" && (event.msg[RUN] as Run | undefined)?.gaps.length) this.watchJoins();
  };

  private readonly onComplete = (event: { msg: Message; node: { node: CoreNode }; error?: unknown }): void => {
    this.holders.onComplete(event);
    this.core.completed(event.node.node, event.msg, event.error);
  };

  private readonly onDeploy = (): void => {
    this.holders.keepOnly((node) => (this.RED.nodes.getNode(node.id) as unknown) === node);
    forgetReplaced(this.RED);
  };

  /** Closes lists that nothing more will reach. Checks twice, because another package's node may hold a message briefly. */
  private readonly watchJoins = (): void => {
    if (this.ticking || this.joins.short.length === 0) return;
    const tick = (quiet: readonly object[]): void => {
      const now = this.joins.short.filter(({ node, run }) => !this.expects(node.id, run.id, false));
      for (const list of now) if (quiet.includes(list)) this.joins.close(list);
      this.ticking = this.joins.short.length > 0;
      if (this.ticking) this.timers.after(TICK_MS, () => tick(now));
      else activity.pending--;
    };
    activity.pending++;
    this.ticking = true;
    tick([]);
  };

  private before(id: string): Placed[] {
    return wiringOf(this.RED).connected(id, "upstream");
  }
}
