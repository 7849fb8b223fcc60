import type { SavedNode } from "../../../src/flow/wiring";
import type { Catalog } from "../../../src/params/catalog";
import { Controls } from "../../control/sliders";
import { onOpenTab, runningNodes } from "../places";
import { button, element, isFirstClick, RED, type ClickEvent } from "../red";
import { notifyFailure, oneAtATime, read } from "../requests";
import { Bench } from "./bench";
import { markCanvas } from "./canvas";
import { introduce } from "./first-visit";
import { newLink } from "./new-link";
import { newNetwork } from "./new-network";
import { addTab, tabNamed } from "./new-tab";
import { budgetPanel, problemsPanel, runPanel } from "./panels";
import { instructionsPanel, nameNote } from "./steps";
import { followTab, onTabChange, saveReport, share } from "./tab";

const SIDEBAR = "wban";

/** Shows a lab's tab, and first adds it if it is not there. */
async function openLab(id: string): Promise<void> {
  const flow = (await read<SavedNode[]>({ type: "wban-labs", id }, "flow")) ?? [];
  const open = tabNamed(flow.find(({ type }) => type === "tab")?.label);
  if (open) RED.workspaces.show(open);
  else await addTab(flow);
}

/** Tabs are added one at a time. If two were added at once, each deploy would leave out the other tab. */
let adding: Promise<void> = Promise.resolve();
const inTurn = (add: () => Promise<void>) => (): void => void (adding = adding.then(add).catch(notifyFailure));

/** A click handler that adds only one tab for a double-click, and ignores clicks while that tab is being added. */
function addingOne(add: () => Promise<void>): (click?: ClickEvent) => void {
  let busy = false;
  const start = inTurn(() => add().finally(() => (busy = false)));
  return (click) => {
    if (busy || !isFirstClick(click)) return;
    busy = true;
    start();
  };
}

const OWN_LABS = "Flows in the folder wban-labs, inside Node-RED's user folder, are listed here too.";

/** The labs as buttons, and the function that asks for their names again. */
function labList(onOpened: () => void): [JQuery, () => void] {
  const list = element("div", "wban-labs");
  const opening = (name: string): (() => void) => inTurn(() => openLab(name).then(onOpened));
  let listed = "";
  const refresh = oneAtATime(async () => {
    const names = await read<string[]>({ type: "wban-labs", id: "all" }, "names").catch(() => undefined);
    if (names && listed !== (listed = names.join("/")))
      list.empty().append(names.map((name) => button(name, opening(name))));
  });
  // The first request fails if the user has yet to log in.
  onTabChange(() => listed || refresh());
  return [list, refresh];
}

const usesSidebar = (): boolean =>
  ["wban-plot", "wban-control", "wban-noise"].some((type) => runningNodes(type, onOpenTab).length > 0);

/** The WBAN sidebar: buttons for the bench and the labs, and the open tab's controls, instructions and budget. */
export function addSidebar(catalog: Catalog): void {
  const bench = new Bench(catalog);
  const controls = new Controls("wban-control");
  const content = element("div", "wban-sidebar wban-panel");
  // The buttons and the controls stay in view, while this part scrolls.
  const reading = element("div", "wban-reading");
  const showInstructions = (): void => void reading.scrollTop(0);
  const [list, refreshLabs] = labList(showInstructions);
  const labs = element("div").append(element("h3", "", "Labs"), list, element("div", "wban-note", OWN_LABS));
  function showLabs(): void {
    refreshLabs();
    reading.scrollTop(reading[0].scrollTop + labs.position().top);
    labs.find("button")[0]?.focus({ preventScroll: true });
  }
  const actions = {
    "open-bench": () => bench.open(),
    "new-link": addingOne(newLink),
    "new-network": addingOne(newNetwork),
    "save-report": saveReport,
    share,
  };
  for (const [name, action] of Object.entries(actions)) RED.actions.add(`wban:${name}`, action);
  content.append(
    element("div", "wban-actions").append(
      button("Labs", showLabs).attr("title", "List the labs"),
      button("New link", actions["new-link"]).attr("title", "Add a tab with a whole link and its BER curve"),
      button("New network", actions["new-network"]).attr("title", "Add a tab with four sensors and a hub"),
      button("Bench", actions["open-bench"]).attr("title", "Open this tab as a page without wires"),
      button("Report", saveReport).attr("title", "Save this tab's results as one HTML file"),
      button("Share", share).attr(
        "title",
        "Save this tab as one HTML file that runs in a browser, with nothing to install",
      ),
    ),
    runPanel(),
    controls.element.addClass("wban-controls"),
    reading.append(problemsPanel(catalog), nameNote(), instructionsPanel(), budgetPanel(), labs),
  );
  RED.sidebar.addTab({
    id: SIDEBAR,
    label: "WBAN",
    name: "WBAN",
    iconClass: "fa fa-child",
    content,
    enableOnEdit: true,
    pinned: true,
  });
  followTab();
  markCanvas();
  RED.events.on("workspace:change", showInstructions);

  let [loaded, shown] = [false, false];
  onTabChange(() => {
    controls.refresh();
    if (!loaded && introduce(SIDEBAR, content) && !usesSidebar()) showLabs();
    // On a phone the sidebar is hard to reach.
    if (!loaded && new URLSearchParams(location.search).has("bench")) bench.open();
    loaded = true;
    if (shown || !usesSidebar()) return;
    shown = true;
    RED.sidebar.show(SIDEBAR);
  });
}
