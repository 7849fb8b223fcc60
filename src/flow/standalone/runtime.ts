// A stand-in for Node-RED's runtime, for the shared page and for `wban check`. It loads our nodes as Node-RED does, and
// adds the wiring of core-nodes.ts. It has no node that could run a flow's own code, or reach a file or the network.
import { EventEmitter } from "../../platform/event-loop";
import type { Flow } from "../script";
import type { SavedNode } from "../wiring";
import { CORE_NODES } from "./core-nodes";
import { copyMessage, FlowNode, newId, type Surroundings } from "./node";
import { activeNodes } from "./refusals";

type Constructor = (this: FlowNode, saved: SavedNode) => void;

/** The event that stands for Node-RED's messages to its editors. Its listeners get a topic and its data. */
export const COMMS_EVENT = "comms";

const ignore = (): void => undefined;

/** A link node's links are wires, whichever of the two ends has saved them. */
function wiresOf(saved: SavedNode, flow: Flow): FlowNode["wires"] {
  if (saved.type !== "link out") return saved.wires ?? [];
  const linksOf = ({ links = [] }: SavedNode): readonly string[] => [links].flat();
  const targetsIn = (node: SavedNode): readonly string[] =>
    node === saved ? linksOf(saved) : node.type === "link in" && linksOf(node).includes(saved.id) ? [node.id] : [];
  return [[...new Set(flow.flatMap(targetsIn))]];
}

/** A node keeps running through a deploy that only moves or rewires it. */
const settingsText = (saved: SavedNode): string =>
  JSON.stringify(Object.entries({ ...saved, x: 0, y: 0, wires: [] }).sort(([a], [b]) => (a < b ? -1 : 1)));

export class StandaloneRuntime {
  private flow: Flow = [];
  private readonly types = new Map<string, Constructor>();
  private readonly running = new Map<string, { readonly node: FlowNode; readonly settings: string }>();
  /** The hooks by their names, such as "onSend.label". */
  private hooks: (readonly [string, (event: never) => void])[] = [];
  private readonly events = new EventEmitter();

  private readonly around: Surroundings = {
    nodeOf: (id) => this.running.get(id)?.node,
    trigger: (name, event) => this.hooks.forEach(([own, hook]) => own.startsWith(name) && hook(event as never)),
    showStatus: (id, status) => void this.events.emit("node-status", { id, status }),
  };

  /** The part of Node-RED's API that our nodes use. */
  readonly red = {
    settings: {},
    events: this.events,
    nodes: {
      registerType: (type: string, constructor: Constructor): void => void this.types.set(type, constructor),
      createNode: ignore,
      getNode: (id: string): FlowNode | null => this.around.nodeOf(id) ?? null,
      eachNode: (visit: (saved: SavedNode) => void): void => this.flow.forEach(visit),
    },
    hooks: {
      add: (name: string, hook: (event: never) => void): void => void (this.hooks = [...this.hooks, [name, hook]]),
      remove: (name: string): void =>
        void (this.hooks = this.hooks.filter(([own]) => !own.endsWith(name.replace(/^\*/, "")))),
    },
    comms: { publish: (topic: string, data: unknown): void => void this.events.emit(COMMS_EVENT, topic, data) },
    util: { cloneMessage: copyMessage, generateId: newId },
    log: { warn: ignore },
    auth: { needsPermission: ignore },
    httpAdmin: { get: ignore, post: ignore },
  };

  /** `modules` are the nodes' files as Node-RED would load them. `settings` are as in Node-RED's settings file. */
  constructor(modules: readonly ((RED: never) => void)[], settings: { userDir: string; readOnly?: boolean }) {
    this.red.settings = settings;
    for (const [type, handlerOf] of CORE_NODES)
      this.types.set(type, function (saved) {
        const handle = handlerOf(saved);
        this.on("input", (msg, send, done) => (send(handle(msg)), done()));
      });
    for (const register of modules) register(this.red as never);
  }

  /** Restarts only the nodes that differ. The flow must have passed `checkStandalone`. */
  async deploy(flow: Flow): Promise<void> {
    const wanted = new Map(activeNodes((this.flow = flow)).map((saved) => [saved.id, saved]));
    const closing = [...this.running].flatMap(([id, { node, settings }]) => {
      const saved = wanted.get(id);
      if (saved && settingsText(saved) === settings) return [];
      this.running.delete(id);
      return node.close(!saved);
    });
    await Promise.all(closing);
    for (const [id, saved] of wanted) {
      const node = this.running.get(id)?.node ?? new FlowNode(saved, this.around);
      node.wires = wiresOf(saved, flow);
      if (this.running.has(id)) continue;
      this.running.set(id, { node, settings: settingsText(saved) });
      this.types.get(saved.type)?.call(node, saved);
    }
    this.events.emit("flows:started");
  }
}
