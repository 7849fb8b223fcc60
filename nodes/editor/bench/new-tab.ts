import { mapValues } from "../../../src/base/objects";
import { subflowOf, type SavedNode } from "../../../src/flow/wiring";
import { flowOnCanvas } from "../places";
import { RED } from "../red";
import { confirmed, posting, request } from "../requests";

const API = { "Node-RED-API-Version": "v2" };
const STOPPED: Readonly<Record<string, string | undefined>> = {
  safe: "Node-RED is in safe mode, so no flow is running.",
  stop: "All flows are stopped.",
};

/** The properties in which Node-RED's own nodes name other nodes. Any other property can name only a config node. */
const REFERENCES = ["id", "z", "g", "wires", "links", "nodes", "scope", "in", "out", "status"];

const isHolder = ({ type }: SavedNode): boolean => type === "tab" || type === "subflow";

/** The same flow under new ids. A config node joins the tab, so that deploying it restarts nothing else. */
function renamed(given: readonly SavedNode[]): SavedNode[] {
  // Node-RED has one node for the global settings, and a lab must not add a second.
  const flow = given.filter(({ type }) => type !== "global-config");
  const ids = new Map<unknown, string>(flow.map(({ id }) => [id, RED.nodes.id()]));
  const configs = new Set<unknown>(flow.flatMap((node) => (isHolder(node) || "x" in node ? [] : node.id)));
  const withNewIds = (value: unknown): unknown =>
    JSON.parse(JSON.stringify(value ?? null), (_, part: unknown) => ids.get(part) ?? part);
  const tab = flow.find(({ type }) => type === "tab")?.id;
  return flow.map((node) => {
    const placed: Record<string, unknown> = isHolder(node) ? node : { ...node, z: node.z || tab };
    const own = mapValues(placed, (value, name) =>
      REFERENCES.includes(name) || configs.has(value) ? withNewIds(value) : value,
    );
    return { ...own, type: ids.has(subflowOf(node)) ? `subflow:${ids.get(subflowOf(node))}` : node.type } as SavedNode;
  });
}

/** Deploying a node of an unknown type would stop all flows. */
const isUnknown = (node: SavedNode): boolean =>
  !isHolder(node) && !["group", "junction"].includes(node.type) && !subflowOf(node) && !RED.nodes.getType(node.type);

/** The editor counts imported wires as undeployed changes. Clears that mark for one tab, and not for the others. */
function markDeployed(id: string): void {
  if (!RED.nodes.dirty()) RED.nodes.dirty(false);
  else RED.events.emit("flows:change", Object.assign(RED.nodes.workspace(id) ?? {}, { contentsChanged: false }));
}

/**
 * Adds a tab to the editor and starts it. The tab is added to the running flows, not to the editor's copy of them.
 * So other tabs keep running, and their undeployed changes stay undeployed. Node-RED cannot start one tab alone,
 * so if all flows are stopped, the user is asked first.
 */
export async function addTab(given: readonly SavedNode[]): Promise<void> {
  const unknown = new Set(given.filter(isUnknown).map(({ type }) => type));
  if (unknown.size > 0)
    throw new Error(`This lab needs nodes that are not installed: ${[...unknown].join(", ")}. Install them first.`);
  const { state } = await request<{ state: string }>("flows/state", { cache: false });
  const question = `${STOPPED[state]} To run this new tab, Node-RED must start all your other flows too.`;
  if (STOPPED[state] && !(await confirmed(question, "Start all flows"))) return;
  const flow = renamed(given);
  const revision = RED.nodes.version();
  const { flows } = await request<{ flows: SavedNode[] }>("flows", { headers: API, dataType: "json", cache: false });
  const all = [...flows, ...flow];
  // With no revision set, the editor treats this deploy as its own, and not as another editor's.
  RED.nodes.version(null);
  try {
    const headers = { ...API, "Node-RED-Deployment-Type": "flows" };
    RED.nodes.version(
      (await request<{ rev: string }>("flows", { ...posting({ flows: all, rev: revision }), headers })).rev,
    );
  } catch (error) {
    RED.nodes.version(revision);
    throw error;
  }
  RED.nodes.originalFlow(all);
  RED.nodes.import(structuredClone(flow));
  const [{ id }] = flow.filter(({ type }) => type === "tab");
  markDeployed(id);
  RED.workspaces.show(id);
  // A deploy ends safe mode, but leaves flows stopped that a user has stopped.
  if (state === "stop") await request("flows/state", posting({ state: "start" }));
}

export const tabNamed = (label: unknown): string | undefined =>
  flowOnCanvas().find((node) => node.type === "tab" && node.label === label)?.id;
