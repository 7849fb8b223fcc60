// Reads a flow from any file that holds one: an export of Node-RED's, a report, or a shared page.
import { messageOf, WbanError } from "../base/errors";
import { isRecord } from "../base/objects";
import type { Flow, ScriptedClick } from "../flow/script";
import type { SavedNode } from "../flow/wiring";
import { parseJson } from "../formats/json";
import { textOf } from "../formats/text";
import { flowIn, flowInPage, isNode, scriptIn } from "./embedded";

export interface FlowFile {
  readonly flow: SavedNode[];
  /** The runs of a report. Other files have none. */
  readonly script: ScriptedClick[];
}

/** `name` stands for the file in a refusal. */
export function flowInFile(read: () => string | Uint8Array, name: string): FlowFile {
  let nodes: unknown;
  let script: ScriptedClick[] = [];
  try {
    const text = textOf(read());
    const inPage = flowInPage(text);
    const inReport = inPage === undefined ? flowIn(text) : undefined;
    if (inPage === undefined && inReport === undefined && /^\s*</.test(text))
      throw new WbanError("This HTML is neither a report nor a shared page. Give one of those, or an exported flow.");
    const json = parseJson(inPage ?? inReport ?? text);
    nodes = isRecord(json) ? json.flows : json;
    if (inReport && Array.isArray(nodes)) script = scriptIn(text, nodes as Flow);
  } catch (error) {
    const remedy = isRecord(error) && "errno" in error ? ". Give the name of a flow's file." : "";
    throw new WbanError(`${name}: ${messageOf(error)}${remedy}`);
  }
  if (!Array.isArray(nodes) || !nodes.every(isNode))
    throw new WbanError(`${name} is not a flow. Save one from the editor's Export menu.`);
  // Nodes that were exported as a selection come without their tab.
  const flow = nodes;
  for (const node of flow)
    if (Array.isArray(node.wires) && !node.z) Object.assign(node, { z: "wban-command-line-tab" });
  const missing = new Set(flow.flatMap(({ z }) => (z && !flow.some(({ id }) => id === z) ? [z] : [])));
  return { flow: [...[...missing].map((id) => ({ id, type: "tab" })), ...flow], script };
}
