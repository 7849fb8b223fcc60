import type { NodeAPI } from "node-red";
import { WbanError } from "../../src/base/errors";
import { isRecord } from "../../src/base/objects";
import { packageFile, filesIn } from "../../src/platform/package";
import { rehearse } from "../../src/link/chain/rehearsal";
import { gatherReport, type Reporting } from "../../src/report/report";
import { STAGES, type StageName } from "../../src/link/registry";
import { runInWorker } from "../../src/tasks/run";
import { deployedNow } from "../runtime/deployed";
import { addRoutes, type Actions } from "../runtime/routes";
import { nodeStatesOn, stateOf } from "../runtime/results/tab";

const REPORT_MS = 120_000;
const PROPOSAL_MS = 10_000;

/** Only the editor knows whether it has changes that are `undeployed`. */
async function reportOf(RED: NodeAPI, tab: string, undeployed: boolean): Promise<{ html: string }> {
  const flow = deployedNow(RED).flowOf(tab);
  if (!flow.some(({ id }) => id === tab)) throw new WbanError("This tab is not running. Deploy it first.");
  const report = await gatherReport(flow, [tab], (id) => RED.nodes.getNode(id) as Reporting | null);
  return { html: await runInWorker("reportHtml", [{ ...report, undeployed }], AbortSignal.timeout(REPORT_MS)) };
}

/** The labs by their names, and each as a flow. */
function labs(id: string): Actions {
  const names = filesIn("examples", ".json").map((file) => file.replace(/\.json$/, ""));
  const flow = (): unknown => JSON.parse(packageFile(`examples/${id}.json`).toString());
  return { reads: names.includes(id) ? { flow } : { names: () => names } };
}

/** Adds the routes that belong to no single node: a tab's state and report, a stage's dry run, and the labs. */
export function addTabRoutes(RED: NodeAPI): void {
  async function propose(body: unknown): Promise<{ values?: string }> {
    const { settings, param } = isRecord(body) ? body : ({} as Record<string, unknown>);
    const proposal = runInWorker(
      "proposeValues",
      [settings as object, String(param)],
      AbortSignal.timeout(PROPOSAL_MS),
    );
    return { values: await proposal.catch(() => undefined) };
  }
  addRoutes(RED, "wban-tab", (tab) => [
    {
      reads: { state: () => stateOf(RED, tab) },
      writes: { propose, stop: () => nodeStatesOn(RED, tab).forEach(({ stop }) => stop()) },
    },
  ]);
  // A report contains the flow, so it also needs the permission to read flows.
  addRoutes(
    RED,
    "wban-report",
    (tab) => [{ reads: { html: () => reportOf(RED, tab, false), undeployed: () => reportOf(RED, tab, true) } }],
    "flows.read",
  );
  addRoutes(RED, "wban-stage", (stage) =>
    Object.hasOwn(STAGES, stage)
      ? [{ writes: { rehearse: (chain) => ({ refusal: rehearse(isRecord(chain) ? chain : {}, stage as StageName) }) } }]
      : [],
  );
  addRoutes(RED, "wban-labs", (id) => [labs(id)]);
}
