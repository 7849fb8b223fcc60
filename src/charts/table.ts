import { csvOf } from "../formats/csv";
import type { Axis, Chart } from "./chart";

type Cell = string | number | null | undefined;

/** A numeric category is written as a number, because the CSV writer puts a quote before text with a leading minus. */
function cell({ categories }: Axis, value: number | null): Cell {
  if (!categories || value === null) return value;
  return /^-?\d+(\.\d+)?(e[+-]?\d+)?$/.test(categories[value]) ? Number(categories[value]) : categories[value];
}

function rowsOf(chart: Chart): Cell[][] {
  switch (chart.kind) {
    case "xy":
      return [
        ["series", "mark", chart.x.label || "x", chart.y.label, "low", "high"],
        ...chart.series.flatMap(({ name, of, mark, points }) =>
          points
            .filter(([, y]) => y !== null)
            .map(([x, y, low, high]) => [
              of ? `${of}: ${name}` : name,
              mark,
              cell(chart.x, x),
              cell(chart.y, y),
              low,
              high,
            ]),
        ),
      ];
    case "heat":
      return [
        [chart.x.label, chart.y.label, chart.value.label, "upper bound only"],
        ...chart.cells.map(([x, y, value, bound]) => [cell(chart.x, x), cell(chart.y, y), value, bound]),
      ];
    case "body":
      return [
        ["tx", "rx", "distanceMm", "result"],
        ...chart.links.map(({ tx, rx, distanceMm, text }) => [tx, rx, distanceMm, text]),
      ];
    case "skin":
      return [chart.table?.columns ?? [], ...(chart.table?.rows ?? [])].map((row) => [...row]);
    case "note":
      return [[chart.title], [chart.subtitle]];
  }
}

/** The points that a chart shows, as CSV. */
export const chartCsv = (chart: Chart): string => csvOf(rowsOf(chart));
