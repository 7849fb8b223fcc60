import type { NodeAPI } from "node-red";
import type { CoreNode } from "../../../src/flow/holders";
import { RUN } from "../../../src/flow/script";
import type { Message } from "./message";
import type { Run } from "../results/run";
import { asParts, type Parts } from "./sequences";

/** Only this many lists are tracked, because a join node may be redeployed without any notice to this package. */
const MAX_OPEN = 1000;

/** A list that a join node is still building. */
interface List {
  readonly node: CoreNode;
  readonly run: Run;
  readonly parts: Parts;
  came: number;
}

/** Completes the lists of join nodes that would otherwise wait for ever for a point that was refused. */
export class Joins {
  private readonly open = new Map<string, List>();
  private closing: CoreNode | undefined;

  constructor(private readonly RED: NodeAPI) {}

  /** The lists that lack a message because an earlier node refused it. */
  get short(): List[] {
    return [...this.open.values()].filter(({ node, run }) => run.countGapsAt(node.id) > 0);
  }

  received(node: CoreNode & { mode?: string }, msg: Message): void {
    if (node.type !== "join" || node.mode !== "auto") return;
    const [parts, run] = [asParts(msg.parts), msg[RUN] as Run | undefined];
    if ("reset" in msg && !parts) for (const [key, list] of this.open) if (list.node === node) this.open.delete(key);
    if (parts?.type !== "array" || !run) return;
    const key = `${node.id} ${parts.id}`;
    const list = this.open.get(key) ?? { node, run, parts: { ...parts }, came: 0 };
    if (++list.came === parts.count || "complete" in msg || "reset" in msg) this.open.delete(key);
    else if (this.open.set(key, list).size > MAX_OPEN) this.open.delete(this.open.keys().next().value as string);
  }

  /** Removes the holes from a list that was completed early. */
  sent(node: CoreNode, msg: Message): void {
    if (node === this.closing && Array.isArray(msg.payload))
      msg.payload = msg.payload.filter((item) => item !== undefined);
  }

  close({ node, parts }: List): void {
    this.open.delete(`${node.id} ${parts.id}`);
    const running = this.RED.nodes.getNode(node.id);
    if ((running as unknown) !== node) return;
    this.closing = node;
    running.receive({ parts: { ...parts, index: undefined }, complete: true });
    this.closing = undefined;
  }
}
