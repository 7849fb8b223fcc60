import { createHash } from "node:crypto";
import type { NodeAPI } from "node-red";
import { flowOfTabs } from "../../src/flow/tabs";
import { deployedWiring, type Placed, type SavedNode, type Wiring } from "../../src/flow/wiring";
import type { Fields } from "../../src/params/fields";

// What is deployed, worked out once for each deploy.

let wiring: Wiring | undefined;
let current: Deployed | undefined;
const positions = new Map<string, unknown>();
const fieldsOfType = new Map<string, Fields>();
const followed = new WeakSet<object>();

export function forgetDeployed(): void {
  wiring = current = undefined;
}

/** A deploy may change only core nodes, of which none of ours would hear. */
export function followDeploys(RED: NodeAPI, type: string, fields: Fields): void {
  fieldsOfType.set(type, fields);
  if (followed.has(RED.events)) return;
  followed.add(RED.events);
  RED.events.on("flows:started", forgetDeployed);
}

export const wiringOf = (RED: NodeAPI): Wiring => (wiring ??= deployedWiring(RED.nodes));

export const deployedNow = (RED: NodeAPI): Deployed => (current ??= new Deployed(wiringOf(RED), new Map(positions)));

/** Where a control has been moved to; undefined while it is where it starts. */
export function setPosition(id: string, value: unknown): void {
  if (value === positions.get(id)) return;
  if (value === undefined) positions.delete(id);
  else positions.set(id, value);
  current = undefined;
}

const PASS_THROUGH = ["wban-plot", "junction", "link in", "link out"];
const NO_EFFECT = ["x", "y", "z", "g", "l", "name", "info", "icon", "wires", "inputLabels", "outputLabels", "workers"];

function text(value: unknown): string {
  if (Array.isArray(value) && typeof value[0] === "string") return value.join();
  return typeof value === "string" ? value : JSON.stringify(value);
}

/** A dialog that is only opened and saved writes numbers as text, and adds the fields of a later release. */
function settingsOf(saved: SavedNode): unknown {
  const fields = fieldsOfType.get(saved.type);
  return Object.entries(saved)
    .filter(([name]) => !NO_EFFECT.includes(name))
    .filter(([name, value]) => !fields || (Object.hasOwn(fields, name) && text(value) !== text(fields[name].default)))
    .map(([name, value]) => [name, text(value)])
    .sort();
}

/** The same function, which works out its answer for each id once. */
function byId<Answer>(find: (id: string) => Answer): (id: string) => Answer {
  const known = new Map<string, Answer>();
  return (id) => (known.has(id) ? known : known.set(id, find(id))).get(id) as Answer;
}

/** The flow and its controls at one moment. A run keeps the one that it started from. */
export class Deployed {
  constructor(
    readonly wiring: Wiring,
    private readonly positions: ReadonlyMap<string, unknown>,
  ) {}

  /** A node, and those whose messages can reach it. */
  readonly upTo = byId((id) => new Set([id, ...this.wiring.connected(id, "upstream").map((node) => node.id)]));

  readonly feedsOurs = byId((id) =>
    this.wiring.connected(id, "downstream").some(({ saved }) => saved.type.startsWith("wban-")),
  );

  /** A node's place among all, which is the order in which they were made. */
  readonly flowIndexOf = byId((id) => [...this.wiring.nodes.keys()].indexOf(id));

  /** A tab with all that it needs, and with each control starting where it stands. */
  readonly flowOf = byId((tab) =>
    flowOfTabs(this.wiring.flow, [tab]).map((node) =>
      this.positions.has(node.id) ? { ...node, value: String(this.positions.get(node.id)) } : node,
    ),
  );

  /** Changes whenever the settings of a node, or of any whose messages can reach it, do. */
  readonly fingerprintOf = byId((id) => {
    const nodes = [...this.upTo(id)]
      .flatMap((one) => this.wiring.nodes.get(one) ?? [])
      .filter(({ saved }) => !PASS_THROUGH.includes(saved.type));
    const lines = nodes.map((node) => JSON.stringify([node.id, settingsOf(node.saved), this.positions.get(node.id)]));
    return createHash("sha256")
      .update(lines.sort().join() + JSON.stringify(this.variablesOf(nodes)))
      .digest("base64");
  });

  /** The environment variables of the tabs, subflows and groups that hold some nodes, and the global ones. */
  private variablesOf(nodes: readonly Placed[]): unknown[] {
    const { flow } = this.wiring;
    const holders = new Set(nodes.flatMap(({ saved, within }) => [saved.z, saved.g, ...within.map(({ g }) => g)]));
    for (const holder of holders) holders.add(flow.find(({ id }) => id === holder)?.g);
    return flow.flatMap(({ id, type, env }) => (holders.has(id) || type === "global-config" ? (env ?? []) : []));
  }
}

/** Node-RED also closes a node as removed when it, or its tab, has only been disabled. */
export const isStillSaved = (RED: NodeAPI, id: string): boolean => {
  const saved = new Set(deployedWiring(RED.nodes).flow.map((node) => node.id));
  return saved.has(id) || id.split("-").every((part) => saved.has(part));
};
