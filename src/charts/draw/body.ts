import { OUTLINE, drawnAt, type Point2d } from "../../propagation/body/outline";
import { SITES, type Site } from "../../propagation/body/sites";
import type { Option } from "../../vendor/echarts";
import type { BodyChart, BodyLink } from "../chart";
import { colourOf, FONT, GRADE_COLOURS } from "../theme";
import { widthOf, type Frame } from "./frame";

const USUAL_HEIGHT_MM = 1710;
/** Good, doubtful and bad links differ in their dashes as well as in their colour. */
const DASHES = [undefined, [7, 3], [2, 3]];

interface Caption {
  readonly site: Site;
  readonly lines: readonly string[];
}

/** Draws in the body's own coordinates. */
class BodyDrawing {
  readonly shapes: Option[] = [];
  readonly scale: number;

  constructor(
    private readonly frame: Frame,
    private readonly bottom: number,
  ) {
    this.scale = bottom - frame.top;
  }

  at([x, z]: Point2d): [number, number] {
    return [this.frame.width / 2 + x * this.scale, this.bottom - z * this.scale];
  }

  /** The back lies behind the chest, and is drawn a little below it. */
  site(site: Site): [number, number] {
    const [x, z] = drawnAt(site);
    return this.at([x, site === "back" ? z - 0.06 : z]);
  }

  text(text: string, x: number, y: number, align: string, fill: string): void {
    const { font } = this.frame;
    this.shapes.push({
      type: "text",
      x,
      y,
      style: { text, align, verticalAlign: "middle", fill, font: `${font}px ${FONT}`, lineHeight: 1.2 * font },
    });
  }

  line(points: number[][], stroke: string, lineWidth: number, lineDash?: number[]): void {
    this.shapes.push({ type: "polyline", shape: { points }, style: { stroke, lineWidth, lineDash, fill: "none" } });
  }

  link({ tx, rx, grade }: BodyLink): void {
    const [[x1, y1], [x2, y2]] = [this.site(tx), this.site(rx)];
    const shape = {
      x1,
      y1,
      x2,
      y2,
      cpx1: (x1 + x2) / 2 + (y2 - y1) * 0.12,
      cpy1: (y1 + y2) / 2 - Math.abs(x2 - x1) * 0.15,
    };
    const style = {
      stroke: this.gradeColour(grade),
      lineWidth: 0.2 * this.frame.font,
      lineDash: DASHES[grade ?? 0],
      fill: "none",
    };
    this.shapes.push({ type: "bezierCurve", shape, style });
  }

  dot(site: Site, colour: string): void {
    const [cx, cy] = this.site(site);
    const fill = site === "back" ? this.frame.theme.background : colour;
    this.shapes.push({
      type: "circle",
      shape: { cx, cy, r: 0.33 * this.frame.font },
      style: { fill, stroke: colour, lineWidth: 1.5 },
    });
  }

  gradeColour(grade: number | undefined): string {
    return colourOf(this.frame.theme, GRADE_COLOURS[grade ?? 0]);
  }

  /** A column of captions beside the body, each as near its site's height as the others allow. */
  captions(captions: readonly Caption[], side: number): void {
    const { theme, font, top } = this.frame;
    const roomy = captions.length * 2.6 * font <= this.scale;
    const pitch = font * (roomy ? 2.6 : 1.3);
    const sorted = captions.toSorted((a, b) => this.site(a.site)[1] - this.site(b.site)[1]);
    let y = top - pitch / 2;
    sorted.forEach(({ site, lines }, index) => {
      const [siteX, siteY] = this.site(site);
      y = Math.min(Math.max(siteY, y + pitch), this.bottom - (sorted.length - index - 0.5) * pitch);
      const x = this.at([side * 0.25, 0])[0];
      this.line(
        [
          [siteX, siteY],
          [x - side * font, y],
          [x - side * 3, y],
        ],
        theme.faint,
        0.5,
      );
      this.text(lines.join(roomy ? "\n" : ": "), x, y, side > 0 ? "left" : "right", theme.text);
    });
  }
}

function drawLegend(drawing: BodyDrawing, grades: readonly string[], { theme, font, width, height }: Frame): void {
  const widths = grades.map((grade) => widthOf(grade, font) + 3.2 * font);
  let x = (width - widths.reduce((sum, one) => sum + one)) / 2 + font / 2;
  grades.forEach((grade, index) => {
    drawing.line(
      [
        [x, height - font],
        [x + 1.8 * font, height - font],
      ],
      drawing.gradeColour(index),
      2,
      DASHES[index],
    );
    drawing.text(grade, x + 2.2 * font, height - font, "left", theme.text);
    x += widths[index];
  });
}

export function bodyOption({ links, grades, rulerMm }: BodyChart, frame: Frame): Option {
  const { theme, font, height } = frame;
  const drawing = new BodyDrawing(frame, height - font * (grades ? 2.4 : 1));
  const points = OUTLINE.map((point) => drawing.at(point));
  drawing.shapes.push({
    type: "polygon",
    shape: { points },
    style: { fill: theme.grid, stroke: theme.faint, lineWidth: 0.8 },
  });

  const hubs = [...new Set(links.map(({ rx }) => rx))];
  const captions: Caption[] = [
    ...hubs.map((site) => ({ site, lines: [SITES[site], links.length > 1 ? "hub" : "receiver"] })),
    ...links.map(({ tx, text }) => ({ site: tx, lines: [SITES[tx], text] })),
  ];
  const columns: [Caption[], Caption[]] = [[], []];
  const offCentre = (caption: Caption): number => Math.abs(drawnAt(caption.site)[0]);
  for (const caption of captions.toSorted((a, b) => offCentre(b) - offCentre(a))) {
    const x = drawnAt(caption.site)[0];
    columns[x > 0 || (x === 0 && columns[1].length <= columns[0].length) ? 1 : 0].push(caption);
  }
  columns.forEach((column, index) => drawing.captions(column, index ? 1 : -1));
  // If a relay is also a sensor, its own link already shows the second hop.
  const relays = new Map(links.flatMap((link) => (link.via ? [[link.via, { ...link, tx: link.via }] as const] : [])));
  for (const { tx } of links) relays.delete(tx);
  for (const link of links) drawing.link({ ...link, rx: link.via ?? link.rx });
  for (const hop of relays.values()) drawing.link(hop);
  for (const site of relays.keys()) drawing.dot(site, theme.faint);
  for (const { tx, grade } of links) drawing.dot(tx, drawing.gradeColour(grade));
  for (const hub of hubs) drawing.dot(hub, theme.text);

  if (rulerMm !== undefined) {
    const length = Math.min(1, rulerMm / USUAL_HEIGHT_MM);
    const [[x, y1], [, y2]] = [drawing.at([0.3, 0.5 + length / 2]), drawing.at([0.3, 0.5 - length / 2])];
    const cap = (y: number): number[][] => [
      [x - 5, y],
      [x + 5, y],
      [x, y],
    ];
    drawing.line([...cap(y1), ...cap(y2).reverse()], drawing.gradeColour(0), 2);
    drawing.text(
      length < 1 ? "the link, to scale" : "longer than the body",
      x + font,
      (y1 + y2) / 2,
      "left",
      theme.text,
    );
  }
  if (grades) drawLegend(drawing, grades, frame);
  return { graphic: drawing.shapes.map((shape) => ({ ...shape, silent: true })) };
}
