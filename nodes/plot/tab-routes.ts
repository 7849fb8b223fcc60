import type { NodeAPI } from "node-red";
import { quote, WbanError } from "../../src/base/errors";
import { isRecord } from "../../src/base/objects";
import type { Flow } from "../../src/flow/script";
import { checkSettings, withoutCluster } from "../../src/flow/standalone/refusals";
import { cleanName } from "../../src/flow/student";
import { absolutePath } from "../../src/platform/files";
import { rehearse } from "../../src/link/chain/rehearsal";
import { warningsOn } from "../../src/report/check/warnings";
import { labsIn, OUR_LABS, type Lab } from "../../src/report/labs";
import { gatherReport, type Reporting } from "../../src/report/report";
import { STAGES, type StageName } from "../../src/link/registry";
import { runInWorker } from "../../src/tasks/run";
import { deployedNow, setStudent } from "../runtime/deployed";
import { addRoutes, type Actions } from "../runtime/routes";
import { nodeStatesOn, stateOf } from "../runtime/results/tab";
import type { SavedReport } from "../runtime/results/tab-state";

const REPORT_MS = 120_000;
const PROPOSAL_MS = 10_000;

const fieldsIn = (body: unknown): Record<string, unknown> => (isRecord(body) ? body : {});

function runningFlow(RED: NodeAPI, tab: string): Flow {
  const flow = deployedNow(RED).flowOf(tab);
  if (!flow.some(({ id }) => id === tab)) throw new WbanError("This tab is not running. Deploy it first.");
  return flow;
}

/** Only the editor has the student's `answers`, and knows whether it has changes that are `undeployed`. */
async function reportOf(RED: NodeAPI, tab: string, body: unknown): Promise<SavedReport> {
  const { undeployed, answers } = fieldsIn(body);
  const gathered = await gatherReport(runningFlow(RED, tab), [tab], (id) => RED.nodes.getNode(id) as Reporting | null);
  const report = { ...gathered, undeployed: undeployed === true, answers: fieldsIn(answers) };
  const html = await runInWorker("reportHtml", [report], AbortSignal.timeout(REPORT_MS));
  return { html, warnings: warningsOn(gathered) };
}

async function pageOf(RED: NodeAPI, tab: string): Promise<{ html: string }> {
  const flow = runningFlow(RED, tab);
  const html = await runInWorker("pageHtml", [flow, tab], AbortSignal.timeout(REPORT_MS));
  checkSettings(withoutCluster(flow), tab, (id) => RED.nodes.getNode(id));
  return { html };
}

/** The labs by their names, and each as a flow. The user's own come first, and replace any of ours with their name. */
function labs(RED: NodeAPI, id: string): Actions {
  const { userDir = "", wbanLabs = "wban-labs" } = RED.settings as { userDir?: string; wbanLabs?: string };
  const all = (): Lab[] => [absolutePath(userDir, wbanLabs), OUR_LABS].flatMap(labsIn);
  function flow(): Flow {
    const lab = all().find(({ name }) => name === id);
    if (!lab) throw new WbanError(`The lab ${quote(id)} is no longer in its folder. Click Labs for the present list.`);
    return lab.flow();
  }
  return { reads: { flow, names: () => [...new Set(all().map(({ name }) => name))] } };
}

/** Adds the routes that belong to no single node: a tab's state, report and page, a stage's dry run, and the labs. */
export function addTabRoutes(RED: NodeAPI): void {
  async function propose(body: unknown): Promise<{ values?: string }> {
    const { settings, param } = fieldsIn(body);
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
      writes: {
        propose,
        stop: () => nodeStatesOn(RED, tab).forEach(({ stop }) => stop()),
        student: (body) => setStudent(RED, tab, cleanName(fieldsIn(body).name)),
      },
    },
  ]);
  // A report or a page contains the flow, so it needs the permission to read flows. Posting answers changes nothing.
  addRoutes(
    RED,
    "wban-report",
    (tab) => [
      {
        reads: {
          html: () => reportOf(RED, tab, {}),
          undeployed: () => reportOf(RED, tab, { undeployed: true }),
          flow: () => runningFlow(RED, tab),
          page: () => pageOf(RED, tab),
        },
        writes: { html: (body) => reportOf(RED, tab, body) },
      },
    ],
    ["wban.read", "flows.read"],
  );
  addRoutes(RED, "wban-stage", (stage) =>
    Object.hasOwn(STAGES, stage)
      ? [{ writes: { rehearse: (chain) => ({ refusal: rehearse(fieldsIn(chain), stage as StageName) }) } }]
      : [],
  );
  addRoutes(RED, "wban-labs", (id) => [labs(RED, id)]);
}
