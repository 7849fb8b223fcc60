import { extent } from "../../base/lists";
import { short } from "../../base/units";
import type { Option } from "../../vendor/echarts";
import type { HeatChart } from "../chart";
import { FONT, HEAT_COLOURS } from "../theme";
import { axisOption, LONGEST_CATEGORY, powerOfTen, tickText, widthOf, type Box, type Frame } from "./frame";
import { shortened } from "./shorten";

/** A red that stands out against every colour of viridis. */
const TARGET_COLOUR = "#ff3b30";

const stroke = (x1: number, y1: number, x2: number, y2: number): Option => ({
  type: "line",
  z: 10,
  silent: true,
  shape: { x1, y1, x2, y2 },
  style: { stroke: TARGET_COLOUR, lineWidth: 2.5, lineCap: "round" },
});

/** The edges between cells on either side of the target. */
function contour({ x, y, cells, target }: HeatChart, { left, top, width, height }: Box): Option[] {
  if (target === undefined) return [];
  const [across, up] = [width / (x.categories?.length ?? 1), height / (y.categories?.length ?? 1)];
  const above = new Map(cells.map(([column, row, figure, bound]) => [`${column} ${row}`, !bound && figure > target]));
  return cells.flatMap(([column, row]) => {
    const differs = (other: string): boolean => above.get(other) === !above.get(`${column} ${row}`);
    const [right, upper] = [left + (column + 1) * across, top + height - (row + 1) * up];
    return [
      ...(differs(`${column + 1} ${row}`) ? [stroke(right, upper, right, upper + up)] : []),
      ...(differs(`${column} ${row + 1}`) ? [stroke(right - across, upper, right, upper)] : []),
    ];
  });
}

/** The colour bar, with a label at each decade or quarter, and a mark at the target. */
export function bar(
  { value, target }: Pick<HeatChart, "value" | "target">,
  [min, max]: number[],
  box: Box,
  { theme, font }: Frame,
  colours = HEAT_COLOURS,
  tickOf = (level: number): string => (value.log ? powerOfTen(level) : tickText(Number(short(level)))),
): Option[] {
  const [x, width] = [box.left + box.width + font, font];
  const yOf = (level: number): number => box.top + (box.height * (max - level)) / (max - min);
  const step = value.log ? Math.ceil((max - min) / 8) : (max - min) / 4;
  const levels = Array.from({ length: Math.floor((max - min) / step + 1e-9) + 1 }, (_, i) => max - i * step);
  const colorStops = colours.map((color, i) => ({ color, offset: i / (colours.length - 1) }));
  const mark = target === undefined ? NaN : value.log ? Math.log10(target) : target;
  return [
    {
      type: "rect",
      shape: { x, y: box.top, width, height: box.height },
      style: { fill: { type: "linear", x: 0, y: 1, x2: 0, y2: 0, colorStops } },
    },
    ...levels.map((level) => {
      const style = {
        text: tickOf(level),
        fill: theme.text,
        fontSize: font,
        fontFamily: FONT,
        verticalAlign: "middle",
      };
      return { type: "text", x: x + 1.4 * width, y: yOf(level), style };
    }),
    ...(mark >= min && mark <= max ? [stroke(x - 2, yOf(mark), x + width + 2, yOf(mark))] : []),
  ];
}

export function heatOption(chart: HeatChart, frame: Frame): Option {
  const { x, y, value, cells } = chart;
  const { font, top, width, height, foot } = frame;
  const levelOf = (figure: number): number => (value.log ? Math.log10(figure) : figure);
  const [least, most] = extent(cells.map(([, , figure]) => levelOf(figure)));
  const [min, max] = value.log
    ? [Math.floor(least), Math.max(Math.ceil(most), Math.floor(least) + 1)]
    : [least, most > least ? most : least + 1];
  // A cell with no errors gets the colour of the best value, however high its upper bound is.
  const shown = cells.map(([column, row, figure, bound]) => [
    column,
    row,
    bound ? min : levelOf(figure),
    figure,
    bound,
  ]);
  // The names of the rows may take two fifths of the width.
  const rows = shortened(
    y.categories ?? [],
    Math.min(LONGEST_CATEGORY, Math.floor((0.4 * width) / widthOf(" ", font))),
  );
  const tickWidth = Math.max(...rows.map((row) => widthOf(row, font)));
  const [left, right, bottom] = [tickWidth + 3 * font, 6 * font, 4 * font];
  const box = { left, top, width: width - left - right, height: height - top - bottom };
  const roomy =
    box.width / (x.categories?.length ?? 1) > 3.6 * font && box.height / (y.categories?.length ?? 1) > 1.3 * font;
  const write = ([, , , figure, bound]: number[]): string =>
    (bound ? "<" : "") + (roomy ? short(figure, value.log ? 2 : 3) : "");
  return {
    grid: { top, bottom: bottom + foot, left, right, outerBoundsMode: "none" },
    xAxis: axisOption(x, frame, 2.3 * font),
    yAxis: axisOption({ ...y, categories: y.categories && rows }, frame, tickWidth + 1.3 * font),
    visualMap: { type: "continuous", show: false, min, max, dimension: 2, inRange: { color: HEAT_COLOURS } },
    graphic: [...bar(chart, [min, max], box, frame), ...contour(chart, box)],
    series: [
      {
        type: "heatmap",
        name: value.label,
        data: shown,
        progressive: 0,
        label: { show: cells.length <= 600, fontSize: font, formatter: ({ data }: { data: number[] }) => write(data) },
      },
    ],
  };
}
