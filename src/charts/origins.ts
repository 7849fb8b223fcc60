import { extent } from "../base/lists";
import type { Step } from "../link/channel/types";
import type { Row } from "../experiment/rows/row";
import { sweptAs } from "../params/names";
import { resolvedIfAny, type Coordinates } from "../results/coordinates";
import type { Identity, SettingValues } from "../results/names";
import type { Place } from "../results/table";
import { citationsOf, type Citation } from "../results/citations";
import type { PlotInput } from "./input";

/** What a picture was made from. It is plain data. Release 2 stored only the first four. */
export interface Origins {
  /** The settings that all of it shares, as "stage.field". */
  readonly settings: SettingValues;
  readonly seeds: readonly number[];
  readonly citations: readonly Citation[];
  /** Its rows and its gaps, as a file has them. */
  readonly rows: readonly Row[];
  /** One for each of those. */
  readonly places?: readonly Place[];
  /** The rows that came beyond the table's limit. */
  readonly beyond?: number;
  /** Each trace's own settings, without the swept ones. */
  readonly branches?: readonly Identity[];
  /** The first and the last trial of the single draws that it shows. */
  readonly trials?: readonly number[];
}

/** A report repeats a picture that has gathered up to this many runs. */
export const MAX_RUNS = 100;
const MAX_RECIPES = 12;

/** Follows the messages of one trace. */
export class TraceOrigins {
  readonly settings = new Map<string, unknown>();
  readonly seeds = new Set<number>();
  readonly runs = new Set<number>();
  trials: number[] = [];
  /** One for each point of a sweep, up to a bound, since a swept model has other sources. */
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

  /** What "auto" has come to, where that is the same at every point. */
  get resolved(): SettingValues {
    return sharedSettings([...this.recipes.values()].map(resolvedIfAny));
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
  // The seed is told by itself.
  const branches = traces.map(({ names, origins: { settings, resolved } }) => ({
    names,
    settings: Object.fromEntries([...settings].filter(([param]) => param !== "topology.seed")),
    resolved,
  }));
  const trials = all.flatMap((origins) => origins.trials);
  return {
    settings: sharedSettings(branches.map(({ settings }) => settings)),
    seeds: eachOnce(all.flatMap(({ seeds }) => [...seeds])),
    citations: eachOnce(
      all.flatMap(({ recipes }) =>
        [...recipes].sort(([a], [b]) => a - b).flatMap(([, recipe]) => citationsIfAny(recipe)),
      ),
    ),
    branches,
    trials: trials.length ? extent(trials) : [],
  };
}
