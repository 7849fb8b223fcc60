// The data that the curve view and the heat map view keep from rows.
import { snapshot } from "../../base/objects";
import { valueText } from "../../results/fields";
import type { Gap } from "../../results/gaps";
import { textsOf } from "../../results/names";
import { answerOf } from "../../results/numbers";
import { placeOfRow } from "../../results/table";
import type { Value } from "../../params/values";
import type { Chart } from "../chart";
import type { Trace, View } from "../view";
import { quantityOf, type Estimate, type Quantity } from "./quantity";

const MAX_ROWS = 10_000;

export interface SweepPoint {
  readonly index: number;
  readonly values: Readonly<Record<string, Value>>;
}

export interface Entry extends Estimate, SweepPoint {
  readonly fast: boolean;
  /** Whether the entry is a rough row, which stands in until the final row arrives. */
  readonly rough: boolean;
  /** What a search found, in words. */
  readonly answer?: string;
}

export interface State {
  quantity: Quantity | undefined;
  /** The swept fields. The first is the field of the x axis. */
  readonly params: readonly string[];
  readonly noiseMode: unknown;
  readonly entries: Map<number, Entry>;
}

export const ofRows: Omit<View<State>, "draw"> = {
  expects: "rows of results that have the chosen quantity, from a Monte Carlo, statistics, mac or battery node",
  splitsBy: (param, { envelope }) => !(param in (envelope.sweep?.values ?? {})),

  collect(state, { row, recipe, envelope: { sweep } }, options) {
    if (!row) return undefined;
    const { values = {}, index = 0 } = sweep ?? {};
    const rank = (param: string): number => (typeof values[param] === "number" ? 1e6 : 0) + (sweep?.sizes[param] ?? 0);
    const params = Object.keys(values)
      .reverse()
      .sort((a, b) => rank(b) - rank(a));
    state ??= {
      quantity: undefined,
      params,
      noiseMode: recipe.find(({ stage }) => stage === "noise")?.params.mode,
      entries: new Map(),
    };
    // A run that was cancelled before its first trial has no quantity to draw.
    if (row.trials !== 0) state.quantity ??= quantityOf(row, options);
    if (row.trials !== 0 && !state.quantity) return undefined;
    if (state.entries.size < MAX_ROWS)
      state.entries.set(placeOfRow(row, index), {
        index,
        values: snapshot(values),
        fast: row.method === "fast" && "ber" in row,
        rough: row.stop === "rough",
        ...(row.trials !== 0 && state.quantity?.read(row)),
        ...("searchParam" in row && { answer: answerOf(row) }),
      });
    return state;
  },
};

/** The quantity of the first trace, and the traces that have the same y axis. */
export function onOneAxis(all: readonly Trace<State>[]): { quantity?: Quantity; traces: Trace<State>[] } {
  const first = all.find(({ state }) => state.quantity)?.state.quantity;
  const traces = all.filter(({ state: { quantity = first } }) => quantity?.axis.label === first?.axis.label);
  const alike = traces.every(({ state: { quantity = first } }) => quantity?.title === first?.title);
  return { quantity: first && (alike ? first : { ...first, title: first.axis.label }), traces };
}

export function methodNotes(entries: readonly Entry[], fastWords: string): string[] {
  const rough = entries.filter((entry) => entry.rough).length;
  return [
    ...(entries.some((entry) => entry.fast && !entry.rough) ? [fastWords] : []),
    ...(rough ? [`${rough} still rough`] : []),
  ];
}

/** The entries in sweep order. Rough rows arrive in any order, and that must not affect colours or positions. */
export const inOrder = ({ entries }: State): Entry[] =>
  [...entries].sort(([a], [b]) => a - b).map(([, entry]) => entry);

/** The sweep points of the gaps that have a value for each of these fields. */
export const gapsOn = (gaps: readonly Gap[], params: readonly string[]): SweepPoint[] =>
  gaps.flatMap(({ sweep }) => (sweep && params.every((param) => param in sweep.values) ? sweep : []));

/** The values of a field, in the order in which they were swept, and their texts. */
export function valuesOf(points: readonly SweepPoint[], param: string): { swept: Value[]; categories: string[] } {
  const swept = [...new Set(points.toSorted((a, b) => a.index - b.index).map(({ values }) => values[param]))];
  return { swept, categories: textsOf(swept, (value, digits) => valueText(param, value, digits)) };
}

export const countOf = (entries: readonly Entry[]): number => entries.filter(({ rough }) => !rough).length;

/** The note that replaces a chart when no row has a value. */
export const noResults = (entries: readonly Entry[], quantity?: Quantity): Chart & { rowsDrawn: number } => ({
  kind: "note",
  ...(quantity?.searched ? { title: `${quantity.title}: no answer in the range` } : { title: "No results yet" }),
  rowsDrawn: entries.length,
});
