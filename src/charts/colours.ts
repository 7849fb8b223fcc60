import { RESULT_CATALOG } from "../results/fields";
import type { Chart, Series, XyChart } from "./chart";
import { LIGHT } from "./theme";

/** The labels of each choice that has no more options than the palette has colours. */
const SMALL_CHOICES = Object.values(RESULT_CATALOG)
  .flatMap(({ fields }) => Object.values(fields))
  .flatMap((field) => (field.kind === "choice" ? [Object.entries(field.options)] : []))
  .map((options) => options.flatMap(([option, label]) => (option === "auto" ? [] : label)))
  .filter(({ length }) => length <= LIGHT.palette.length);

/** `colours[old]` is the new colour for each old colour. */
export const recoloured = (series: readonly Series[], colours: readonly number[]): Series[] =>
  series.map((one) => (one.colour === undefined ? one : { ...one, colour: colours[one.colour] ?? one.colour }));

/** A curve that is named after an option of a choice, such as a band, gets that option's colour in every picture. */
export function inOwnColours(chart: Chart): Chart {
  if (chart.kind !== "xy") return chart;
  const names: string[] = [];
  for (const { name, of, colour } of chart.series) if (colour !== undefined) names[colour] ??= of ?? name;
  const labels = SMALL_CHOICES.find((choice) => names.every((name) => choice.includes(name)));
  if (!labels || new Set(names).size < Math.max(2, names.length)) return chart;
  const colours = names.map((name) => labels.indexOf(name));
  return { ...chart, series: recoloured(chart.series, colours) };
}

/** The names that a view gives the only curve of a run. */
export const PLAIN_NAMES = ["", "Simulated", "Model", "Draws", "Fit", "Measured"];

const isOneCurve = ({ series }: XyChart): boolean =>
  series.every(
    ({ name, colour, of, mark }) =>
      PLAIN_NAMES.includes(name) || of !== undefined || colour === undefined || mark === "band" || mark === "dashed",
  );

/** Gives a run its own colours if they are free, and otherwise the first free colours. Adds them to `taken`. */
export function claimColours(chart: XyChart, taken: Set<number>): number[] {
  const used = [...new Set(chart.series.flatMap(({ colour }) => colour ?? []))].sort((a, b) => a - b);
  function claim(wanted: number): number {
    let colour = taken.has(wanted) ? 0 : wanted;
    while (taken.has(colour)) colour++;
    taken.add(colour);
    return colour;
  }
  const only = isOneCurve(chart) ? claim(0) : undefined;
  const claimed = new Map(used.map((own) => [own, only ?? claim(own)]));
  return Array.from({ length: 1 + (used.at(-1) ?? 0) }, (_, own) => claimed.get(own) ?? claimed.get(used[0]) ?? 0);
}
