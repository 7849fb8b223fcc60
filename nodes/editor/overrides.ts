import { isRecord } from "../../src/base/objects";
import type { SavedNode } from "../../src/flow/wiring";
import { RUNNERS, paramsName } from "../../src/params/names";
import { nodesConnected } from "./places";
import type { EditorNode } from "./red";

const called = ({ name }: SavedNode, title: string): string =>
  name ? `The ${title} “${name}”` : `${/^[aeiou]/.test(title) ? "An" : "A"} ${title}`;

/** The node types whose model a fit can replace, each with the name of that model. */
const FITTED: Readonly<Record<string, string | undefined>> = {
  "wban-path-gain": "path gain",
  "wban-delay-profile": "delay profile",
  "wban-fading": "fading",
};

/** A sentence on how a fit node, or an import node with a saved fit, affects the model of a later node. */
function fitBy(other: SavedNode, type: string): string | undefined {
  const what = FITTED[type];
  if (!what) return undefined;
  const replaces = "its model is used in place of the one here.";
  if (other.type === "wban-import" && isRecord(other.file) && /\.json$/i.test(String(other.file.name)))
    return `${called(other, "import node")} comes first. If its file holds a fitted ${what}, ${replaces}`;
  if (other.type !== "wban-fit") return undefined;
  if ((other.model ?? "auto") === "auto")
    return `${called(other, "fit node")} comes first. If it fits the ${what}, ${replaces}`;
  return `wban-${String(other.model)}` === type
    ? `${called(other, "fit node")} comes first, and ${replaces}`
    : undefined;
}

/** For each field of a stage's node that another node sets, a sentence that says so. */
export function overridesOf(node: EditorNode): Map<string, string> {
  const found = new Map<string, string>();
  if ((node as unknown as SavedNode).fixed === true) return found;
  const add = (param: unknown, sentence: string): void => {
    const [stage, name] = String(param).split(".");
    if (stage === paramsName(node.type) && !found.has(name)) found.set(name, sentence);
  };
  for (const other of nodesConnected(node, "downstream")) {
    if (other.type === "wban-mac")
      add(
        "transmitter.packetBits",
        "A mac node sends the traffic node's payload, so its rows do not use the value here.",
      );
    if (RUNNERS.includes(other.type) && (other.search ?? "off") !== "off")
      add(
        other.searchParam ?? "transmitter.powerDbm",
        `${called(other, other.type === "wban-mac" ? "mac node" : "Monte Carlo node")} searches this, so its rows do not use the value here.`,
      );
  }
  for (const other of nodesConnected(node, "upstream")) {
    const fit = fitBy(other, node.type);
    if (fit) add(`${paramsName(node.type)}.model`, fit);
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
