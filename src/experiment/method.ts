// A forecast for each packet is not enough for the fast method. It stops after about a thousand trials, so it must also
// know the chance of every rare event that may carry the errors.
import { Replay } from "../chain/replay";
import { changingOf } from "../channel/disturbance";
import type { Channel, Interferer } from "../channel/types";
import { payloadS, type Radio } from "../radio/radio";
import { caseCount } from "../stages/noise-cases";
import { pathsAreDrawn, whyNoForecast } from "../stages/obstacles";
import { riceFollowsGain } from "./fast-trials";

/** Each packet is worked out for every combination of its interferers' cases. */
const MOST_COMBINATIONS = 256;
/** A thousand trials show an event that has this chance. */
const LEAST_CHANCE = 0.01;

/** Roughly the chance that the bursts of all sources coincide somewhere in a packet that each of them hits. */
function chanceToCoincide(sources: readonly Interferer[], radio: Radio): number {
  const bursts = sources.flatMap(({ burstS }) => burstS ?? []).sort((a, b) => a - b);
  return bursts.slice(1).reduce((chance, burstS) => (chance * burstS) / (burstS + payloadS(radio)), 1);
}

/** Whether the fast method takes some of the link's own gain as it was drawn, beside interference that could hide that. */
function leavesGainToChance(sample: Channel, packetsPerChannel: number): boolean {
  const { pathGain, fading, noise, interference, recipe } = sample;
  const shadowed = Boolean(pathGain?.sigmaDb);
  // The noise then follows each packet's gain, and the interference does not.
  if (noise?.varianceMw && noise.reference === "packet")
    return Boolean(interference?.powerMw) && (shadowed || fading !== undefined || pathsAreDrawn(sample));
  // Every trial has the errors that bursts and fades of an interferer bring, so a rare bad channel would not stand out.
  if (!changingOf(interference).some(({ form }) => form === "white")) return false;
  if (shadowed && riceFollowsGain(recipe)) return true;
  // An outage is worked out at the shadowing, and at any correlated fading, that its trial drew.
  return packetsPerChannel > 1 && (shadowed || new Replay(sample).hasClock);
}

/** Why a run that asks for the fast method counts its errors, if it does. */
export function whyCounted(sample: Channel, packetsPerChannel: number): string | undefined {
  const obstacle = whyNoForecast(sample);
  if (obstacle || !sample.packet) return obstacle;
  const sources = changingOf(sample.interference);
  if (sources.some(({ faded, fade }) => faded && (!fade || fade.model === "trace")))
    return "no formula covers this interferer's fading";
  if (sources.reduce((product, source) => product * caseCount(source), 1) > MOST_COMBINATIONS)
    return "too many interferers fade or come in bursts";
  if (chanceToCoincide(sources, sample.packet) < LEAST_CHANCE)
    return "the fast method would miss the rare moments at which short bursts of several interferers coincide";
  return leavesGainToChance(sample, packetsPerChannel)
    ? "the fast method would miss rare weak channels beside this interference"
    : undefined;
}
