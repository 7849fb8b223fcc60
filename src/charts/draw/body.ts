import { extent, sumOf } from "../../base/lists";
import { antennaOn } from "../../propagation/body/antenna";
import { FROM_FRONT, fromSide, type Viewpoint } from "../../propagation/body/outline";
import { Passage } from "../../propagation/body/passage";
import { SITES, type Site } from "../../propagation/body/sites";
import { routesOver } from "../../propagation/models/body-routes";
import type { Option } from "../../vendor/echarts";
import type { BodyChart, BodyLink, Scene } from "../chart";
import { colourOf, GRADE_COLOURS } from "../theme";
import { widthOf, type Box, type Frame } from "./frame";
import { levelsOption } from "./levels";
import { bodyIn, boundsOf, Person, STANDING } from "./person";
import { lineShape, textShape, type Pixel } from "./shapes";

/** Good, doubtful and bad links differ in their dashes as well as in their colour. */
const DASHES = [undefined, [7, 3], [2, 3]];
/** A picture at least this wide has the levels beside the body, which then takes this share of the width. */
const [WIDE, BODY_SHARE] = [600, 0.58];
/** Among several links, a second wave is drawn only if it has this share of the first one's power. */
const NOTABLE = 0.1;
/** The side view is left out if the body would shrink to less than this share of the height to make room for it. */
const LEAST_SIZE = 0.3;
/** The front view alone keeps at least this share of the height. */
const LEAST_FRONT = 0.6;
/** The levels are left out if the captions would take more than this share of the width that remains for the body. */
const MOST_CAPTIONS = 0.75;

const gradeColour = ({ theme }: Frame, grade = 0): string => colourOf(theme, GRADE_COLOURS[grade]);

interface Caption {
  readonly site: Site;
  readonly lines: readonly string[];
}

const hubsOf = (links: readonly BodyLink[]): Site[] => [...new Set(links.map(({ rx }) => rx))];

/** The captions left and right of the front view. Those of the midline go to the shorter column. */
function columnsOf(links: readonly BodyLink[]): [Caption[], Caption[]] {
  const captions: Caption[] = [
    ...hubsOf(links).map((site) => ({ site, lines: [SITES[site], links.length > 1 ? "hub" : "receiver"] })),
    ...links.map(({ tx, text }) => ({ site: tx, lines: [SITES[tx], text] })),
  ];
  const on = (side: string): Caption[] => captions.filter(({ site }) => site.startsWith(side));
  const columns: [Caption[], Caption[]] = [on("right"), on("left")];
  for (const caption of captions.filter(({ site }) => !/^(left|right)/.test(site)))
    columns[columns[1].length <= columns[0].length ? 1 : 0].push(caption);
  return columns;
}

/** A caption has two lines if its column has room for them. */
const linesIn = (column: readonly Caption[], box: Box, font: number): (readonly string[])[] =>
  column.map(({ lines }) => (column.length * 2.6 * font <= box.height ? lines : [lines.join(": ")]));

/** A column of captions beside the body, each as near its site's height as the others allow. */
function captionShapes(column: readonly Caption[], side: number, front: Person, box: Box, frame: Frame): Option[] {
  const { theme, font } = frame;
  const texts = linesIn(column, box, font);
  const pitch = 1.3 * font * (texts[0]?.length ?? 1);
  const placed = column
    .map(({ site }, i) => ({ at: front.at(antennaOn(front.body, site).point), lines: texts[i] }))
    .sort((a, b) => a.at[1] - b.at[1]);
  const x = front.edges[side > 0 ? 1 : 0] + side * font;
  let y = box.top - pitch / 2;
  return placed.flatMap(({ at, lines }, index) => {
    y = Math.min(Math.max(at[1], y + pitch), box.top + box.height - (placed.length - index - 0.5) * pitch);
    return [
      lineShape([at, [x - side * font, y], [x - side * 3, y]], theme.faint, 0.5),
      textShape(frame, lines.join("\n"), [x, y], side > 0 ? "left" : "right", theme.text),
    ];
  });
}

/** The front view between its captions, and then the side view, as large as the box allows. */
function layOut(scene: Scene, captionWidths: readonly number[], box: Box, font: number): Person[] {
  const viewpoints: ((instant: number) => Viewpoint)[] = [() => FROM_FRONT, (i) => fromSide(-1, scene.poses[i][0])];
  const own = viewpoints.map((viewAt) => boundsOf(scene, viewAt));
  const [bottom, top] = extent(own.flatMap((one) => [one.bottom, one.top]));
  const bounds = own.map((one) => ({ ...one, bottom, top }));
  const widths = bounds.map(({ left, right }) => right - left);
  const tallest = box.height / (top - bottom);
  const room = box.width - captionWidths[0] - captionWidths[1] - 2 * font;
  const both = room / (widths[0] + widths[1]) >= LEAST_SIZE * tallest;
  const metres = widths[0] + (both ? widths[1] : 0);
  const scale = Math.min(tallest, Math.max(both ? 0 : LEAST_FRONT * tallest, room / metres));
  const gap = Math.min(4 * font, (room - scale * metres) / 3 + font);
  const frontX = box.left + (room - scale * metres + 2 * font - (both ? gap : 0)) / 2 + captionWidths[0];
  const lefts = [frontX, frontX + scale * widths[0] + captionWidths[1] + gap];
  const floorY = box.top + (box.height * (1 + scale / tallest)) / 2;
  const body = bodyIn(scene);
  return lefts
    .slice(0, both ? 2 : 1)
    .map((leftX, i) => new Person(body, viewpoints[i](scene.shown), bounds[i], leftX, floorY, scale));
}

function linkShapes(links: readonly BodyLink[], { carrier }: Scene, people: readonly Person[], frame: Frame): Option[] {
  const { theme, font } = frame;
  const [{ body }] = people;
  // If a relay is also a sensor, its own link already shows the second hop.
  const relays = new Map(links.flatMap((link) => (link.via ? [[link.via, { ...link, tx: link.via }] as const] : [])));
  for (const { tx } of links) relays.delete(tx);
  const hops = [...links.map((link) => ({ ...link, rx: link.via ?? link.rx })), ...relays.values()];
  const lines = hops.flatMap(({ tx, rx, grade }) =>
    routesOver(new Passage(body, antennaOn(body, tx), antennaOn(body, rx)), carrier)
      .filter(({ strength }) => hops.length === 1 || strength >= NOTABLE)
      .flatMap(({ points, strength }) => {
        const width = font * (0.07 + 0.13 * Math.sqrt(strength));
        return people.flatMap((person) => person.route(points, gradeColour(frame, grade), width, DASHES[grade ?? 0]));
      }),
  );
  const dots = [
    ...[...relays.keys()].map((site) => [site, theme.faint] as const),
    ...links.map(({ tx, grade }) => [tx, gradeColour(frame, grade)] as const),
    ...hubsOf(links).map((site) => [site, theme.text] as const),
  ].flatMap(([site, colour]) => people.map((person) => person.dot(antennaOn(body, site).point, 0.25 * font, colour)));
  return [...lines, ...dots];
}

function legendShapes(grades: readonly string[], box: Box, frame: Frame): Option[] {
  const { theme, font } = frame;
  const widths = grades.map((grade) => widthOf(grade, font) + 3.2 * font);
  const left = box.left + (box.width - sumOf(widths)) / 2 + font / 2;
  const y = box.top + box.height + 1.4 * font;
  return grades.flatMap((grade, index) => {
    const x = left + sumOf(widths.slice(0, index));
    return [
      lineShape(
        [
          [x, y],
          [x + 1.8 * font, y],
        ],
        gradeColour(frame, index),
        2,
        { lineDash: DASHES[index] },
      ),
      textShape(frame, grade, [x + 2.2 * font, y], "left", theme.text),
    ];
  });
}

/** A link that has no sites is a ruler beside the body. */
function rulerShapes(rulerMm: number, front: Person, frame: Frame): Option[] {
  const { top, bottom } = front.bounds;
  const lengthM = Math.min(top - bottom, rulerMm / 1000);
  const x = front.edges[1] + frame.font;
  const [y1, y2] = extent([1, -1].map((end) => front.at([0, 0, (top + bottom + end * lengthM) / 2])[1]));
  const cap = (y: number): Pixel[] => [
    [x - 5, y],
    [x + 5, y],
    [x, y],
  ];
  const words = lengthM < top - bottom ? "the link,\nto scale" : "longer than\nthe body";
  return [
    lineShape([...cap(y1), ...cap(y2).reverse()], gradeColour(frame), 2),
    textShape(frame, words, [x + frame.font, (y1 + y2) / 2], "left", frame.theme.text),
  ];
}

/** The areas of the body and of the levels. A narrow picture has the levels below, if it is tall enough for them. */
function areasOf({ levels, links }: BodyChart, { width, height, top }: Frame): [body: Box, levels?: Box] {
  const whole = { left: 0, top, width, height: height - top };
  if (!levels || (width < WIDE && whole.height < (links.length > 2 ? 450 : 200))) return [whole];
  const [across, down] = [BODY_SHARE * width, BODY_SHARE * whole.height];
  return width >= WIDE
    ? [
        { ...whole, width: across },
        { ...whole, left: across, width: width - across },
      ]
    : [
        { ...whole, height: down },
        { ...whole, top: top + down, height: whole.height - down },
      ];
}

export function bodyOption(chart: BodyChart, frame: Frame): Option {
  const { links, grades, rulerMm, levels, scene = STANDING } = chart;
  const { theme, font } = frame;
  const columns = columnsOf(links);
  const boxIn = (area: Box): Box => ({ ...area, height: area.height - font * (grades ? 2.4 : 0.6) });
  const widthsIn = (box: Box): number[] =>
    columns.map((column) =>
      Math.max(0, ...linesIn(column, box, font).flatMap((lines) => lines.map((line) => widthOf(line, font) + font))),
    );
  const shared = areasOf(chart, frame);
  const crowded = sumOf(widthsIn(boxIn(shared[0]))) > MOST_CAPTIONS * shared[0].width;
  const [area, beside] = crowded ? areasOf({ ...chart, levels: undefined }, frame) : shared;
  const box = boxIn(area);
  const captionWidths = widthsIn(box);
  const people = layOut(scene, rulerMm === undefined ? captionWidths : [0, 8 * font], box, font);
  const inTime = levels && beside ? levelsOption(levels, scene.timesS[scene.shown], beside, frame) : { graphic: [] };
  const shapes = [
    ...people.flatMap((person) => person.skin({ fill: theme.grid, stroke: theme.faint, lineWidth: 0.7 })),
    ...columns.flatMap((column, index) => captionShapes(column, index ? 1 : -1, people[0], box, frame)),
    ...linkShapes(links, scene, people, frame),
    ...(rulerMm === undefined ? [] : rulerShapes(rulerMm, people[0], frame)),
    ...(grades ? legendShapes(grades, box, frame) : []),
    ...inTime.graphic,
  ];
  return { ...inTime, graphic: shapes.map((shape) => ({ ...shape, silent: true })) };
}
