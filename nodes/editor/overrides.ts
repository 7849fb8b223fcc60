import { isRecord } from "../../src/base/objects";
import type { SavedNode } from "../../src/flow/wiring";
import { RUNNERS, paramsName } from "../../src/params/names";
import { nodesConnected } from "./places";
import type { EditorNode } from "./red";

const called = ({ name }: SavedNode, title: string): string => (name ? `The ${title} “${name}”` : `A ${title}`);

/** For each field of a stage's node that another node sets, a sentence that says so. */
export function overridesOf(node: EditorNode): Map<string, string> {
  const found = new Map<string, string>();
  if ((node as unknown as SavedNode).fixed === true) return found;
  const add = (param: unknown, sentence: string): void => {
    const [stage, name] = String(param).split(".");
    if (stage === paramsName(node.type) && !found.has(name)) found.set(name, sentence);
  };
  for (const other of nodesConnected(node, "downstream")) {
    if (RUNNERS.includes(other.type) && (other.search ?? "off") !== "off")
      add(
        other.searchParam ?? "transmitter.powerDbm",
        `${called(other, other.type === "wban-mac" ? "mac node" : "Monte Carlo node")} searches this, so its rows do not use the value here.`,
      );
  }
  for (const other of nodesConnected(node, "upstream")) {
    if (other.type === "wban-control") {
      const effect = other.value
        ? "sets this, so the value here is not used."
        : "starts at this value, and sets it once it is moved.";
      add(other.param ?? "topology.distanceMm", `${called(other, "control")} ${effect}`);
    }
    if (other.type !== "wban-sweep" || !Array.isArray(other.axes)) continue;
    for (const axis of other.axes.filter(isRecord))
      add(axis.param, `${called(other, "sweep")} sets this, so the value here is not used.`);
  }
  return found;
}
