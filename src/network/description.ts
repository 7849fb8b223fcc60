import { WbanError, quote } from "../base/errors";
import { isCount } from "../base/objects";
import type { Experiment } from "../link/chain/recipe";
import type { Step } from "../link/channel/types";
import { MAC_FIELDS, type MacParams } from "./mac/fields";
import { parseParams, parseSettings } from "../params/parse";
import { withField } from "../base/long-text";
import { MOST_SENDERS } from "./mac/values";
import { TRAFFIC_FIELDS, type TrafficParams } from "../link/stages/traffic/applications";

/** Everything that is needed to run a network anywhere: the recipe of each link to the hub, and the MAC's settings. */
export interface Network {
  readonly seed: number;
  readonly recipes: readonly (readonly Step[])[];
  readonly mac: MacParams;
}

/** A network as one long recipe, so that its imported files travel as those of a single link do. */
export interface PackedNetwork {
  readonly experiment: Experiment;
  readonly lengths: readonly number[];
  readonly mac: MacParams;
}

export const packNetwork = ({ seed, recipes, mac }: Network): PackedNetwork => ({
  experiment: { seed, point: 0, instant: 0, linkIndex: 0, recipe: recipes.flat() },
  lengths: recipes.map(({ length }) => length),
  mac,
});

/** A packed network may come from another machine, so it is checked like a user's input. */
export function unpackNetwork({ experiment: { seed, recipe }, lengths, mac }: PackedNetwork): Network {
  const given: unknown = lengths;
  if (!Array.isArray(given) || !given.every(isCount) || given.length > MOST_SENDERS)
    throw new WbanError(`lengths: ${quote(lengths)} does not part a network's links. Leave a batch as it was made.`);
  let at = 0;
  const recipes = lengths.map((length) => recipe.slice(at, (at += length)));
  return { seed, recipes, mac: parseSettings("mac", MAC_FIELDS, mac) };
}

/** The recipe with other settings for a stage. */
export const withSettings = (recipe: readonly Step[], stage: string, settings: Step["params"]): Step[] =>
  recipe.map((step) => (step.stage === stage ? withField(step, "params", { ...step.params, ...settings }) : step));

/** The settings of each traffic node in a recipe. */
export const trafficNodesOf = (recipe: readonly Step[]): TrafficParams[] =>
  recipe.filter(({ stage }) => stage === "traffic").map(({ params }) => parseParams(TRAFFIC_FIELDS, params));
