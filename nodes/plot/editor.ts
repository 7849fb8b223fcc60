import type { Chart } from "../../src/charts/chart";
import { PLOT_SIZES } from "../../src/charts/theme";
import type { Extension } from "../editor/extension";
import { onThemeChange, pictureUrl } from "../editor/pictures";
import { type EditorNode, MOVED_EVENT, RED, svgElement } from "../editor/red";
import { oneAtATime, read } from "../editor/requests";
import { LargeView } from "./large";
import { PLOT_TOPIC } from "./topic";

/** Below the node and its status line. */
const TOP = 54;
/** After drawing, a picture rests this many times as long, so that the editor stays responsive under a flood. */
const REST = 2;

/** The picture under one plot node on the open tab. */
class Picture {
  private readonly group: SVGElement;
  private chart: Chart | undefined;
  private large: LargeView | undefined;

  constructor(
    private readonly node: EditorNode,
    parent: SVGGElement,
  ) {
    this.group = svgElement("g", { class: "wban-picture", transform: `translate(0 ${TOP})` }, parent);
    this.group.addEventListener("mousedown", (event) => event.stopPropagation());
    this.group.addEventListener("click", () => {
      if (this.chart) this.large ??= new LargeView(this.chart, node.name ?? "", () => (this.large = undefined));
    });
  }

  readonly update = oneAtATime(async () => {
    const chart = (await read<{ chart?: Chart }>(this.node, "chart").catch(() => undefined))?.chart;
    if (JSON.stringify(chart) === JSON.stringify(this.chart)) return;
    this.chart = chart;
    const started = performance.now();
    this.draw();
    await new Promise((resolve) => setTimeout(resolve, REST * (performance.now() - started)));
  });

  draw(): void {
    if (!this.chart) return this.group.replaceChildren();
    const size = PLOT_SIZES[this.node.size as keyof typeof PLOT_SIZES] ?? PLOT_SIZES.medium;
    if (!this.group.firstChild) for (const tag of ["image", "rect", "title"]) svgElement(tag, {}, this.group);
    const [image, frame, title] = this.group.children;
    for (const part of [image, frame])
      for (const [name, length] of Object.entries(size)) part.setAttribute(name, String(length));
    image.setAttribute("href", pictureUrl(this.chart, size));
    title.textContent = [this.chart.title, this.chart.subtitle, "Click to open it large."].filter(Boolean).join("\n");
    this.large?.show(this.chart);
  }
}

const pictures = new Map<string, Picture>();

function install(): void {
  // The canvas is built anew at each tab switch, so pictures are added from this hook.
  RED.hooks.add("viewAddNode.wbanPlot", ({ node, el }) => {
    if (node.type !== "wban-plot") return;
    const picture = new Picture(node, el);
    pictures.set(node.id, picture);
    picture.update();
  });
  RED.hooks.add("viewRemoveNode.wbanPlot", ({ node }) => void pictures.delete(node.id));
  RED.comms.subscribe<{ id: string }>(PLOT_TOPIC, (_, { id }) => pictures.get(id)?.update());
  // Notices wait 50 ms in Node-RED's queue, which a hand on a slider would feel.
  RED.events.on(MOVED_EVENT, () => pictures.forEach((picture) => picture.update()));
  onThemeChange(() => pictures.forEach((picture) => picture.draw()));
}

export const extension: Extension = { install };
