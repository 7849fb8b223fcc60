// The channel between any two devices is the user's chain, replayed with their two sites.
import type { Experiment } from "../../link/chain/recipe";
import type { Step } from "../../link/channel/types";
import { withSettings } from "../description";
import { MOST_SENDERS } from "../mac/values";
import type { Device } from "./devices";

export const MOST_DEVICES = MOST_SENDERS + 1;

export const hasBody = (recipe: readonly Step[]): boolean =>
  recipe.some(({ stage, params }) => stage === "topology" && params.mode !== "distance");

/** A pair's number is the same in both directions. */
export const pairNumber = (one: Device, other: Device): number =>
  MOST_DEVICES * Math.min(one.number, other.number) + Math.max(one.number, other.number);

/** A pair's name is the same in both directions. On a body, it also stays when other sensors come or go. */
export const pairName = (one: Device, other: Device): string =>
  [one, other]
    .map(({ site, copy, number }) => (site ? `${site} ${copy}` : String(number)))
    .sort()
    .join();

/** One recipe serves both directions: that of the device with the higher number, which is never the hub. */
export const recipeBetween = (one: Device, other: Device): readonly Step[] =>
  (one.number > other.number ? one : other).recipe;

/** On a body the pair of sites selects the draws, so that a sensor keeps its draws when others come or go. */
export function experimentBetween(seed: number, recipe: readonly Step[], tx: Device, rx: Device): Experiment {
  const origin = { seed, point: 0, instant: 0 };
  if (!hasBody(recipe)) return { ...origin, linkIndex: pairNumber(tx, rx), recipe };
  const sites = { mode: "sites", tx: tx.site, rx: rx.site, draws: "per-link" };
  return { ...origin, linkIndex: 0, recipe: withSettings(recipe, "topology", sites) };
}

/** Sensors at one site differ in trial. None gets trial 0, where all links would play a measured trace in step. */
export function trialBetween(body: number, one: Device, other: Device): number {
  const [first, second] = String(one.site) < String(other.site) ? [one, other] : [other, one];
  return 1 + body + (one.site === other.site ? 0 : 2 ** 32 * (MOST_DEVICES * first.copy + second.copy));
}
