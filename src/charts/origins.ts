import type { Step } from "../channel/types";
import { sweptParams } from "../experiment/messages";
import type { Row } from "../experiment/row";
import { documentedRow } from "../formats/rows";
import { citationsOf, type Citation } from "../stages/sources";
import type { PlotInput } from "./input";
import { sweptAs } from "../params/names";

/** What a picture was made from. It is plain data. */
export interface Origins {
  /** The settings that all of it shares, as "stage.field". */
  readonly settings: Readonly<Record<string, unknown>>;
  readonly seeds: readonly number[];
  readonly citations: readonly Citation[];
  readonly rows: readonly Row[];
}

/** For one picture. */
const MAX_KEPT_ROWS = 500;
const MAX_RECIPES = 12;

/** A point of a sweep may have a row from each method. */
export const placeOfRow = ({ method }: Row, index = 0): number => 2 * index + Number(method === "fast");

/** Follows the messages of one trace. */
export class TraceOrigins {
  settings = new Map<string, unknown>();
  readonly seeds = new Set<number>();
  readonly rows = new Map<number, Row>();
  /** One for each point of a sweep, up to a bound, since a swept model has other sources. */
  readonly recipes = new Map<number, readonly Step[]>();

  /** `settings` are all of the input's, and become this object's own. */
  add({ envelope, recipe, channel, row }: PlotInput, settings: Map<string, unknown>): this {
    const moved = [...sweptParams(envelope), String(row?.searchParam), "topology.seed"];
    for (const param of settings.keys()) if (moved.includes(sweptAs(param))) settings.delete(param);
    this.settings = settings;
    const [seed, index] = [channel?.seed ?? row?.seed, envelope.sweep?.index ?? 0];
    if (typeof seed === "number" && this.seeds.size < MAX_RECIPES) this.seeds.add(seed);
    if (row && row.stop !== "rough" && this.rows.size < MAX_KEPT_ROWS)
      this.rows.set(placeOfRow(row, index), documentedRow(row, envelope));
    if (!envelope.sweep?.repeat) {
      const slot = Math.floor((index * MAX_RECIPES) / Math.max(MAX_RECIPES, envelope.sweep?.points ?? 1));
      this.recipes.set(
        slot,
        recipe.map(({ version, stage, params }) => ({ version, stage, params: { ...params } })),
      );
    }
    return this;
  }
}

/** A recipe that another node has spoiled costs only its citations. */
function citationsIfAny(recipe: readonly Step[]): Citation[] {
  try {
    return citationsOf(recipe);
  } catch {
    return [];
  }
}

export const eachOnce = <Item>(items: readonly Item[]): Item[] => [
  ...new Map(items.map((item) => [JSON.stringify(item), item])).values(),
];

/** The settings that have one value in all of several sets. */
export function sharedSettings([first = {}, ...others]: readonly Origins["settings"][]): Origins["settings"] {
  const entries = Object.entries(first).filter(([param, value]) =>
    others.every((other) => String(other[param]) === String(value)),
  );
  return Object.fromEntries(entries);
}

export const originsOf = (traces: readonly TraceOrigins[]): Origins => ({
  settings: sharedSettings(traces.map(({ settings }) => Object.fromEntries(settings))),
  seeds: eachOnce(traces.flatMap(({ seeds }) => [...seeds])),
  citations: eachOnce(traces.flatMap(({ recipes }) => [...recipes.values()].flatMap(citationsIfAny))),
  rows: traces.flatMap(({ rows }) => [...rows.values()]).slice(0, MAX_KEPT_ROWS),
});
