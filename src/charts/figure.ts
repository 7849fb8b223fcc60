import { captionOf } from "./caption";
import type { Axis, Chart } from "./chart";
import { recoloured } from "./colours";
import { haveSameAxes, namesOfRuns, overlaid, type DrawnRun } from "./held";
import type { PlotOptions } from "./options";
import { unique, sharedSettings } from "./origins";

export const sameRun = (one: DrawnRun, other: DrawnRun): boolean =>
  JSON.stringify([one.chart, one.settings]) === JSON.stringify([other.chart, other.settings]);

/** The held runs that have the same axes as the latest run, and then the latest run unless it is held itself. */
export function runsShown(latest: DrawnRun, held: readonly DrawnRun[]): DrawnRun[] {
  const kept = held.filter(({ chart }) => haveSameAxes(chart, latest.chart));
  return kept.some((run) => sameRun(run, latest)) ? kept : [...kept, latest];
}

function withEnds(axis: Axis, ...ends: (number | "auto")[]): Axis {
  const [min, max] = ends.map((end) => (end === "auto" ? undefined : end));
  return { ...axis, fixed: { min, max } };
}

/** The finished chart: the latest run beside the held runs, with the user's title, caption and axis ranges. */
export function figureOf(latest: DrawnRun, held: readonly DrawnRun[], options: PlotOptions): Chart {
  const runs = runsShown(latest, held);
  let chart = runs.length > 1 ? overlaid(runs, namesOfRuns(runs)) : latest.chart;
  if (chart.kind === "note") return chart;
  const { colours = [] } = runs[0];
  if (runs.length === 1 && chart.kind === "xy" && !chart.y.categories && colours[0])
    chart = { ...chart, series: recoloured(chart.series, colours) };
  if (chart.kind === "xy" && options.ranges === "fixed")
    chart = {
      ...chart,
      x: withEnds(chart.x, options.xMin, options.xMax),
      y: withEnds(chart.y, options.yMin, options.yMax),
    };
  const settings = sharedSettings(runs.map((run) => run.settings));
  const seeds = unique(runs.flatMap((run) => run.seeds));
  const trials = runs.flatMap((run) => run.trials ?? []);
  const caption = options.caption ? captionOf({ settings, seeds, trials }) : undefined;
  return { ...chart, title: options.title || chart.title, caption };
}
