// `wban share` and `wban labs`: flows as pages that run in a browser.
import { basename, extname, join } from "node:path";
import { quote, WbanError } from "../base/errors";
import { withPrefix } from "../base/units";
import type { Flow } from "../flow/script";
import { activeNodes, checkSettings } from "../flow/standalone/refusals";
import { instructionsOf, labelOfTab } from "../flow/tabs";
import { startsFlow } from "../flow/wiring";
import { indexHtml, type Listed } from "../report/index-page";
import { labsIn, OUR_LABS, withTabNames, type Lab } from "../report/labs";
import { flowOfPage, pageHtml } from "../report/page";
import { aimIn } from "../report/questions";
import { readFlow } from "./flow-file";
import type { Options } from "./options";
import { freeFileName, say, writeOutput } from "./output";
import { newRuntime } from "./standalone";

const INDEX = "index.html";

/** The tab with this name or id. With none given, the flow's only tab, or its only tab that Run can start. */
function tabIn(flow: Flow, wanted: string | undefined, remedy: string): string {
  const tabs = flow.filter(({ type }) => type === "tab").map(({ id }) => id);
  const starts = activeNodes(flow).filter((node) => startsFlow(node));
  const fits = (id: string): boolean =>
    wanted === undefined
      ? tabs.length === 1 || starts.some(({ z }) => z === id)
      : [id, labelOfTab(flow, id)].includes(wanted);
  const fitting = tabs.filter(fits);
  if (fitting.length === 1) return fitting[0];
  if (tabs.length === 0) throw new WbanError("The flow has no nodes. Save a tab from the editor's Export menu.");
  const missing = wanted !== undefined && fitting.length === 0 ? `There is no tab ${quote(wanted)}. ` : "";
  throw new WbanError(
    `${missing}The flow has the tabs ${tabs.map((id) => quote(labelOfTab(flow, id))).join(", ")}. ${remedy}`,
  );
}

/** The nodes are started once, so that each can check its settings. */
async function checkedPage(flow: Flow, tab: string): Promise<string> {
  const runtime = newRuntime();
  await runtime.deploy(flowOfPage(flow, tab));
  try {
    checkSettings(flow, tab, runtime.red.nodes.getNode);
  } finally {
    await runtime.deploy([]);
  }
  return pageHtml(flow, tab);
}

export async function shareCommand(path: string, { out, tab }: Options): Promise<number> {
  if (!out) throw new WbanError("share needs the name of the page. Add --out FILE.html.");
  const flow = withTabNames(readFlow(path).flow, basename(path, extname(path)));
  const html = await checkedPage(flow, tabIn(flow, tab, "Name one of them with --tab."));
  writeOutput("--out", out, html, path);
  if (flow.some(({ cluster }) => cluster))
    say("note: The page uses no cluster. It gives the same results without one.");
  say(`wrote ${out} (${withPrefix(Buffer.byteLength(html), "B", 2)})`);
  return 0;
}

/** A lab that cannot be shared is listed with the reason. The exit code is 1 if there is such a lab. */
export async function labsCommand(folder = OUR_LABS, { out }: Options): Promise<number> {
  if (!out) throw new WbanError("labs needs a folder for the pages. Add --out DIR.");
  const labs = labsIn(folder);
  if (labs.length === 0) throw new WbanError(`${folder} is not a folder with flows. Give one that has .json files.`);
  const taken = new Set([INDEX]);
  async function pageOf({ name, flow: read }: Lab): Promise<Listed & { html?: string }> {
    try {
      const flow = read();
      const tab = tabIn(flow, undefined, "Export each tab to a file of its own.");
      return {
        name,
        html: await checkedPage(flow, tab),
        file: freeFileName(name.replaceAll("'", ""), "lab", ".html", taken),
        aim: aimIn(instructionsOf(flow, tab)),
      };
    } catch (error) {
      if (!(error instanceof WbanError)) throw error;
      return { name, refusal: error.message };
    }
  }
  const listed: Listed[] = [];
  for (const lab of labs) {
    const { html = "", ...entry } = await pageOf(lab);
    if ("file" in entry) writeOutput("--out", join(out, entry.file), html);
    else say(`error: ${lab.name}: ${entry.refusal}`);
    listed.push(entry);
  }
  writeOutput("--out", join(out, INDEX), indexHtml(listed));
  const written = listed.filter((entry) => "file" in entry).length;
  say(`wrote ${written} of ${labs.length} labs, and ${join(out, INDEX)}`);
  return written === labs.length ? 0 : 1;
}
