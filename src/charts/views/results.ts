import { snapshot } from "../../base/objects";
import { short } from "../../base/units";
import type { Value } from "../../params/values";
import type { Axis, Chart, HeatChart, Point, Series } from "../chart";
import { thinned } from "../decimate";
import { paramLabel, settingText, valueText } from "../names";
import type { Trace, View } from "../view";
import { placeOfRow } from "../origins";
import { figureOf, type Estimate, type Figure } from "./figures";

const MAX_ROWS = 10_000;
const MAX_CURVES = 24;
const MAX_CURVE_POINTS = 200;
/** The fast method goes on to rates that would leave no room for the others. */
const LOWEST_RATE = 1e-15;

interface Entry extends Estimate {
  readonly values: Readonly<Record<string, Value>>;
  readonly fast: boolean;
  /** It stands in for a row that is still to come. */
  readonly rough: boolean;
}

interface State {
  figure: Figure | undefined;
  /** The swept fields, the one for the x axis first. */
  readonly params: readonly string[];
  readonly noiseMode: unknown;
  readonly entries: Map<number, Entry>;
}

interface Curve {
  readonly name: string;
  readonly entries: Entry[];
}

const common: Omit<View<State>, "draw"> = {
  expects: "rows of results that have the chosen quantity, from a Monte Carlo, statistics, mac or battery node",
  splitsBy: (param, { envelope, row }) => !(param in (envelope.sweep?.values ?? {})) && param !== row?.searchParam,

  collect(state, { row, recipe, envelope: { sweep } }, options) {
    if (!row) return undefined;
    const values = sweep?.values ?? {};
    const rank = (param: string): number => (typeof values[param] === "number" ? 1e6 : 0) + (sweep?.sizes[param] ?? 0);
    const params = Object.keys(values)
      .reverse()
      .sort((a, b) => rank(b) - rank(a));
    state ??= {
      figure: undefined,
      params,
      noiseMode: recipe.find(({ stage }) => stage === "noise")?.params.mode,
      entries: new Map(),
    };
    // A run that was cancelled before its first trial has nothing to show.
    if (row.trials === 0) return state;
    state.figure ??= figureOf(row, options);
    if (!state.figure) return undefined;
    if (state.entries.size < MAX_ROWS)
      state.entries.set(placeOfRow(row, sweep?.index), {
        values: snapshot(values),
        fast: row.method === "fast" && "ber" in row,
        rough: row.stop === "rough",
        ...state.figure.read(row),
      });
    return state;
  },
};

function methodNotes(entries: readonly Entry[], fastWords: string): string[] {
  const rough = entries.filter((entry) => entry.rough).length;
  return [
    ...(entries.some((entry) => entry.fast && !entry.rough) ? [fastWords] : []),
    ...(rough ? [`${rough} still rough`] : []),
  ];
}

/** As they were swept. Rough points come as they are ready, which must not decide colours or places. */
const inOrder = ({ entries }: State): Entry[] => [...entries].sort(([a], [b]) => a - b).map(([, entry]) => entry);

const NOTHING: Chart = { kind: "note", title: "No results yet" };

/** A curve for each branch, each value of the other axes, and each method. */
function curvesOf(traces: readonly Trace<State>[], xParam: string): Curve[] {
  const curves = new Map<string, Curve>();
  const methods = new Set(traces.flatMap(({ state }) => [...state.entries.values()].map(({ fast }) => fast)));
  for (const { name, state } of traces) {
    for (const entry of inOrder(state)) {
      const others = Object.entries(entry.values).filter(([param]) => param !== xParam);
      const method = methods.size > 1 && (entry.fast ? "Fast" : "Counted");
      const label = [name, ...others.map(([param, value]) => settingText(param, value)), method]
        .filter(Boolean)
        .join(", ");
      if (!curves.has(label)) curves.set(label, { name: label, entries: [] });
      curves.get(label)?.entries.push(entry);
    }
  }
  return [...curves.values()];
}

function seriesOf({ name, entries }: Curve, colour: number, place: (entry: Entry) => number, floor: number): Series[] {
  const sorted = thinned(
    entries.toSorted((a, b) => place(a) - place(b)),
    MAX_CURVE_POINTS,
  );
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
      name: "Theory",
      of: name,
      mark: "dashed",
      colour,
      points: points(({ theory }) => [theory !== undefined && theory > floor ? theory : undefined]),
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
  entries: readonly Entry[],
  param: string,
  noiseMode: unknown,
): { x: Axis; place: (entry: Entry) => number } {
  const label = paramLabel(param, noiseMode);
  const values = [...new Set(entries.map((entry) => entry.values[param]))];
  if (!values.every((value) => typeof value === "number")) {
    return {
      x: { label, categories: values.map((value) => valueText(param, value)) },
      place: (entry) => values.indexOf(entry.values[param]),
    };
  }
  const [first, second, third] = values.toSorted((a, b) => a - b);
  const last = Math.max(...values);
  const log = first > 0 && last >= 20 * first && third - second > 1.2 * (second - first);
  return {
    x: log ? { label, log, min: first, max: last } : { label },
    place: (entry) => entry.values[param] as number,
  };
}

export const curveView: View<State> = {
  ...common,
  draw(traces, _, { params: [xParam], noiseMode }) {
    const figure = traces.find(({ state }) => state.figure)?.state.figure;
    if (!figure) return NOTHING;
    const whole = curvesOf(traces, xParam);
    const tooLow = ({ fast, value, high }: Entry): boolean =>
      fast && figure.axis.log === true && (value || high || 0) < LOWEST_RATE;
    const hidden = whole.flatMap((curve) => curve.entries).filter(tooLow).length;
    const all = whole.map(({ name, entries }) => ({
      name,
      entries: entries.map((entry): Entry =>
        tooLow(entry) ? { values: entry.values, fast: true, rough: entry.rough } : entry,
      ),
    }));
    const entries = all.flatMap((curve) => curve.entries);
    const curves = xParam ? all.slice(0, MAX_CURVES) : [{ name: "", entries }];
    const { x, place } = xParam
      ? xAxisOf(entries, xParam, noiseMode)
      : {
          x: { label: "", categories: all.map(({ name }) => name || "This link") },
          place: (entry: Entry) => entries.indexOf(entry),
        };

    // Theory goes on falling where no run could follow; it is shown to a hundredth of the lowest result.
    const floor = entries.reduce((least, { value, high }) => Math.min(least, value || high || 1), 1) / 100;
    const drawn = curves.flatMap((curve, colour) => seriesOf(curve, colour, place, floor));
    const series = x.categories
      ? drawn.map((one): Series => (one.mark === "dashed" ? { ...one, mark: "dots", colour: undefined } : one))
      : drawn;
    const cut = (xParam && all.length > MAX_CURVES) || traces.some(({ state }) => state.entries.size >= MAX_ROWS);
    const unanswered = entries.filter(({ value }) => value === undefined).length - hidden;
    const remarks = [
      figure.bars,
      ...methodNotes(entries, "open: fast method"),
      hidden ? `${hidden} below ${LOWEST_RATE}` : "",
      unanswered
        ? `${unanswered} with no ${figure.title.startsWith("The value") ? "answer in the range" : "value"}`
        : "",
    ];
    const subtitle = cut ? "Only the first results are shown" : remarks.filter(Boolean).join("; ") || undefined;
    const order = ["estimates", "dashed", "dots", "bounds"];
    return {
      kind: "xy",
      title: figure.title,
      subtitle,
      x,
      y: figure.axis,
      series: series.sort((a, b) => order.indexOf(a.mark) - order.indexOf(b.mark)),
    };
  },
};

export const heatmapView: View<State> = {
  ...common,
  expects: "rows of results from a sweep with two axes",
  collect: (state, input, options) =>
    Object.keys(input.envelope.sweep?.values ?? {}).length === 2 ? common.collect(state, input, options) : undefined,

  draw(traces, _, latest) {
    const { figure, params, noiseMode } = latest;
    const entries = inOrder(latest);
    if (!figure) return NOTHING;
    const steps = params.map((param) => [...new Set(entries.map(({ values }) => values[param]))]);
    const [x, y] = params.map((param, i) => ({
      label: paramLabel(param, noiseMode),
      categories: steps[i].map((value) => valueText(param, value)),
    }));
    const cells = entries.flatMap(({ values, value, high, bound }): HeatChart["cells"] => {
      const found = bound ? high : value;
      const shown = figure.axis.log && found !== undefined ? Math.max(LOWEST_RATE, found) : found;
      return shown === undefined
        ? []
        : [[steps[0].indexOf(values[params[0]]), steps[1].indexOf(values[params[1]]), shown, bound ? 1 : 0]];
    });
    const notes = [
      figure.target === undefined ? "" : `the red line is at ${short(100 * figure.target)}%`,
      traces.find(({ state }) => state === latest)?.name,
      ...methodNotes(entries, "by the fast method"),
      cells.some((cell) => cell[3]) ? "< means that no error was seen" : "",
      entries.length >= MAX_ROWS ? "only the first results are shown" : "",
    ];
    return cells.length
      ? {
          kind: "heat",
          title: figure.axis.log ? figure.title : figure.axis.label,
          subtitle: notes.filter(Boolean).join("; ") || undefined,
          x,
          y,
          value: figure.axis,
          target: figure.target,
          cells,
        }
      : NOTHING;
  },
};
