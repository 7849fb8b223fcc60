import type { Option } from "../../vendor/echarts";
import type { Point, Series } from "../chart";
import { colourOf } from "../theme";
import type { Frame } from "./frame";

/** What ECharts hands to a series that draws its own shapes. */
interface Canvas {
  coord(point: Point): [number, number];
  size(extent: Point): [number, number];
}

/** Shapes tell series apart where colour cannot. */
const SYMBOLS = ["circle", "rect", "diamond", "triangle", "roundRect"];

const symbolOf = ({ colour = 0 }: Series): string => SYMBOLS[colour % SYMBOLS.length];

/** The numbers at the indices `from` up to `to` of every point. */
export const numbersAt = (series: readonly Series[], from: number, to?: number): number[] =>
  series.flatMap(({ points }) => points.flatMap((point) => point.slice(from, to).filter((value) => value !== null)));

/** Spans thinner than this look like a line, and so does their entry in the legend. */
const HAIRLINE = 0.1;

const BOUND_SYMBOL = "path://M0 0H10L5 9Z";

/** One SVG path for a whole series: a vertical stroke at each point, between the two y values that `ends` gives. */
function strokes(series: Series, colour: string, ends: (point: Point) => Point, cap: number): Option {
  return shape(series, (canvas) => {
    const d = series.points.map((point) => {
      const [[x, from], [, to]] = ends(point).map((y) => canvas.coord([point[0], y]));
      return `M${x} ${from}V${to}${cap ? `M${x - cap} ${from}h${2 * cap}M${x - cap} ${to}h${2 * cap}` : ""}`;
    });
    return { type: "path", shape: { d: d.join("") }, style: { stroke: colour, fill: "none", lineWidth: 1.2 } };
  });
}

/** Many dots as one path, which is faster to draw than a shape for each dot. */
function cloud(series: Series, colour: string, size: number): Option {
  return shape(series, (canvas) => {
    const d = series.points.map((point) => `M${canvas.coord(point).join(" ")}h0.1`).join("");
    return {
      type: "path",
      shape: { d },
      style: { stroke: colour, fill: "none", lineWidth: size, lineCap: "round", opacity: 0.6 },
    };
  });
}

/** Horizontal bars in their lanes. Each bar is at least one pixel wide, so that it can be seen. */
function spans(series: Series, colour: string, font: number): Option {
  const { points, thickness = 0.6 } = series;
  return shape(series, (canvas) => {
    const height = thickness * Math.min(3 * font, canvas.size([0, 1])[1]);
    let d = "";
    for (let i = 0; i + 1 < points.length; i += 2) {
      const [[x, y], [end]] = [canvas.coord(points[i]), canvas.coord(points[i + 1])];
      const width = Math.max(1, end - x);
      d += `M${x} ${y - height / 2}h${width}v${height}h${-width}z`;
    }
    return { type: "path", shape: { d }, style: { fill: colour } };
  });
}

function shape({ name, points }: Series, draw: (canvas: Canvas) => Option): Option {
  const renderItem = (_: unknown, canvas: Canvas): Option => draw(canvas);
  return {
    type: "custom",
    name,
    data: points.slice(0, 1).map((point) => point.slice(0, 2)),
    renderItem,
    clip: true,
    silent: true,
    z: 1,
  };
}

/** The ECharts series that draw one series of a chart. `yMin` is the bottom of the y axis. */
export function seriesOptions(series: Series, { theme, font, live }: Frame, yMin: number, joined: boolean): Option[] {
  const { name, mark, points } = series;
  const color = colourOf(theme, series.colour);
  const base = { name, data: points, encode: { x: 0, y: 1 }, itemStyle: { color }, emphasis: { disabled: true } };
  const line = (lineStyle: Option): Option => ({
    ...base,
    type: "line",
    showSymbol: false,
    lineStyle: { color, width: 1.5, ...lineStyle },
  });
  const scatter = (size: number, itemStyle: Option, symbol = symbolOf(series)): Option => ({
    ...base,
    type: "scatter",
    symbol,
    symbolSize: size * font,
    itemStyle,
  });
  switch (mark) {
    case "line":
      return [line({ width: points.length > 300 ? 1 : 1.8 })];
    case "dashed":
      return [{ ...line({ type: [6, 4] }), showSymbol: points.length === 1, symbol: "emptyCircle" }];
    case "dotted":
      return [line({ type: [2, 3] })];
    case "traces":
      return [line({ width: 0.8, opacity: 0.55 })];
    case "dots": {
      const few = points.length < 60;
      if (!few && !live) return [cloud(series, color, 0.28 * font)];
      return [scatter(few ? 0.65 : 0.32, { color, opacity: few ? 0.9 : 0.5 })];
    }
    case "stems":
      return [
        strokes(series, color, ([, y]) => [yMin, y], 0),
        scatter(points.length > 100 ? 0.25 : 0.5, { color, opacity: 1 }),
      ];
    case "bars":
      return [{ ...line({ width: 1.2 }), step: "middle", areaStyle: { color, opacity: 0.3 } }];
    case "band":
      return [
        shape(series, (canvas) => {
          const outline = [
            ...points.map(([x, , low]) => [x, low]),
            ...points.map(([x, , , high]) => [x, high]).reverse(),
          ];
          return {
            type: "polygon",
            shape: { points: outline.map((point) => canvas.coord(point)) },
            style: { fill: color, opacity: 0.15 },
          };
        }),
      ];
    case "estimates":
      return [
        strokes(series, color, ([, , low, high]) => [Math.max(low ?? yMin, yMin), high], 0.3 * font),
        {
          ...line({ width: joined ? 1.2 : 0 }),
          showSymbol: true,
          showAllSymbol: true,
          symbol: symbolOf(series),
          symbolSize: (series.hollow ? 0.8 : 0.6) * font,
          ...(series.hollow && { itemStyle: hollowStyle(color) }),
        },
      ];
    case "spans":
      return [spans(series, color, font)];
    case "bounds":
      return [scatter(0.8, { ...hollowStyle(color), color: theme.background }, BOUND_SYMBOL)];
  }
}

/** A cross just above the x axis, at each point that has no result. */
export const gapMarks = (places: readonly number[], yMin: number, { theme, font, live }: Frame): Option => ({
  ...shape({ name: "", mark: "dots", points: [[places[0], yMin]] }, (canvas) => {
    const size = 0.7 * font;
    const d = places.map((place) => {
      const [x, y] = canvas.coord([place, yMin]);
      return `M${x - size / 2} ${y - 3}l${size} ${-size}m${-size} 0l${size} ${size}`;
    });
    return { type: "path", shape: { d: d.join("") }, style: { stroke: theme.text, fill: "none", lineWidth: 1.6 } };
  }),
  // A cross at the end of the axis is drawn whole. A live picture clips, to hide the crosses outside a zoomed view.
  clip: live,
});

const hollowStyle = (borderColor: string): Option => ({
  color: "transparent",
  borderColor,
  borderWidth: 1.4,
  opacity: 1,
});

/** The legend's entry for a series. An entry that series of several colours share is drawn in grey. */
export function legendEntry(series: Series, shared: boolean, { theme }: Frame): Option {
  const color = colourOf(theme, shared ? undefined : series.colour);
  const bar = (dashes: string): Option => ({ icon: `path://${dashes}`, itemStyle: { color, borderWidth: 0 } });
  const looks: Partial<Record<Series["mark"], Option>> = {
    line: bar("M0 0h20v2h-20z"),
    traces: bar("M0 0h20v2h-20z"),
    dashed: bar("M0 0h8v2h-8zM12 0h8v2h-8z"),
    dotted: bar("M0 0h2v2h-2zM6 0h2v2h-2zM12 0h2v2h-2zM18 0h2v2h-2z"),
    band: { icon: "rect", itemStyle: { color, opacity: 0.25 } },
    bars: { icon: "rect", itemStyle: { color, opacity: 0.6 } },
    spans: (series.thickness ?? 1) < HAIRLINE ? bar("M0 0h20v1h-20z") : { icon: "rect", itemStyle: { color } },
    bounds: { icon: BOUND_SYMBOL, itemStyle: { color: theme.background, borderColor: color, borderWidth: 1.2 } },
  };
  const symbol = symbolOf(series);
  return {
    name: series.name,
    ...(looks[series.mark] ?? {
      icon: symbol.endsWith("ect") ? "path://M0 0h9v9h-9z" : symbol,
      itemStyle: series.hollow ? hollowStyle(color) : { color, opacity: 1 },
    }),
  };
}
