// A tab's nodes and wires as SVG, at the places that they have on Node-RED's canvas.
import { printable } from "../../src/base/printable";
import type { SavedNode } from "../../src/flow/wiring";
import { nodeLabel } from "../../src/results/node-settings";
import { textWidth } from "../../src/vendor/echarts";
import { svgElement } from "../editor/red";

const HEIGHT = 30;
const FONT = "14px Helvetica, Arial, sans-serif";
const MARGIN = 30;
/** The rows are drawn further apart than on the canvas, so that a wire fits between a status and the next row. */
const [STRETCH, WIDEST_GAP, LANE] = [1.3, 70, 36];
/** The widths of the nodes that have no label. */
const SMALL: Readonly<Record<string, number | undefined>> = { junction: 10, "link in": 30, "link out": 30 };

interface Box {
  readonly saved: SavedNode;
  readonly label: string;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Looks {
  colourOf(saved: SavedNode): string;
  statusOf(saved: SavedNode): string;
  /** What a click on the node does. Undefined if it does nothing. */
  actionOf(saved: SavedNode): (() => void) | undefined;
}

/** The rows' places in the drawing, by their places on the canvas. The room that the canvas leaves for pictures is closed up. */
function rowsOf(nodes: readonly SavedNode[]): Map<number, number> {
  const places = [...new Set(nodes.map(({ y }) => Number(y) || 0))].sort((a, b) => a - b);
  let drawn = 0;
  return new Map(places.map((y, i) => [y, (drawn += Math.min(WIDEST_GAP, STRETCH * (y - (places[i - 1] ?? y))))]));
}

function boxOf(saved: SavedNode, rows: ReadonlyMap<number, number>): Box {
  const small = SMALL[saved.type];
  const label = small ? "" : printable(nodeLabel(saved), 40);
  const [x, y] = [Number(saved.x) || 0, rows.get(Number(saved.y) || 0) ?? 0];
  return { saved, label, x, y, width: small ?? Math.max(80, textWidth(label, FONT) + 24), height: small ?? HEIGHT };
}

/** A wire leaves its node to the right, and enters the next from the left. To go back, it runs between two rows. */
function wirePath(from: Box, port: number, to: Box): string {
  const ports = from.saved.wires?.length || 1;
  const [x1, y1] = [from.x + from.width / 2, from.y + (port - (ports - 1) / 2) * (from.height / ports)];
  const [x2, y2] = [to.x - to.width / 2, to.y];
  const turn = (x: number, fromY: number, toY: number, reach: number): string =>
    `C${x + reach} ${fromY} ${x + reach} ${toY} ${x} ${toY}`;
  const lane = y1 + LANE;
  if (x2 < x1 - MARGIN) return `M${x1} ${y1}${turn(x1, y1, lane, 20)}H${x2}${turn(x2, lane, y2, -20)}`;
  const reach = Math.min(75, Math.hypot(x2 - x1, y2 - y1) / 2);
  return `M${x1} ${y1}C${x1 + reach} ${y1} ${x2 - reach} ${y2} ${x2} ${y2}`;
}

function drawNode({ saved, label, x, y, width, height }: Box, looks: Looks, parent: SVGElement): void {
  const group = svgElement("g", { transform: `translate(${x} ${y})`, class: saved.d ? "wban-off" : "" }, parent);
  const words = (text: string, attributes: Record<string, string | number>): void =>
    void (svgElement("text", attributes, group).textContent = text);
  svgElement("rect", { x: -width / 2, y: -height / 2, width, height, rx: 5, fill: looks.colourOf(saved) }, group);
  words(saved.type.startsWith("link ") ? "→" : label, { y: 5, "text-anchor": "middle" });
  words(printable(looks.statusOf(saved), (width + 30) / 5), { x: -width / 2, y: height - 2, class: "wban-status" });
  const action = looks.actionOf(saved);
  if (!action) return;
  $(group)
    .attr({ tabindex: 0, role: "link" })
    .on("click", action)
    .on("keydown", ({ key }) => void (key === "Enter" && action()));
}

export function drawFlow(nodes: readonly SavedNode[], looks: Looks): SVGElement {
  const rows = rowsOf(nodes);
  const boxes = new Map(nodes.map((saved) => [saved.id, boxOf(saved, rows)]));
  const all = [...boxes.values()];
  const left = Math.min(...all.map(({ x, width }) => x - width / 2)) - MARGIN;
  const top = Math.min(...all.map(({ y }) => y)) - MARGIN;
  const width = Math.max(...all.map((box) => box.x + box.width / 2)) + 2 * MARGIN - left;
  const height = Math.max(...all.map(({ y }) => y)) + 1.5 * MARGIN - top;
  const svg = svgElement("svg", { viewBox: `${left} ${top} ${width} ${height}`, width, "aria-label": "The flow" });
  for (const from of all) {
    const isLink = from.saved.type === "link out";
    const outputs = isLink ? [[from.saved.links ?? []].flat()] : (from.saved.wires ?? []);
    outputs.forEach((targets, port) => {
      for (const to of targets.flatMap((id) => boxes.get(id) ?? []))
        svgElement("path", { d: wirePath(from, port, to), class: isLink ? "wban-link" : "" }, svg);
    });
  }
  for (const box of all) drawNode(box, looks, svg);
  return svg;
}
