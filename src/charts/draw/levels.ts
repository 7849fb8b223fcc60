// The links' gains against time, beside or below the body, with a mark at the instant that the body shows.
import { extent } from "../../base/lists";
import type { Option } from "../../vendor/echarts";
import type { Series } from "../chart";
import { colourOf } from "../theme";
import { axisOption, niceStep, widthOf, type Box, type Frame } from "./frame";
import { lineShape, textShape } from "./shapes";

/** A flat curve still gets an axis of this many dB, so that it looks as flat as it is. */
const LEAST_RANGE_DB = 20;

/** The curves' names in their colours, in as many lines as they need. */
function legendOf(levels: readonly Series[], box: Box, frame: Frame): { shapes: Option[]; height: number } {
  const { font, theme } = frame;
  let [x, line] = [0, 0];
  const shapes = levels.map(({ name, colour }) => {
    const width = widthOf(name, font) + 1.5 * font;
    if (x > 0 && x + width > box.width) [x, line] = [0, line + 1];
    x += width;
    return textShape(
      frame,
      name,
      [box.left + x - width, box.top + font * (0.6 + 1.3 * line)],
      "left",
      colourOf(theme, colour),
    );
  });
  return { shapes, height: 1.3 * font * (line + 1) + 0.4 * font };
}

export function levelsOption(
  levels: readonly Series[],
  timeS: number,
  area: Box,
  frame: Frame,
): Option & { graphic: Option[] } {
  const { font, theme } = frame;
  const inner = { ...area, left: area.left + 4.4 * font, width: area.width - 5.6 * font };
  const legend = levels.length > 1 ? legendOf(levels, inner, frame) : { shapes: [], height: 0.5 * font };
  const grid = { ...inner, top: area.top + legend.height, height: area.height - legend.height - 3 * font };
  const all = levels.flatMap(({ points }) => points);
  const [[min, max], [lowDb, highDb]] = [0, 1].map((axis) => extent(all.map((point) => point[axis] ?? 0)));
  const spareDb = Math.max(0, LEAST_RANGE_DB - (highDb - lowDb)) / 2;
  const interval = niceStep((highDb - lowDb + 2 * spareDb) / Math.max(2, grid.height / (2 * font)));
  const gains = {
    label: "Gain (dB)",
    min: interval * Math.floor((lowDb - spareDb) / interval),
    max: interval * Math.ceil((highDb + spareDb) / interval),
  };
  const x = grid.left + (grid.width * (timeS - min)) / (max - min);
  const now = lineShape(
    [
      [x, grid.top],
      [x, grid.top + grid.height],
    ],
    theme.text,
    1.5,
  );
  const time = axisOption({ label: "Time (s)", min, max }, frame, 1.8 * font);
  return {
    grid: { ...grid, outerBoundsMode: "none" },
    xAxis: { ...time, axisLabel: { ...(time.axisLabel as Option), showMinLabel: min === 0, showMaxLabel: false } },
    yAxis: { ...axisOption(gains, frame, 2.9 * font), interval },
    series: levels.map(({ colour, points }) => ({
      type: "line",
      data: points,
      showSymbol: false,
      silent: true,
      lineStyle: { color: colourOf(theme, colour), width: 1.3 },
    })),
    graphic: [...legend.shapes, { ...now, z: 10 }],
  };
}
