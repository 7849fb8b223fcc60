import type { SavedNode } from "../../../src/flow/wiring";
import { RED } from "../red";
import { addTab, tabNamed } from "./new-tab";

/** A node's type, its place on the canvas, and the settings that are not its defaults. */
export type NewNode = readonly [type: string, x: number, y: number, settings?: object];

export const INJECT = {
  name: "run",
  props: [{ p: "payload" }],
  payload: "",
  payloadType: "date",
  repeat: "",
  crontab: "",
  once: false,
};

const idOf = (place: number): string => `node ${place}`;

/** Each node is wired to the next. The plots come last, and are all wired to the node before them. */
function joined(chain: readonly NewNode[]): SavedNode[] {
  const plots = chain.flatMap(([type], i) => (type === "wban-plot" ? idOf(i) : []));
  const last = chain.length - plots.length - 1;
  return chain.map(([type, x, y, settings], i): SavedNode => {
    const defaults = Object.entries(RED.nodes.getType(type).defaults).map(
      ([name, { value }]) => [name, value] as const,
    );
    const next = i < last ? [idOf(i + 1)] : i === last ? plots : [];
    return { ...Object.fromEntries(defaults), ...settings, id: idOf(i), type, x, y, wires: [next] };
  });
}

/** Adds a tab with a chain of nodes for the user to change. If the name is taken, the new tab gets a number. */
export function addOwnTab(name: string, instructions: string, chain: readonly NewNode[]): Promise<void> {
  let label = name;
  for (let number = 2; tabNamed(label); number++) label = `${name} ${number}`;
  return addTab([{ id: "the tab", type: "tab", label, info: instructions }, ...joined(chain)]);
}
