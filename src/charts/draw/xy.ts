import { extent } from "../../base/lists";
import type { Option } from "../../vendor/echarts";
import type { Axis, Series, XyChart } from "../chart";
import { axisOption, niceStep, tickText, widthOf, type Frame } from "./frame";
import { gapMarks, legendEntry, numbersAt, seriesOptions } from "./series";
import { shortened } from "./shorten";

/** The axis with round ends that hold every value, error bars included. */
function roundEnds(axis: Axis, values: number[], ticks: number): Axis & { min: number; max: number; step?: number } {
  const [least, most] = extent(values.filter((value) => !axis.log || value > 0));
  const [low, high] = least <= most ? [axis.min ?? least, axis.max ?? most] : [axis.min ?? 1, axis.max ?? 10];
  if (axis.log) {
    const min = axis.min ?? 10 ** Math.floor(Math.log10(low));
    return { ...axis, min, max: axis.max ?? Math.max(10 * min, 10 ** Math.ceil(Math.log10(high))) };
  }
  const padding = high - low > 1e-9 * Math.abs(high) ? 0 : Math.abs(high) / 10 || 1;
  const step = niceStep((high - low + 2 * padding) / ticks);
  const round = (steps: number): number => Number((steps * step).toPrecision(12));
  return {
    ...axis,
    step,
    min: round(Math.floor((low - padding) / step + 1e-9)),
    max: round(Math.ceil((high + padding) / step - 1e-9)),
  };
}

/** Applies the ends that the user has fixed. Ends that a log axis cannot have, or that leave no range, are ignored. */
function fixedEnds(axis: Axis, values: number[], ticks: number): ReturnType<typeof roundEnds> {
  if (!axis.fixed || axis.categories) return roundEnds(axis, values, ticks);
  const [min, max] = [axis.fixed.min, axis.fixed.max].map((end) => (axis.log && Number(end) <= 0 ? undefined : end));
  const free = roundEnds(axis, values, ticks);
  const ends = { min: min ?? free.min, max: max ?? free.max };
  return ends.min < ends.max ? { ...roundEnds({ ...axis, ...ends }, values, ticks), ...ends } : free;
}

function legendRows(names: readonly string[], { font, width }: Frame): number {
  let [rows, used] = [0, Infinity];
  for (const name of names) {
    const needed = widthOf(name, font) + 3 * font;
    if (used + needed > width - 2 * font) [rows, used] = [rows + 1, 0];
    used += needed;
  }
  return rows;
}

export function xyOption(chart: XyChart, frame: Frame): Option {
  const { theme, font, width, height, top, foot } = frame;
  const drawn = chart.series.filter(({ points }) => points.length);
  const shortNames = shortened(
    drawn.map(({ name }) => name),
    48,
  );
  const series = drawn.map((one, i) => ({ ...one, name: shortNames[i] }));
  const names = [...new Set(series.map(({ name }) => name))].filter((name) => name !== "");
  const legend = names.map((name) => {
    const named = series.filter((one) => one.name === name);
    return legendEntry(
      named[0],
      named.some(({ colour }) => colour !== named[0].colour),
      frame,
    );
  });
  const x = fixedEnds(chart.x, [...numbersAt(series, 0, 1), ...(chart.gapsAt ?? [])], chart.square ? 6 : 8);
  const y = fixedEnds(chart.y, numbersAt(series, 1), 6);

  // The names of lanes may take half the width.
  const lanes = chart.y.categories && shortened(chart.y.categories, Math.floor(width / 2 / widthOf(" ", font)));
  const ticks = lanes ?? [y.min, y.max, y.max - (y.step ?? 0)].map(tickText);
  // A zoomed log axis has longer ticks, such as 1.25×10⁻³.
  const tickWidth = y.log
    ? (frame.live ? 5 : 2.6) * font
    : Math.max(...ticks.map((tick) => widthOf(tick, font))) - (lanes ? 1.5 * font : 0);
  const { categories } = chart.x;
  const categoryWidth = (width - tickWidth - 5 * font) / (categories?.length ?? 1) - 4;
  const wrapped = categories?.some((category) => widthOf(category, font) > categoryWidth) && categories.length <= 10;
  const bottom = font * (4 + (wrapped ? 1 : 0) + 1.7 * legendRows(names, frame));
  const spare = chart.square ? Math.max(0, width - tickWidth - 5 * font - (height - top - bottom)) / 2 : 0;

  const xAxis = axisOption(categories ? chart.x : x, frame, font * (wrapped ? 3.3 : 2.3));
  if (wrapped)
    Object.assign(xAxis.axisLabel as Option, {
      interval: 0,
      width: categoryWidth,
      overflow: "break",
      lineHeight: 1.1 * font,
      hideOverlap: false,
    });
  if (x.log && x.max / x.min <= 1000) {
    const rungs = [1, 10, 100, 1000].flatMap((decade) =>
      [1, 2, 5].map((factor) => factor * decade * 10 ** Math.floor(Math.log10(x.min))),
    );
    for (const part of [xAxis.axisLabel, xAxis.axisTick]) Object.assign(part as Option, { customValues: rungs });
  }
  // A line through the points would hide the dashed theoretical curve.
  const hasTheory = ({ colour }: Series): boolean =>
    series.some((other) => other.mark === "dashed" && other.colour === colour);
  const decades = Math.max(1, Math.round(Math.log10(y.max / y.min)));
  return {
    grid: {
      top,
      bottom: bottom + foot,
      left: tickWidth + 3 * font + spare,
      right: 2 * font + spare,
      outerBoundsMode: "none",
    },
    xAxis: { ...xAxis, splitNumber: x.step && !categories ? Math.max(1, Math.round((x.max - x.min) / x.step)) : 4 },
    yAxis: {
      ...axisOption(lanes ? chart.y : y, frame, tickWidth + 1.3 * font),
      ...(lanes && { inverse: true, data: lanes }),
      splitNumber: y.step ? Math.max(1, Math.round((y.max - y.min) / y.step)) : Math.min(decades, 10),
    },
    legend: {
      data: legend,
      bottom: foot,
      left: "center",
      itemWidth: 1.5 * font,
      itemHeight: 0.8 * font,
      itemGap: 0.8 * font,
      textStyle: { color: theme.text, fontSize: font },
    },
    series: [
      ...series.flatMap((one) => seriesOptions(one, frame, y.min, !categories && !hasTheory(one))),
      ...(chart.gapsAt ? [gapMarks(chart.gapsAt, y.min, frame)] : []),
    ],
  };
}
