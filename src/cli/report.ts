import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { messageOf, WbanError } from "../base/errors";
import type { SavedNode } from "../flow/wiring";
import { reportHtml } from "../report/html";
import { gatherReport } from "../report/report";
import type { NodeRed } from "./runtime";

/** Writes the report of every tab that has run. */
export async function writeReport(
  path: string,
  flowPath: string,
  flow: readonly SavedNode[],
  red: NodeRed,
  seed?: number,
): Promise<void> {
  if (resolve(path) === resolve(flowPath))
    throw new WbanError("--report: that is the file that was run. Give another name.");
  const tabs = flow.filter(({ type, disabled }) => type === "tab" && !disabled).map(({ id }) => id);
  const html = reportHtml({ ...(await gatherReport(flow, tabs, (id) => red.nodes.getNode(id))), seed });
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, html);
  } catch (error) {
    throw new WbanError(`--report: ${messageOf(error)}. Give a file that can be written.`);
  }
}
