import type { NodeAPI } from "node-red";

export interface Wired {
  readonly id: string;
  readonly type: string;
  readonly wires?: readonly (readonly string[])[];
  readonly links?: readonly string[];
  readonly props?: readonly { readonly p: string }[];
  /** Disabled. */
  readonly d?: boolean;
}

const targetsOf = ({ type, wires = [], links = [] }: Wired): string[] => [
  ...wires.flat(),
  ...(type === "link out" ? links : []),
];

/** The deployed nodes that a node's messages can reach, or come from. Undefined for a node inside a subflow. */
export function connectedNodes(RED: NodeAPI, id: string, direction: "upstream" | "downstream"): Wired[] | undefined {
  const all: Wired[] = [];
  RED.nodes.eachNode((node) => void all.push(node));
  const found = all.filter((node) => node.id === id);
  if (found.length === 0) return undefined;
  for (const node of found) {
    const joined = (other: Wired): boolean =>
      direction === "downstream" ? targetsOf(node).includes(other.id) : targetsOf(other).includes(node.id);
    found.push(...all.filter((other) => !other.d && !found.includes(other) && joined(other)));
  }
  return found.slice(1);
}
