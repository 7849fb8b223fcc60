import { sumOf } from "../../base/lists";
import { antennaOn } from "../../propagation/body/antenna";
import { FROM_BACK, FROM_FRONT, fromSide, type Viewpoint } from "../../propagation/body/outline";
import { skinAt, type Part } from "../../propagation/body/part";
import { dot } from "../../propagation/body/vector";
import { colourAlong, type Option } from "../../vendor/echarts";
import type { SkinChart } from "../chart";
import { HEAT_COLOURS } from "../theme";
import { short } from "../../base/units";
import { tickText, type Frame } from "./frame";
import { bar } from "./heat";
import { bodyIn, boundsOf, Person } from "./person";
import { textShape, type Pixel } from "./shapes";

const VIEWS: Readonly<Record<string, Viewpoint>> = {
  Front: FROM_FRONT,
  Left: fromSide(1),
  Back: FROM_BACK,
  Right: fromSide(-1),
};

/** The patches of a part that face the viewer. */
function patchShapes(
  { patches }: SkinChart,
  part: Part,
  person: Person,
  colourOf: (value: number) => string,
): Option[] {
  return patches.flatMap(([nth, fromZ, toZ, fromRad, toRad, value]) => {
    if (person.body[nth] !== part) return [];
    if (dot(skinAt(part, (fromZ + toZ) / 2, (fromRad + toRad) / 2).normal, person.view.near) <= 0) return [];
    const corner = (z: number, angleRad: number): Pixel => person.at(skinAt(part, z, angleRad).point);
    const points = [corner(fromZ, fromRad), corner(fromZ, toRad), corner(toZ, toRad), corner(toZ, fromRad)];
    // The stroke closes the hairline gaps between neighbours.
    const fill = colourOf(value);
    return { type: "polygon", shape: { points }, style: { fill, stroke: fill, lineWidth: 0.6, lineJoin: "round" } };
  });
}

export function skinOption(chart: SkinChart, frame: Frame): Option {
  const { scene, hub, value } = chart;
  const { theme, font, top, width, height } = frame;
  const box = { left: 0, top: top + 0.3 * font, width: width - 6.5 * font, height: height - top - 2.2 * font };
  const bounds = Object.values(VIEWS).map((view) => boundsOf(scene, () => view));
  const [metres, tallM] = [sumOf(bounds.map(({ left, right }) => right - left)), bounds[0].top - bounds[0].bottom];
  const scale = Math.min(box.height / tallM, (box.width - 4 * font) / metres);
  const gap = Math.min(5 * font, (box.width - scale * metres) / 5);
  const floorY = box.top + (box.height + scale * tallM) / 2;

  // Bright is good, for a gain and for an outage alike.
  const colours = value.log ? HEAT_COLOURS.toReversed() : HEAT_COLOURS;
  const levelOf = (figure: number): number => (value.log ? Math.log10(figure) : figure);
  const [min, max] = [levelOf(value.min), levelOf(value.max)];
  const colourOf = (figure: number): string =>
    colourAlong(colours, Math.max(0, Math.min(1, (levelOf(figure) - min) / (max - min))));

  const body = bodyIn(scene);
  let x = (box.width - scale * metres - 3 * gap) / 2;
  const shapes = Object.entries(VIEWS).flatMap(([name, view], i) => {
    const person = new Person(body, view, bounds[i], x, floorY, scale);
    const [left, right] = person.edges;
    const { point } = antennaOn(body, hub);
    x = right + gap;
    const [cx, cy] = person.at(point);
    const mark = {
      type: "circle",
      shape: { cx, cy, r: 0.36 * font },
      style: { fill: "#fff", stroke: "#000", lineWidth: 2 },
    };
    return [
      ...person.skin({ fill: "none", stroke: theme.text, lineWidth: 1.4, opacity: 0.4 }, (part) =>
        patchShapes(chart, part, person, colourOf),
      ),
      ...(person.hides(point) ? [] : [mark]),
      textShape(frame, name, [(left + right) / 2, floorY + font], "center", theme.text),
    ];
  });
  const scaleBox = {
    left: 0,
    top: floorY - scale * tallM,
    height: scale * tallM,
    width: x - gap + Math.min(gap, 2 * font) - font,
  };
  const tickOf = (level: number): string => (value.log ? `${short(100 * 10 ** level)}%` : `${tickText(level)} dB`);
  const key = bar(chart, [min, max], scaleBox, frame, colours, tickOf);
  return { graphic: [...shapes, ...key].map((shape) => ({ ...shape, silent: true })) };
}
