import { extent } from "../../base/lists";
import { short } from "../../base/units";
import type { Axis, Chart, HeatChart, Point, XyChart } from "../chart";
import { numbersAt } from "./series";

const EXPONENTS: Readonly<Record<string, number>> = { p: -12, n: -9, µ: -6, m: -3, "": 0, k: 3, M: 6, G: 9, T: 12 };

/** A label that ends in a unit which takes prefixes. Its groups are the name, the prefix and the unit. */
const PREFIXED = /^(.*)\(([pnµmkMGT]?)(b\/s|Hz|s|A|m)\)$/;
const PLAIN_NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/;

/** Numbers in this range are short enough as they are. */
const READABLE = { least: 0.01, most: 9999 };

/** An axis in a more suitable unit, and the function that converts a value to that unit. */
interface Converted {
  readonly axis: Axis;
  readonly convert: (value: number) => number;
}

const unchanged = (axis: Axis): Converted => ({ axis, convert: (value) => value });

/** Divides by 10^decades. The rounding keeps a power of ten exact; without it, a log axis could gain a decade. */
const shifted = (value: number, decades: number): number => Number((value / 10 ** decades).toPrecision(14));

/** The smallest and the largest magnitude that an axis prints. A linear axis has at most about ten ticks. */
function sizesOf([low, high]: readonly number[], log = false): [number, number] {
  const most = Math.max(Math.abs(low), Math.abs(high));
  const least = low > 0 || high < 0 ? Math.min(Math.abs(low), Math.abs(high)) : 0;
  return [log ? least : Math.max(least, most / 10), most];
}

/** The label with the best prefix for these magnitudes, and the decades between the new unit and the old unit. */
function betterUnit(label: string, [least, most]: readonly number[]): { label: string; decades: number } | undefined {
  const [, name, oldPrefix, unit] = PREFIXED.exec(label) ?? [];
  if (!unit || !(least > 0 && least <= most && most < Infinity)) return undefined;
  const unreadableDecades = (decades: number): number =>
    Math.max(0, Math.log10(READABLE.least / shifted(least, decades))) +
    Math.max(0, Math.log10(shifted(most, decades) / READABLE.most));
  // If several prefixes read equally well, prefer the one that puts the largest number between 1 and 1000.
  const usual = 3 * Math.floor(Math.log10(most) / 3);
  const [best] = Object.entries(EXPONENTS)
    // People would read mb/s as Mb/s.
    .filter(([, exponent]) => unit !== "b/s" || exponent >= 0)
    .filter(([, exponent]) => unit !== "m" || Math.abs(exponent) <= 3)
    .map(([prefix, exponent]) => ({ label: `${name}(${prefix}${unit})`, decades: exponent - EXPONENTS[oldPrefix] }))
    .map((one) => ({ ...one, unreadable: Number(unreadableDecades(one.decades).toFixed(3)) }))
    .sort((a, b) => a.unreadable - b.unreadable || Math.abs(a.decades - usual) - Math.abs(b.decades - usual));
  const gain = unreadableDecades(0) - unreadableDecades(best.decades);
  return gain > 1e-9 ? best : undefined;
}

/** The values on an axis of categories are indices, so only its texts change. */
function categoryAxis(axis: Axis): Axis {
  if (!axis.categories?.every((category) => PLAIN_NUMBER.test(category))) return axis;
  const values = axis.categories.map(Number);
  const unit = betterUnit(axis.label, extent(values.filter(Boolean).map(Math.abs)));
  if (!unit) return axis;
  return { ...axis, label: unit.label, categories: values.map((value) => short(shifted(value, unit.decades), 12)) };
}

/** The range that an axis shows. Impossible fixed ends are ignored, as they are when the axis is drawn. */
function rangeOf({ log, min, max, fixed }: Axis, values: readonly number[]): number[] {
  const possible = (value: number | undefined): value is number => value !== undefined && (!log || value > 0);
  const [least, most] = extent(values.filter(possible));
  const free = [min ?? least, max ?? most];
  const [low, high] = [fixed?.min, fixed?.max].map((end, i) => (possible(end) ? end : free[i]));
  return low < high ? [low, high] : free;
}

function converted(axis: Axis, values: readonly number[]): Converted {
  if (axis.categories) return unchanged(categoryAxis(axis));
  const unit = betterUnit(axis.label, sizesOf(rangeOf(axis, values), axis.log));
  if (!unit) return unchanged(axis);
  const convert = (value: number): number => shifted(value, unit.decades);
  const ends = ({ min, max }: Pick<Axis, "min" | "max">): Pick<Axis, "min" | "max"> => ({
    min: min && convert(min),
    max: max && convert(max),
  });
  return { axis: { ...axis, ...ends(axis), label: unit.label, fixed: axis.fixed && ends(axis.fixed) }, convert };
}

function xyWithPrefixes(chart: XyChart): XyChart {
  const x = converted(chart.x, numbersAt(chart.series, 0, 1));
  const y = converted(chart.y, numbersAt(chart.series, 1));
  if (x.axis === chart.x && y.axis === chart.y) return chart;
  const moved = (point: Point): Point => point.map((value, i) => value && (i === 0 ? x : y).convert(value));
  const series = chart.series.map((one) => ({ ...one, points: one.points.map(moved) }));
  return { ...chart, x: x.axis, y: y.axis, series, gapsAt: chart.gapsAt?.map(x.convert) };
}

function heatWithPrefixes(chart: HeatChart): HeatChart {
  const axes = { x: categoryAxis(chart.x), y: categoryAxis(chart.y) };
  const { axis: value, convert } = converted(
    chart.value,
    chart.cells.map(([, , figure]) => figure),
  );
  if (value === chart.value) return { ...chart, ...axes };
  // The colour bar has no title. The new unit replaces the old one in the chart's title, or else goes in the subtitle.
  const heading = chart.title.includes(chart.value.label)
    ? { title: chart.title.split(chart.value.label).join(value.label) }
    : { subtitle: [value.label, chart.subtitle].filter(Boolean).join("; ") };
  return {
    ...chart,
    ...axes,
    ...heading,
    value,
    target: chart.target && convert(chart.target),
    cells: chart.cells.map(([column, row, figure, bound]) => [column, row, convert(figure), bound]),
  };
}

/** The chart with each axis in the SI prefix that keeps its numbers short: 8 to 56 kb/s for 8000 to 56000 b/s. */
export function withPrefixes(chart: Chart): Chart {
  if (chart.kind === "xy") return xyWithPrefixes(chart);
  return chart.kind === "heat" ? heatWithPrefixes(chart) : chart;
}
