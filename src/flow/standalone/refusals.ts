// Which flows can run without Node-RED: on a shared page, and in `wban check`.
import { messageOf, quote, WbanError } from "../../base/errors";
import { printable } from "../../base/printable";
import { RUNNERS } from "../../params/names";
import { packageFile } from "../../platform/package";
import type { Flow } from "../script";
import { flowOfTabs, labelOfTab } from "../tabs";
import { subflowOf, type SavedNode } from "../wiring";
import { CORE_NODES } from "./core-nodes";

const CLUSTER = "wban-cluster";
const MOST_NAMED = 8;

const manifest = JSON.parse(packageFile("package.json").toString()) as {
  "node-red": { nodes: Record<string, string> };
};

/** The files of this package's nodes, by their types. The cluster is left out, since it needs a server. */
export const OUR_NODES: ReadonlyMap<string, string> = new Map(
  Object.entries(manifest["node-red"].nodes).filter(([type]) => type !== CLUSTER),
);

/** These parts of a flow only hold other nodes, or settings. */
const NOT_NODES = ["tab", "group", "subflow", "global-config"];

/** The nodes that run: all but those that are disabled, or that lie in a disabled tab or in a subflow. */
export function activeNodes(flow: Flow): SavedNode[] {
  const idle = new Set(
    flow.flatMap(({ id, type, disabled }) => (type === "subflow" || (type === "tab" && disabled) ? id : [])),
  );
  return flow.filter(({ type, d, z = "" }) => !d && !idle.has(z) && !NOT_NODES.includes(type));
}

/** The same flow with all its work on this machine. That changes no result, and it hides the cluster's address. */
export const withoutCluster = (flow: Flow): SavedNode[] =>
  flow
    .filter(({ type }) => type !== CLUSTER)
    .map((node) => (RUNNERS.includes(node.type) && node.cluster ? { ...node, cluster: "" } : node));

function whyRefused(node: SavedNode, flow: Flow): string | undefined {
  const template = flow.find(({ id }) => id === subflowOf(node));
  const name = node.name || template?.name;
  const type = subflowOf(node) === undefined ? printable(node.type.replace(/^wban-/, ""), 40) : "subflow";
  const subject = name ? `the ${type} node ${quote(name)}` : `the ${type} node`;
  if (!OUR_NODES.has(node.type) && !CORE_NODES.has(node.type)) return subject;
  // Node-RED replaces such a text at any depth, as in the axes of a sweep.
  const variable = /"(\$\{[^}"]{1,200}\})"/.exec(JSON.stringify(node))?.[1];
  if (variable) return `${subject} (it uses the environment variable ${quote(variable)})`;
  try {
    CORE_NODES.get(node.type)?.(node);
    return undefined;
  } catch (error) {
    return `${subject} (${messageOf(error)})`;
  }
}

/** Names every node that needs Node-RED. `cannot` starts the refusal, and `remedy` ends it. */
export function checkStandalone(flow: Flow, cannot: string, remedy: string): void {
  const refused = [...new Set(activeNodes(withoutCluster(flow)).flatMap((node) => whyRefused(node, flow) ?? []))];
  if (refused.length === 0) return;
  const more = refused.length > MOST_NAMED ? `, and ${refused.length - MOST_NAMED} more` : "";
  throw new WbanError(
    `${cannot}, because of ${refused.slice(0, MOST_NAMED).join(", ")}${more}. Without Node-RED, only WBAN nodes and plain wiring run: ${[...CORE_NODES.keys()].join(", ")}. ${remedy}`,
  );
}

export const cannotShare = (flow: Flow, tab: string): string => `${quote(labelOfTab(flow, tab))} cannot be shared`;

/** Refuses a tab whose running nodes have refused their own settings. Nobody could mend those on a page. */
export function checkSettings(flow: Flow, tab: string, running: (id: string) => object | null): void {
  const faults = flowOfTabs(flow, [tab]).flatMap(({ id }) => (running(id) as { fault?: string } | null)?.fault ?? []);
  if (faults.length > 0)
    throw new WbanError(`${cannotShare(flow, tab)}, because of its settings. ${faults.slice(0, MOST_NAMED).join(" ")}`);
}
