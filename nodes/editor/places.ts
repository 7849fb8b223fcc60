import { inReadingOrder, subflowOf, Wiring, type Placed, type SavedNode } from "../../src/flow/wiring";
import { RED, type EditorNode } from "./red";

export const flowOnCanvas = (): SavedNode[] => RED.nodes.createCompleteNodeSet({ credentials: false });

let known: Wiring | undefined;

/** The canvas's wiring. A tab switch asks for it once for each node, so it is cached until the next microtask. */
function wiring(): Wiring {
  if (!known) queueMicrotask(() => (known = undefined));
  return (known ??= new Wiring(flowOnCanvas()));
}

/** The nodes upstream or downstream of a node, nearest first. */
export function nodesConnected({ id, z }: EditorNode, direction: "upstream" | "downstream"): SavedNode[] {
  const placed = [...wiring().nodes.values()].find(({ saved }) => saved.id === id);
  // A subflow that is not in use has only its own wires.
  const within = placed
    ? wiring()
    : new Wiring(
        flowOnCanvas()
          .filter((node) => node.z === z)
          .map((node) => ({ ...node, d: false })),
      );
  return within.connected(placed?.id ?? id, direction).map(({ saved }) => saved);
}

export const nodeBefore = (node: EditorNode, type: string): SavedNode | undefined =>
  nodesConnected(node, "upstream").find((other) => other.type === type);

/** A running node, as the editor names it. */
export interface Running {
  readonly id: string;
  readonly type: string;
  readonly saved: SavedNode;
  /** The names of the subflow instances that contain the node. Empty if it is in no subflow. */
  readonly place: string;
}

function runningOf({ id, saved, within }: Placed): Running {
  const nameOf = (instance: SavedNode): string => {
    if (instance.name) return instance.name;
    const alike = RED.nodes.filterNodes({ type: instance.type }).map((node) => node.id);
    return `${RED.nodes.subflow(subflowOf(instance) ?? "")?.name ?? "subflow"} ${alike.indexOf(instance.id) + 1}`;
  };
  return { id, type: saved.type, saved, place: within.map(nameOf).join(" › ") };
}

/**
 * The running nodes of a type for which `isHere` holds, either for the node or for a subflow instance around it.
 * A node in a subflow is listed once for each instance.
 */
export function runningNodes(type: string, isHere: (node: SavedNode) => boolean): Running[] {
  return [...wiring().nodes.values()]
    .filter(({ saved, within }) => saved.type === type && [...within, saved].some(isHere))
    .sort(inReadingOrder)
    .map(runningOf);
}

export const onOpenTab = ({ z }: SavedNode): boolean => z === RED.workspaces.active();
