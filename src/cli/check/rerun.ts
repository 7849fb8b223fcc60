// Makes a report's figures again, in the stand-in for Node-RED. So no report can run code of its own.
import { flowAt, type Flow, type Script } from "../../flow/script";
import { checkStandalone, withoutCluster } from "../../flow/standalone/refusals";
import type { StandaloneRuntime } from "../../flow/standalone/runtime";
import { RUNNERS } from "../../params/names";
import { gatherReport, type Report, type Reporting } from "../../report/report";
import { Player } from "../player";

export function checkRunnable(flow: Flow, script: Script): void {
  for (const one of [flow, ...script.map((click) => flowAt(click, flow))])
    checkStandalone(one, "It cannot be run safely", 'If you trust the file, give it to "wban run".');
}

/** The flow and the script must have passed `checkRunnable`. */
export async function reportAgain(
  runtime: StandaloneRuntime,
  flow: Flow,
  script: Script,
  workers: number,
): Promise<Report> {
  const here = (one: Flow): Flow =>
    withoutCluster(one).map((node) => (RUNNERS.includes(node.type) ? { ...node, workers } : node));
  const player = new Player(runtime, []);
  for (const click of script) {
    await player.deploy(here(flowAt(click, flow)));
    await player.click(click, () => undefined);
    // A run that gives no curve cannot be held, and the comparison will name that figure.
    await player.holdAfter(click).catch(() => undefined);
  }
  await player.deploy(here(flow));
  const tabs = flow.filter(({ type, disabled }) => type === "tab" && !disabled).map(({ id }) => id);
  return gatherReport(flow, tabs, (id) => runtime.red.nodes.getNode(id) as Reporting | null);
}
