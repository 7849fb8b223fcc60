import { namedSetting } from "../results/fields";
import { distinguish, shownValue, textsOf, type Identity } from "../results/names";
import type { Axis, Chart, Series, XyChart } from "./chart";
import { claimColours, PLAIN_NAMES, recoloured } from "./colours";
import type { Origins } from "./origins";

/** One run, as a plot has drawn it. */
export interface DrawnRun extends Origins {
  readonly chart: Chart;
  /** The colours that the run had when it was held. A held run keeps its colours. */
  readonly colours?: readonly number[];
}

/** Whether two charts have the same axes, so that their curves can share a picture. */
export const haveSameAxes = (one: Chart, other: Chart): boolean =>
  one.kind === "xy" &&
  other.kind === "xy" &&
  one.x.label === other.x.label &&
  one.y.label === other.y.label &&
  !one.x.categories === !other.x.categories;

/** A run's branches. A run stored by release 2 has only the settings that its branches share. */
export const branchesOf = ({ branches, settings }: Origins): readonly Identity[] =>
  branches?.length ? branches : [{ names: [], settings }];

/** For each run, the settings in which the runs differ, then the run's seed and trials. */
function differencesOf(runs: readonly DrawnRun[]): Identity[] {
  const identities = runs.map(() => ({ names: [], settings: {}, resolved: {} }));
  const all = runs.map(branchesOf);
  const params = [...new Set(all.flat().flatMap(({ settings }) => Object.keys(settings)))];
  // Fields that only some runs have go last: they follow from another field, as the fingers do from the detector.
  const lacking = (param: string): number => runs.filter(({ settings }) => !(param in settings)).length;
  for (const param of params.sort((a, b) => lacking(a) - lacking(b))) {
    // A setting may have been changed on one branch alone, so the runs are compared branch by branch.
    const changed = Array.from({ length: Math.max(...all.map(({ length }) => length)) }, (_, nth) =>
      all.map((branches) => branches[Math.min(nth, branches.length - 1)]),
    ).find((peers) => new Set(peers.map(({ settings }) => String(settings[param]))).size > 1);
    changed?.forEach(({ settings, resolved }, run) => {
      if (param in settings) Object.assign(identities[run].settings, { [param]: settings[param] });
      Object.assign(identities[run].resolved, { [param]: resolved?.[param] });
    });
  }
  runs.forEach(({ seeds, trials = [] }, run) => {
    const drawn = trials.length > 0 && { Trial: [...new Set(trials)].join(" to ") };
    Object.assign(identities[run].settings, { "topology.seed": seeds.join(", ") }, drawn);
  });
  return identities;
}

const SHORT_NAME = 40;

/** Names each run by all its differing settings. If that is too long, the name counts the settings that it omits. */
export function namesOfRuns(runs: readonly DrawnRun[]): string[] {
  if (runs.length === 1) return ["Run 1"];
  const identities = differencesOf(runs);
  const differences = Object.keys(identities[0].settings)
    .filter((param) => identities.every(({ settings }) => param in settings))
    .map((param) => textsOf(identities, (one, digits) => namedSetting(param, shownValue(one, param), digits)))
    .filter((texts) => new Set(texts).size > 1);
  const full = runs.map((_, run) => differences.map((texts) => texts[run]).join(", "));
  if (new Set(full).size === runs.length && full.every(({ length }) => length <= SHORT_NAME)) return full;
  const least = distinguish(identities, "Run", namedSetting);
  const more = differences.filter((texts) => !texts.every((text, run) => least[run].includes(text))).length;
  return least.map((name) => (more ? `${name} + ${more} more` : name));
}

/** The colours of each run in a shared picture. */
export function coloursOfRuns(runs: readonly DrawnRun[]): (readonly number[])[] {
  const taken = new Set(runs.flatMap(({ colours = [] }) => colours));
  return runs.map(({ chart, colours }) => colours ?? claimColours(chart as XyChart, taken));
}

/** A note that all runs share is given once. Every other note follows the name of its run. */
function notesOf(notes: readonly (readonly string[])[], names: readonly string[]): string[] {
  const shared = notes[0].filter((note) => notes.every((own) => own.includes(note)));
  const own = notes.map((all) => all.filter((note) => !shared.includes(note)));
  return [...shared, ...own.flatMap((all, run) => all.map((note) => `${names[run]}: ${note}`))];
}

function joinedAxis(axes: readonly Axis[]): Axis {
  const end = (name: "min" | "max"): number | undefined =>
    axes.every((axis) => axis[name] !== undefined) ? Math[name](...axes.map((axis) => axis[name] ?? 0)) : undefined;
  const categories = axes[0].categories && [...new Set(axes.flatMap((axis) => axis.categories ?? []))];
  return { label: axes[0].label, log: axes.every(({ log }) => log), min: end("min"), max: end("max"), categories };
}

/** Draws several runs with the same axes in one chart, each in its own colours. The last run gives the title. */
export function overlaid(runs: readonly DrawnRun[], names: readonly string[]): XyChart {
  const charts = runs.map(({ chart }) => chart as XyChart);
  // Bars lie in lanes, and each run has lanes of its own.
  const lanes = charts.map(({ y }, run) => ({
    ...y,
    categories: y.categories?.map((lane) => `${names[run]}, ${lane}`),
  }));
  const [x, y] = [joinedAxis(charts.map((chart) => chart.x)), joinedAxis(lanes)];
  const placeOn = (joined: Axis, own: Axis, at: number): number =>
    joined.categories?.indexOf(own.categories?.[at] ?? "") ?? at;
  const colours = coloursOfRuns(runs);
  const series = charts.flatMap((chart, run) => {
    const named = (name: string): string => (PLAIN_NAMES.includes(name) ? names[run] : `${names[run]}, ${name}`);
    if (y.categories)
      return chart.series.map((one) => ({
        ...one,
        points: one.points.map(([at, lane]) => [at, placeOn(y, lanes[run], lane ?? 0)]),
      }));
    return recoloured(chart.series, colours[run]).map((one): Series => {
      const shared = one.of !== undefined || one.colour === undefined || one.mark === "band";
      return {
        ...one,
        ...(shared ? { of: named(one.of ?? "") } : { name: named(one.name) }),
        points: one.points.map(([at, ...rest]) => [at === null ? at : placeOn(x, chart.x, at), ...rest]),
      };
    });
  });
  const last = charts[charts.length - 1];
  const ifAny = <Item>(items: Item[]): Item[] | undefined => (items.length ? items : undefined);
  const subtitles = charts.map(({ subtitle }) => subtitle?.split("; ") ?? []);
  const gaps = charts.map((chart) => chart.gaps ?? []);
  const rows = charts.flatMap(
    ({ table }, run) =>
      table?.rows.map(([name, ...cells]) => [[names[run], name].filter(Boolean).join(", "), ...cells]) ?? [],
  );
  return {
    ...last,
    title: charts.every(({ title }) => title === last.title) ? last.title : last.y.label || last.title,
    subtitle: notesOf(subtitles, names).join("; ") || undefined,
    x,
    y,
    series,
    table: last.table && { columns: last.table.columns, rows },
    doubts: ifAny([...new Set(charts.flatMap((chart) => chart.doubts ?? []))]),
    gaps: ifAny(notesOf(gaps, names)),
    gapsAt: ifAny(charts.flatMap((chart) => chart.gapsAt?.map((at) => placeOn(x, chart.x, at)) ?? [])),
  };
}
