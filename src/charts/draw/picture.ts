import { short } from "../../base/units";
import { svgOf, type Option } from "../../vendor/echarts";
import type { Axis, Chart, HeatChart, XyChart } from "../chart";
import { FILE_SIZE, FONT, LIGHT, type Size, type Theme } from "../theme";
import { bodyOption } from "./body";
import { footOf } from "./foot";
import { frameOf, titleOption, type Frame } from "./frame";
import { heatOption } from "./heat";
import { withPrefixes } from "./prefixes";
import { xyOption } from "./xy";
import { withZoom } from "./zoom";
import { skinOption } from "./skin";

function contentOption(chart: Chart, frame: Frame): Option {
  if (chart.kind === "xy") return xyOption(chart, frame);
  if (chart.kind === "heat") return heatOption(chart, frame);
  if (chart.kind === "skin") return skinOption(chart, frame);
  return chart.kind === "body" ? bodyOption(chart, frame) : {};
}

function baseOption(chart: Chart, theme: Theme, size: Size, live: boolean): Option {
  const foot = footOf(chart, theme, size);
  const frame = frameOf(chart, theme, size, live, foot.height);
  const common = { animation: false, backgroundColor: theme.background, textStyle: { fontFamily: FONT } };
  const content = contentOption(chart, frame);
  const graphic = [...((content.graphic ?? []) as Option[]), ...foot.shapes];
  return { ...common, title: titleOption(chart, frame), ...content, graphic };
}

export const chartSvg = (chart: Chart, theme: Theme = LIGHT, size: Size = FILE_SIZE): string =>
  svgOf(baseOption(withPrefixes(chart), theme, size, false), size.width, size.height);

interface Hovered {
  readonly seriesName: string;
  readonly data: readonly (number | null)[];
}

function tooltipText(chart: XyChart | HeatChart, { seriesName, data }: Hovered): string {
  const [x, y, third, fourth, fifth] = data;
  const write = (axis: Axis, value: number | null): string =>
    `${axis.label}: ${axis.categories?.[value ?? 0] ?? short(value ?? NaN, 4)}`;
  if (chart.kind === "heat")
    return [write(chart.x, x), write(chart.y, y), write(chart.value, fourth) + (fifth ? " at most" : "")].join("\n");
  const name = seriesName.includes("\0") ? "" : seriesName;
  const range = data.length > 3 ? ` (${short(third ?? NaN)} to ${short(fourth ?? NaN)})` : "";
  return [name, write(chart.x, x), write(chart.y, y) + range].join("\n").trim();
}

/** The same picture with tooltips and zoom. Tooltips are drawn as text, so that no name can become HTML. */
export function liveOption(given: Chart, theme: Theme, size: Size): Option {
  const chart = withPrefixes(given);
  const base = baseOption(chart, theme, size, true);
  if (chart.kind !== "xy" && chart.kind !== "heat") return base;
  const byAxis =
    chart.kind === "xy" && !chart.series.some(({ mark }) => ["dots", "stems", "estimates", "bounds"].includes(mark));
  const formatter = (hovered: Hovered | Hovered[]): string =>
    [hovered]
      .flat()
      .slice(0, 4)
      .map((one) => tooltipText(chart, one))
      .join("\n\n");
  const colours = { backgroundColor: theme.background, textStyle: { color: theme.text, lineHeight: 17 } };
  const picture = {
    ...base,
    tooltip: {
      show: !chart.y.categories || chart.kind === "heat",
      renderMode: "richText",
      trigger: byAxis ? "axis" : "item",
      confine: true,
      formatter,
      ...colours,
    },
  };
  return withZoom(picture, byAxis ? ["xAxis"] : ["xAxis", "yAxis"]);
}
