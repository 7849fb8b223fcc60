// A cache of the deployed flow: its wiring, the positions of its controls, its students, and checksums of its settings.
import type { NodeAPI } from "node-red";
import { seedOf, studentOn, withStudent } from "../../src/flow/student";
import { flowOfTabs } from "../../src/flow/tabs";
import { deployedWiring, tabOf, type Placed, type SavedNode, type Wiring } from "../../src/flow/wiring";
import type { Fields } from "../../src/params/fields";
import { newHash } from "../../src/platform/bytes";

let wiring: Wiring | undefined;
let current: Deployed | undefined;
const positions = new Map<string, unknown>();
/** The names that students have typed, by the id of the tab. */
const students = new Map<string, string>();
const fieldsOfType = new Map<string, Fields>();
const followed = new WeakSet<object>();

export function forgetDeployed(): void {
  wiring = current = undefined;
}

/** Clears the cache at every deploy, because a deploy that changes only core nodes restarts no WBAN node. */
export function followDeploys(RED: NodeAPI, type: string, fields: Fields): void {
  fieldsOfType.set(type, fields);
  if (followed.has(RED.events)) return;
  followed.add(RED.events);
  RED.events.on("flows:started", () => {
    forgetDeployed();
    for (const tab of students.keys()) if (!wiringOf(RED).nodes.has(tab)) students.delete(tab);
  });
}

export const wiringOf = (RED: NodeAPI): Wiring => (wiring ??= deployedWiring(RED.nodes));

export const deployedNow = (RED: NodeAPI): Deployed =>
  (current ??= new Deployed(wiringOf(RED), new Map(positions), new Map(students)));

/** Records the value that a control has been moved to. Undefined means that it is at its starting value. */
export function setPosition(id: string, value: unknown): void {
  if (value === positions.get(id)) return;
  if (value === undefined) positions.delete(id);
  else positions.set(id, value);
  current = undefined;
}

/** Each listener is called with the id of a tab whose student has changed. */
export const studentListeners = new Set<(tab: string) => void>();

export function setStudent(RED: NodeAPI, tab: string, name: string): void {
  if (name === deployedNow(RED).studentOn(tab) || !wiringOf(RED).nodes.has(tab)) return;
  students.set(tab, name);
  current = undefined;
  for (const listener of studentListeners) listener(tab);
}

const PASS_THROUGH = ["wban-plot", "junction", "link in", "link out"];
const NO_EFFECT = ["x", "y", "z", "g", "l", "name", "info", "icon", "wires", "inputLabels", "outputLabels", "workers"];

function text(value: unknown): string {
  if (Array.isArray(value) && typeof value[0] === "string") return value.join();
  return typeof value === "string" ? value : JSON.stringify(value);
}

/** A node's settings in a normal form. Merely saving a dialog turns numbers into text and adds any newer fields. */
function settingsOf(saved: SavedNode): unknown {
  const fields = fieldsOfType.get(saved.type);
  return Object.entries(saved)
    .filter(([name]) => !NO_EFFECT.includes(name))
    .filter(([name, value]) => !fields || (Object.hasOwn(fields, name) && text(value) !== text(fields[name].default)))
    .map(([name, value]) => [name, text(value)])
    .sort();
}

/** Caches a function's result for each id. */
function byId<Answer>(find: (id: string) => Answer): (id: string) => Answer {
  const known = new Map<string, Answer>();
  return (id) => (known.has(id) ? known : known.set(id, find(id))).get(id) as Answer;
}

/** A snapshot of the flow and its controls. Each run keeps the snapshot that it started from. */
export class Deployed {
  constructor(
    readonly wiring: Wiring,
    private readonly positions: ReadonlyMap<string, unknown>,
    private readonly students: ReadonlyMap<string, string>,
  ) {}

  readonly studentOn = byId((tab) => this.students.get(tab) ?? studentOn(this.wiring.flow, tab));

  /** The student on a running node's tab. Empty if there is none. */
  studentAt(id: string): string {
    const placed = this.wiring.nodes.get(id);
    return this.studentOn((placed && tabOf(placed)) ?? "");
  }

  /** The ids of a node and of all the nodes upstream of it. */
  readonly upTo = byId((id) => new Set([id, ...this.wiring.connected(id, "upstream").map((node) => node.id)]));

  readonly feedsOurs = byId((id) =>
    this.wiring.connected(id, "downstream").some(({ saved }) => saved.type.startsWith("wban-")),
  );

  /** A node's index in the flow, which lists the nodes in the order in which they were made. */
  readonly flowIndexOf = byId((id) => [...this.wiring.nodes.keys()].indexOf(id));

  /** A tab and all that it depends on, as a flow with its student, in which each control starts at its position. */
  readonly flowOf = byId((tab) =>
    withStudent(flowOfTabs(this.wiring.flow, [tab]), this.studentOn).map((node) =>
      this.positions.has(node.id) ? { ...node, value: String(this.positions.get(node.id)) } : node,
    ),
  );

  /** A checksum of the settings of a node and of all the nodes upstream of it. */
  readonly fingerprintOf = byId((id) => {
    const nodes = [...this.upTo(id)]
      .flatMap((one) => this.wiring.nodes.get(one) ?? [])
      .filter(({ saved }) => !PASS_THROUGH.includes(saved.type));
    const lines = nodes.map((node) => JSON.stringify([node.id, settingsOf(node.saved), this.positions.get(node.id)]));
    const student = this.studentAt(id);
    return newHash()
      .update(lines.sort().join() + JSON.stringify(this.variablesOf(nodes)) + (student && seedOf(student)))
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

/** Whether a node is still in the flow. Node-RED also says "removed" when the node or its tab is only disabled. */
export const isStillSaved = (RED: NodeAPI, id: string): boolean => {
  const saved = new Set(deployedWiring(RED.nodes).flow.map((node) => node.id));
  return saved.has(id) || id.split("-").every((part) => saved.has(part));
};
