import { startsFlow, type SavedNode } from "../../../src/flow/wiring";
import { download } from "../download";
import { onOpenTab, runningNodes, type Running } from "../places";
import { mayWrite, RED } from "../red";
import { notifyFailure, oneAtATime, posting, read, request, write } from "../requests";
import { updatePictures } from "../../plot/feed";
import { TAB_TOPIC, type SavedReport, type TabState } from "../../runtime/results/tab-state";
import { studentWork } from "./student";

// Follows the running state of the open tab, and sends its commands to the runtime: run, stop, save a report and share.

const IDLE: TabState = { busy: [], errors: [], doubts: [], budgets: [] };
const listeners = new Set<(state: TabState) => void>();
let state = IDLE;

const address = (type = "wban-tab"): Pick<SavedNode, "id" | "type"> => ({ type, id: RED.workspaces.active() });

const refresh = oneAtATime(async () => {
  const before = state;
  state = (RED.workspaces.active() && (await read<TabState>(address(), "state").catch(() => undefined))) || IDLE;
  if (state.errors.join() !== before.errors.join()) updatePictures();
  for (const listener of listeners) listener(state);
});

/** Calls back when the flows have loaded, and whenever the open tab, its contents or the user may have changed. */
export function onTabChange(listener: () => void): void {
  // Debounce: these events come in bursts, and some come before the editor has all its nodes.
  let timer: ReturnType<typeof setTimeout> | undefined;
  function soon(): void {
    clearTimeout(timer);
    timer = setTimeout(listener);
  }
  for (const event of ["workspace:change", "flows:loaded", "flows:change", "deploy", "login"])
    RED.events.on(event, soon);
  // After an install into an open editor, the flows have been loaded long ago.
  if (RED.workspaces.count() > 0) soon();
}

/** Gives the runtime this browser's student, whose name sets the seed. Another browser may have given it another. */
export async function tellStudent(): Promise<void> {
  const { name } = studentWork();
  if (!mayWrite() || (name === "" && !state.student)) return;
  await write(address(), "student", { name });
  refresh();
  updatePictures();
}

/** The runtime forgets names when it stops, and the stored pictures would then count as old. */
async function restoreStudent(): Promise<void> {
  if (studentWork().name && !(await read<TabState>(address(), "state"))?.student) await tellStudent();
}

export function followTab(): void {
  onTabChange(refresh);
  onTabChange(() => void restoreStudent().catch(() => undefined));
  RED.comms.subscribe(TAB_TOPIC, refresh);
}

export function onTabState(listener: (state: TabState) => void): void {
  listeners.add(listener);
  listener(state);
}

/** The inject nodes that start a run, from left to right. */
export const startingInjects = (): Running[] =>
  runningNodes("inject", onOpenTab)
    .filter(({ saved }) => startsFlow(saved))
    .sort((a, b) => Math.round(Number(a.saved.x) / 200) - Math.round(Number(b.saved.x) / 200));

export function run(injects: readonly Running[]): void {
  if (RED.nodes.dirty())
    notifyFailure(new Error("There are changes that are not deployed. This run does not have them."));
  function fire(): void {
    for (const { id } of injects)
      request(`inject/${encodeURIComponent(id)}`, { ...posting({}), dataType: "text" }).catch(notifyFailure);
  }
  tellStudent().then(fire, notifyFailure);
}

export const stop = (): void => void write(address(), "stop").catch(notifyFailure);

export const propose = (settings: object, param: string): Promise<string | undefined> =>
  write<{ values?: string }>(address(), "propose", { settings, param }).then(
    ({ values }) => values,
    () => undefined,
  );

const htmlBlob = ({ html }: { html: string }): Blob => new Blob([html], { type: "text/html" });

const WARNING_MS = 20_000;

/** A student, who has a name or answers, is told at once if the lecturer's check would not pass the report. */
export function saveReport(): void {
  const [{ name, answers }, tab] = [studentWork(), address("wban-report")];
  function save(report: SavedReport): void {
    download(htmlBlob(report), "report", "html", name);
    if (report.warnings.length === 0 || !(name || Object.values(answers).some(Boolean))) return;
    const remedy = "Remove any such held run, run again to the end, and save again.";
    const warning = `The report is saved, but it may not pass a check. ${report.warnings.slice(0, 3).join(" ")} ${remedy}`;
    notifyFailure(new Error(warning), WARNING_MS);
  }
  tellStudent()
    .then(() => write<SavedReport>(tab, "html", { undeployed: RED.nodes.dirty(), answers }))
    .then(save, notifyFailure);
}

/** Saves the tab as a page that runs without Node-RED. */
export function share(): void {
  if (RED.nodes.dirty())
    return notifyFailure(new Error("There are changes that are not deployed. Deploy, and then share."));
  read<{ html: string }>(address("wban-report"), "page").then(
    (page) => page && download(htmlBlob(page), "", "html"),
    notifyFailure,
  );
}
