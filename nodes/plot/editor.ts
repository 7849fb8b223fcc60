import { refusalOf } from "../../src/base/errors";
import { printable } from "../../src/base/printable";
import { checkRanges, PLOT_FIELDS, type PlotOptions } from "../../src/charts/options";
import { PLOT_SIZES, type Size } from "../../src/charts/theme";
import { subflowOf } from "../../src/flow/wiring";
import type { Catalog } from "../../src/params/catalog";
import { addSidebar } from "../editor/bench/sidebar";
import type { Extension } from "../editor/extension";
import { onThemeChange, pictureUrl } from "../editor/pictures";
import { runningNodes, type Running } from "../editor/places";
import { readable } from "../editor/problems";
import { mayWrite, RED, svgElement, type EditorNode } from "../editor/red";
import { notifyFailure, write } from "../editor/requests";
import { Feed, followPlots } from "./feed";
import { LargeView } from "./large";

/** A picture starts this many pixels down, below the node and its status line. */
const TOP = 54;
const GAP = 10;
const CAPTION = 14;
const HOLD = { width: 44, height: 20 };

/** The picture of one running plot node. */
class Picture {
  readonly group: SVGElement;
  readonly feed: Feed;

  constructor(
    readonly plot: Running,
    parent: SVGElement,
    private readonly onDrawn: () => void,
  ) {
    this.group = svgElement("g", { class: "wban-picture", "data-plot": plot.id }, parent);
    this.feed = new Feed(plot, () => this.draw());
    this.group.addEventListener("mousedown", (event) => event.stopPropagation());
    this.group.addEventListener("click", ({ target }) => this.activate(target as Element));
    this.group.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.stopPropagation();
      event.preventDefault();
      this.activate(event.target as Element);
    });
    this.draw();
  }

  get size(): Size {
    const { size } = RED.nodes.node(this.plot.saved.id) ?? this.plot.saved;
    return PLOT_SIZES[size as keyof typeof PLOT_SIZES] ?? PLOT_SIZES.medium;
  }

  private activate(target: Element): void {
    if (target.closest(".wban-picture-hold")) write(this.plot, "hold").then(this.feed.update, notifyFailure);
    else if (this.feed.picture) new LargeView(this.plot);
  }

  draw(): void {
    const { group, size } = this;
    const { chart, old, canHold } = this.feed.picture ?? {};
    const words = (text: string, x: number, y: number, parent = group): void =>
      void (svgElement("text", { x, y }, parent).textContent = text);
    this.onDrawn();
    // The image stays, so that it keeps the focus and does not flicker.
    const image =
      chart && (group.querySelector("image") ?? svgElement("image", { tabindex: 0, role: "button" }, group));
    for (const part of [...group.children]) if (part !== image) part.remove();
    group.classList.toggle("wban-picture-empty", !chart);
    group.classList.toggle("wban-picture-old", old !== undefined);
    svgElement("rect", { ...size, class: "wban-picture-frame" }, group);
    words(printable(this.plot.place, 48), 0, size.height + CAPTION);
    if (!chart || !image) return words("Run the flow, and the picture appears here.", 10, 22);

    const attributes = { ...size, href: pictureUrl(chart, size), "aria-label": `${chart.title}: open it large` };
    for (const [name, value] of Object.entries(attributes)) image.setAttribute(name, String(value));
    svgElement("title", {}, group).textContent = [chart.title, chart.subtitle, "Click to open it large."]
      .filter(Boolean)
      .join("\n");
    if (old) {
      const mark = svgElement("g", { class: "wban-picture-mark" }, group);
      svgElement("rect", { y: size.height / 2 - 12, width: size.width, height: 24 }, mark);
      words(printable(`Old: ${old}.`, size.width / 6.5), 10, size.height / 2 + 4, mark);
    }
    if (!canHold || !mayWrite()) return;
    const transform = `translate(${size.width - HOLD.width - 3} 3)`;
    const hold = svgElement("g", { class: "wban-picture-hold", transform, tabindex: 0, role: "button" }, group);
    svgElement("title", {}, hold).textContent = "Keep these curves, and draw later runs beside them";
    svgElement("rect", { ...HOLD, rx: 3 }, hold);
    words("Hold", 9, 14, hold);
  }
}

/** The pictures under a node of the canvas, side by side: its own, or those of the plots inside a subflow. */
class Strip {
  readonly group: SVGElement;
  pictures: Picture[] = [];

  constructor(
    private readonly node: EditorNode,
    parent: SVGGElement,
  ) {
    this.group = svgElement("g", {}, parent);
  }

  /** Finds the plots again, and reuses the pictures that already exist. */
  fill(): void {
    const plots = runningNodes("wban-plot", ({ id }) => id === this.node.id);
    const had = new Map(this.pictures.map((picture) => [`${picture.plot.id} ${picture.plot.place}`, picture]));
    this.pictures = plots.map(
      (plot) => had.get(`${plot.id} ${plot.place}`) ?? new Picture(plot, this.group, () => this.arrange()),
    );
    for (const picture of had.values()) if (!this.pictures.includes(picture)) this.drop(picture);
    for (const picture of this.pictures) picture.draw();
  }

  close(): void {
    for (const picture of this.pictures) this.drop(picture);
  }

  private drop({ group, feed }: Picture): void {
    group.remove();
    feed.close();
  }

  private arrange(): void {
    let x = 0;
    for (const { group, size } of this.pictures) {
      group.setAttribute("transform", `translate(${x} ${TOP})`);
      x += size.width + GAP;
    }
  }
}

const strips = new Map<string, Strip>();
const pictures = (): Picture[] => [...strips.values()].flatMap((strip) => strip.pictures);

function install(catalog: Catalog): void {
  // The canvas is built anew at each tab switch, so pictures are added from this hook.
  RED.hooks.add("viewAddNode.wbanPlot", ({ node, el }) => {
    if (node.type !== "wban-plot" && !subflowOf(node)) return;
    const strip = new Strip(node, el);
    strips.get(node.id)?.close();
    strips.set(node.id, strip);
    strip.fill();
  });
  RED.hooks.add("viewRemoveNode.wbanPlot", ({ node }) => {
    strips.get(node.id)?.close();
    strips.delete(node.id);
  });
  RED.events.on("deploy", () => strips.forEach((strip) => strip.fill()));
  followPlots();
  addSidebar(catalog);
  const redraw = (): void => pictures().forEach((picture) => picture.draw());
  onThemeChange(redraw);
  // Only a user who may write gets the Hold buttons.
  RED.events.on("login", redraw);
}

export const extension: Extension = {
  install,
  problem(name, values) {
    const refusal = refusalOf(() => checkRanges(readable(PLOT_FIELDS, values) as PlotOptions));
    return refusal?.startsWith(`${name}:`) ? refusal : undefined;
  },
};
