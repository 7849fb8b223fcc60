import { extent } from "../base/lists";
import type { Step } from "../link/channel/types";
import type { Row } from "../experiment/rows/row";
import { sweptAs } from "../params/names";
import { resolvedIfAny, type Coordinates } from "../results/coordinates";
import type { Identity, SettingValues } from "../results/names";
import type { Place } from "../results/table";
import { citationsOf, type Citation } from "../results/citations";
import type { PlotInput } from "./input";

/** The plain data that a picture was made from. Release 2 stored only the first four properties. */
export interface Origins {
  /** The settings that all traces share, keyed by "stage.field". */
  readonly settings: SettingValues;
  readonly seeds: readonly number[];
  readonly citations: readonly Citation[];
  /** The rows and gaps, as they are written to a file. */
  readonly rows: readonly Row[];
  /** The position in the run of each entry of `rows`. */
  readonly places?: readonly Place[];
  /** The number of rows that arrived beyond the table's limit. */
  readonly beyond?: number;
  /** Each trace's own settings, without the swept ones. */
  readonly branches?: readonly Identity[];
  /** The first and the last trial number of the single channels that the picture shows. */
  readonly trials?: readonly number[];
}

/** A report can repeat a picture that was drawn from at most this many runs. */
export const MAX_RUNS = 100;
const MAX_RECIPES = 12;

/** Collects the settings, seeds and recipes of one trace's messages. */
export class TraceOrigins {
  readonly settings = new Map<string, unknown>();
  readonly seeds = new Set<number>();
  readonly runs = new Set<number>();
  trials: number[] = [];
  /** Recipes of up to MAX_RECIPES sweep points, because each swept model cites its own sources. */
  readonly recipes = new Map<number, readonly Step[]>();

  add({ envelope: { sweep }, recipe, channel, row }: PlotInput, at: Coordinates): void {
    // The trials of one point have the same settings.
    if (!sweep?.repeat || this.settings.size === 0)
      for (const [param, value] of [...at.settings, ...Object.entries(at.others)])
        if (!sweep || !(sweptAs(param) in at.swept)) this.settings.set(param, value);
    const seed = channel?.seed ?? row?.seed;
    if (typeof seed === "number" && this.seeds.size < MAX_RECIPES) this.seeds.add(seed);
    if (this.runs.add(at.run).size > MAX_RUNS + 1) this.runs.delete(this.runs.values().next().value as number);
    if (channel && !sweep) this.trials = extent([...this.trials, channel.trial]);
    if (!sweep?.repeat) {
      const slot = Math.floor((at.index * MAX_RECIPES) / Math.max(MAX_RECIPES, sweep?.points ?? 1));
      this.recipes.set(
        slot,
        recipe.map(({ version, stage, params }) => ({ version, stage, params: { ...params } })),
      );
    }
  }

  /** The values that "auto" settings resolved to, where they are the same at every point. */
  get resolved(): SettingValues {
    return sharedSettings([...this.recipes.values()].map(resolvedIfAny));
  }
}

/** A recipe's citations, or none if another node has corrupted the recipe. */
function citationsIfAny(recipe: readonly Step[]): Citation[] {
  try {
    return citationsOf(recipe);
  } catch {
    return [];
  }
}

export const unique = <Item>(items: readonly Item[]): Item[] => [
  ...new Map(items.map((item) => [JSON.stringify(item), item])).values(),
];

/** The settings that have the same value in every set. */
export function sharedSettings([first = {}, ...others]: readonly SettingValues[]): SettingValues {
  const entries = Object.entries(first).filter(([param, value]) =>
    others.every((other) => String(other[param]) === String(value)),
  );
  return Object.fromEntries(entries);
}

export function originsOf(
  traces: readonly (Pick<Identity, "names"> & { origins: TraceOrigins })[],
): Omit<Origins, "rows"> {
  const all = traces.map(({ origins }) => origins);
  // The seed is listed separately, in `seeds`.
  const branches = traces.map(({ names, origins: { settings, resolved } }) => ({
    names,
    settings: Object.fromEntries([...settings].filter(([param]) => param !== "topology.seed")),
    resolved,
  }));
  const trials = all.flatMap((origins) => origins.trials);
  return {
    settings: sharedSettings(branches.map(({ settings }) => settings)),
    seeds: unique(all.flatMap(({ seeds }) => [...seeds])),
    citations: unique(
      all.flatMap(({ recipes }) =>
        [...recipes].sort(([a], [b]) => a - b).flatMap(([, recipe]) => citationsIfAny(recipe)),
      ),
    ),
    branches,
    trials: trials.length ? extent(trials) : [],
  };
}
