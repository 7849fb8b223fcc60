import { THEORY_OF_DRAWS } from "../../analytic/theory";
import { methodText, paramLabel, settingText } from "../../results/fields";
import { numbered, shownValue, textsOf } from "../../results/names";
import { LOWEST_RATE } from "../../results/numbers";
import type { Value } from "../../params/values";
import type { Axis, Point, Series } from "../chart";
import { thinned } from "../decimate";
import type { Trace, View } from "../view";
import {
  countOf,
  inOrder,
  methodNotes,
  noResults,
  ofRows,
  onOneAxis,
  gapsOn,
  valuesOf,
  type Entry,
  type SweepPoint,
  type State,
} from "./entries";

const MAX_CURVES = 24;
/** The limit for all curves together. */
const MAX_CHART_POINTS = 4800;

interface Curve {
  readonly name: string;
  readonly entries: readonly Entry[];
}

/** A curve for each branch, each value of the other axes, and each method of a branch that has both. */
function curvesOf(traces: readonly Trace<State>[], xParam: string | undefined): Curve[] {
  const curves = traces.flatMap((trace) => {
    const { name, state } = trace;
    const others = Object.keys(inOrder(state)[0]?.values ?? {}).filter((param) => param !== xParam);
    const both = new Set([...state.entries.values()].map(({ fast }) => fast)).size > 1;
    // A branch that did not sweep the x axis's field is placed at its own fixed value of that field.
    const own = xParam && { [xParam]: (shownValue(trace, xParam) ?? "none") as Value };
    const groups = new Map<string, Entry[]>();
    for (const entry of inOrder(state)) {
      const key = JSON.stringify([others.map((param) => entry.values[param]), entry.fast]);
      const placed = { ...entry, values: { ...own, ...entry.values } };
      if (!groups.get(key)?.push(placed)) groups.set(key, [placed]);
    }
    const names = textsOf([...groups.values()], ([{ values, fast }], digits) =>
      [name, ...others.map((param) => settingText(param, values[param], digits)), both && methodText(fast && "fast")]
        .filter(Boolean)
        .join(", "),
    );
    return [...groups.values()].map((entries, i) => ({ name: names[i], entries }));
  });
  const names = numbered(
    curves.map(({ name }) => name),
    "Curve",
  );
  return curves.map((curve, i) => ({ ...curve, name: names[i] }));
}

function seriesOf({ name, entries }: Curve, colour: number, place: (entry: Entry) => number, cutOff: number): Series[] {
  const sorted = entries.toSorted((a, b) => place(a) - place(b));
  const points = (pick: (entry: Entry) => (number | undefined)[]): Point[] =>
    sorted
      .map((entry) => [place(entry), ...pick(entry)])
      .filter((point): point is number[] => !point.includes(undefined));
  const measured = ({ value, low, high, bound }: Entry): (number | undefined)[] =>
    bound ? [undefined] : [value, low ?? value, high ?? value];
  const estimates = points(measured);
  const label = name || (entries.some(({ theory }) => theory !== undefined) ? "Simulated" : "");
  const byMethod = [false, true].map((fast): Series => ({
    name: label,
    mark: "estimates",
    ...(fast && { hollow: true }),
    colour,
    points: points((entry) => (entry.fast === fast ? measured(entry) : [undefined])),
  }));
  return [
    ...(byMethod[1].points.length ? byMethod.filter((series) => series.points.length) : [byMethod[0]]),
    {
      name: entries.some(({ ofDraws }) => ofDraws) ? THEORY_OF_DRAWS : "Theory",
      of: name,
      mark: "dashed",
      colour,
      points: points(({ theory }) => [theory !== undefined && theory > cutOff ? theory : undefined]),
    },
    {
      name: estimates.length || !name ? "No errors: upper bound" : name,
      of: estimates.length || !name ? name : undefined,
      mark: "bounds",
      colour,
      points: points(({ bound, high }) => [bound ? high : undefined]),
    },
  ];
}

function xAxisOf(
  points: readonly SweepPoint[],
  param: string,
  noiseMode: unknown,
): { x: Axis; place: (point: SweepPoint) => number } {
  const label = paramLabel(param, noiseMode);
  const { swept: values, categories } = valuesOf(points, param);
  if (!values.every((value) => typeof value === "number"))
    return { x: { label, categories }, place: (point) => values.indexOf(point.values[param]) };
  const [first, second, third] = values.toSorted((a, b) => a - b);
  const last = Math.max(...values);
  const log = first > 0 && last >= 20 * first && third - second > 1.2 * (second - first);
  return {
    x: log ? { label, log, min: first, max: last } : { label },
    place: (point) => point.values[param] as number,
  };
}

export const curveView: View<State> = {
  ...ofRows,
  draw(given, _options, _latest, gaps) {
    const { quantity, traces } = onOneAxis(given);
    const { params, noiseMode } = (traces.find(({ state }) => state.params.length) ?? traces[0]).state;
    const xParam = params.at(0);
    const all = curvesOf(traces, xParam).slice(0, xParam ? MAX_CURVES : undefined);
    const kept = all.map((curve) => ({
      ...curve,
      entries: thinned(curve.entries, Math.floor(MAX_CHART_POINTS / all.length)),
    }));
    const read = kept.flatMap((curve) => curve.entries);
    if (!quantity || (quantity.searched && read.every(({ value }) => value === undefined)))
      return noResults(read, quantity);

    const tooLow = ({ fast, value, high }: Entry): boolean =>
      fast && quantity.axis.log === true && value !== undefined && (value || high || 0) < LOWEST_RATE;
    const hidden = read.filter(tooLow).length;
    const shown = kept.map(({ name, entries }) => ({
      name,
      entries: entries.map((entry): Entry =>
        tooLow(entry) ? { index: entry.index, values: entry.values, fast: true, rough: entry.rough } : entry,
      ),
    }));
    const entries = shown.flatMap((curve) => curve.entries);
    const missed = xParam ? gapsOn(gaps, [xParam]) : [];
    const { x, place } = xParam
      ? xAxisOf([...entries, ...missed], xParam, noiseMode)
      : {
          x: { label: "", categories: shown.map(({ name }) => name || "This link") },
          place: (point: SweepPoint) => entries.indexOf(point as Entry),
        };

    // A theoretical curve falls far below what a run can count, so it is cut off at a hundredth of the lowest result.
    const cutOff = entries.reduce((least, { value, high }) => Math.min(least, value || high || 1), 1) / 100;
    const curves = xParam ? shown : [{ name: "", entries }];
    const drawn = curves.flatMap((curve, colour) => seriesOf(curve, colour, place, cutOff));
    const series = x.categories
      ? drawn.map((one): Series => (one.mark === "dashed" ? { ...one, mark: "dots", colour: undefined } : one))
      : drawn;
    const unanswered = entries.filter(({ value }) => value === undefined).length - hidden;
    const answers = [...new Set(entries.map(({ answer }) => answer))];
    const notes = [
      answers.length === 1 && answers[0]?.replace(/\.$/, ""),
      quantity.bars,
      ...methodNotes(entries, "open: fast method"),
      hidden ? `${hidden} below ${LOWEST_RATE}` : "",
      unanswered ? `${unanswered} with no ${quantity.searched ? "answer in the range" : "value"}` : "",
      missed.length ? "×: no result" : "",
    ];
    const order = ["estimates", "dashed", "dots", "bounds"];
    return {
      kind: "xy",
      title: quantity.title,
      subtitle: notes.filter(Boolean).join("; ") || undefined,
      x,
      y: quantity.axis,
      series: series.sort((a, b) => order.indexOf(a.mark) - order.indexOf(b.mark)),
      ...(missed.length && { gapsAt: [...new Set(missed.map(place))] }),
      rowsDrawn: countOf(entries),
    };
  },
};
