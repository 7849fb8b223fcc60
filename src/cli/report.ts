import type { SavedNode } from "../flow/wiring";
import { reportHtml } from "../report/html";
import { gatherReport } from "../report/report";
import { writeOutput } from "./output";
import type { NodeRed } from "./runtime";

/** Writes the report of every tab that has run. */
export async function writeReport(
  path: string,
  flowPath: string,
  flow: readonly SavedNode[],
  red: NodeRed,
  seed?: number,
): Promise<void> {
  const tabs = flow.filter(({ type, disabled }) => type === "tab" && !disabled).map(({ id }) => id);
  const html = reportHtml({ ...(await gatherReport(flow, tabs, (id) => red.nodes.getNode(id))), seed });
  writeOutput("--report", path, html, flowPath);
}
