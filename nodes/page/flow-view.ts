// Shows a shared page's flow: its drawing, the settings of each node, and the way to take it to Node-RED.
import type { Flow } from "../../src/flow/script";
import { labelOfTab } from "../../src/flow/tabs";
import { Wiring, type SavedNode } from "../../src/flow/wiring";
import { PACKAGE_VERSION } from "../../src/platform/package";
import { nodeLabel, settingsOfNode } from "../../src/results/node-settings";
import { download } from "../editor/download";
import { showPage } from "../editor/page";
import { button, element } from "../editor/red";
import { notifyFailure, read } from "../editor/requests";
import { COLOURS, type Definition } from "../runtime/definition";
import { drawFlow } from "./drawing";

export interface ShownFlow {
  readonly flow: Flow;
  /** Each node's latest status line, by the node's id. */
  readonly statuses: ReadonlyMap<string, string>;
  definitions(): readonly Definition[];
}

const CORE_COLOUR = "#dde3ea";
const HOW =
  "Click a node for its settings. Controls and sweeps override the values in later nodes, and your name overrides the seed. To change a node, download the flow, and import it in a Node-RED that has the WBAN nodes.";

function cardOf(saved: SavedNode, definition: Definition | undefined, status: string): JQuery | undefined {
  const settings = settingsOfNode(saved, definition?.fields).filter(({ text }) => text !== "");
  if (settings.length === 0) return undefined;
  const [label, type] = [nodeLabel(saved), definition?.title ?? saved.type];
  const rows = settings.map(({ label: name, help = "", text }) =>
    element("tr")
      .attr("title", help)
      .append(element("th", "", name), element("td", "", text)),
  );
  return element("section", "wban-card")
    .attr("tabindex", -1)
    .css("border-top-color", colourOf(definition))
    .append(element("h3", "", label === type ? type : `${label} (${type})`))
    .append(element("div", "wban-note", status), element("table").append(rows));
}

const colourOf = (definition?: Definition): string =>
  definition && definition.group !== "config" ? COLOURS[definition.group] : CORE_COLOUR;

/** The nodes in the order in which messages reach them. */
function alongWires(nodes: readonly SavedNode[], wiring: Wiring): SavedNode[] {
  const depths = new Map(nodes.map((node) => [node, wiring.connected(node.id, "upstream").length]));
  return nodes.toSorted((a, b) => Number(depths.get(a)) - Number(depths.get(b)));
}

function tabView({ flow, statuses, definitions }: ShownFlow, tab: string): JQuery {
  const known = new Map(definitions().map((definition) => [definition.type, definition]));
  const nodes = flow.filter(({ z, wires }) => z === tab && wires).filter(({ type }) => type !== "comment");
  const statusOf = ({ id }: SavedNode): string => statuses.get(id) ?? "";
  const cards = new Map(
    alongWires(nodes, new Wiring(flow)).map((node) => [
      node,
      node.d ? undefined : cardOf(node, known.get(node.type), statusOf(node)),
    ]),
  );
  const drawing = drawFlow(nodes, {
    statusOf,
    colourOf: ({ type }) => colourOf(known.get(type)),
    actionOf: (node) => cards.get(node) && (() => cards.get(node)?.[0].focus()),
  });
  return element("div", "wban-flow-tab").append(
    element("div", "wban-drawing").append(element("h3", "", labelOfTab(flow, tab)), drawing),
    element("div", "wban-cards").append([...cards.values()].flatMap((card) => card ?? [])),
  );
}

/** The flow has the controls where they stand now. */
function downloadFlow(tab: string): void {
  read<Flow>({ type: "wban-report", id: tab }, "flow").then(
    (flow) => download(new Blob([JSON.stringify(flow)]), "flow", "json"),
    notifyFailure,
  );
}

export function showFlow(shown: ShownFlow): void {
  const { flow } = shown;
  const licences = document.querySelector<HTMLTemplateElement>("#wban-licences")?.content.textContent ?? "";
  const about = element("details", "wban-note").append(
    element("summary", "", `Made with @wban/node-red-wban ${PACKAGE_VERSION}. Licences`),
    element("pre", "", licences),
  );
  const tabs = flow.filter(({ type }) => type === "tab").map(({ id }) => tabView(shown, id));
  const tools = element("div", "wban-large-tools").append(
    element("span", "wban-note", HOW),
    button("Download the flow", () => downloadFlow(flow[0].id)),
    button("Close", () => page.close()).attr("autofocus", ""),
  );
  const page = showPage(
    "wban-large",
    "Flow",
    [element("div", "wban-flow").append(tabs, about), tools],
    () => undefined,
  );
}
