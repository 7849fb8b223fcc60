// A forecast for each packet is not enough for the fast method. It stops after about a thousand trials, so it must also
// know the chance of every rare event that may carry the errors.
import { Replay } from "../link/chain/replay";
import { changingOf } from "../link/channel/disturbance";
import type { Channel, Interferer } from "../link/channel/types";
import { payloadS, type Radio } from "../phy/radio";
import { hitChance } from "../random/bursts";
import { caseCount, exposedS } from "./noise-cases";
import { whyNoErrorModel } from "./obstacles";

import { fadingFollowsShadowing } from "../link/registry";
import { pathsAreDrawn } from "../link/channel/multipath";

/** The fast method draws at least this many channels. A tail that none of them shows is rare enough to leave out. */
export const LEAST_CHANNELS = 1000;
/** Each packet is worked out for every combination of its interferers' cases. */
const MOST_COMBINATIONS = 256;
/** An event is left to chance only if a run can expect to meet it so often. */
const MEETINGS = 10;
/** The receiver's filter blurs each edge of a burst by a symbol or two, which matters little in a burst of so many. */
const SHARP_SYMBOLS = 100;

/** Roughly the chance that the bursts of all sources coincide somewhere in a packet that each of them hits. */
function coincidence(sources: readonly Interferer[], radio: Radio): number {
  const bursts = sources.flatMap(({ burstS }) => burstS ?? []).sort((a, b) => a - b);
  return bursts.slice(1).reduce((probability, burstS) => (probability * burstS) / (burstS + payloadS(radio)), 1);
}

/** Whether a run meets long bursts often enough to take them as they come. Other bursts are weighted by their chances. */
export function meetsBurstsOften({ interference, packet }: Channel, maxTrials: number): boolean {
  if (!packet) return false;
  const sources = changingOf(interference);
  const hitProbability = ({ faded, burstS, dutyCycle }: Interferer): number =>
    !faded && burstS && burstS * packet.symbolRateHz >= SHARP_SYMBOLS
      ? hitChance(exposedS(packet), burstS, dutyCycle)
      : 0;
  const probability = sources.reduce(
    (product, source) => product * hitProbability(source),
    coincidence(sources, packet),
  );
  return probability * Math.min(LEAST_CHANNELS, maxTrials) >= MEETINGS;
}

/** Whether the fast method takes some of the link's own gain as it was drawn, beside interference that could hide that. */
function missesWeakChannels(sample: Channel, packetsPerChannel: number): boolean {
  const { pathGain, fading, noise, interference, recipe } = sample;
  const shadowed = Boolean(pathGain?.sigmaDb);
  // The noise then follows each packet's gain, and the interference does not.
  if (noise?.varianceMw && noise.reference === "packet")
    return Boolean(interference?.powerMw) && (shadowed || fading !== undefined || pathsAreDrawn(sample));
  // Every trial has the errors that bursts and fades of an interferer bring, so a rare bad channel would not stand out.
  if (!changingOf(interference).some(({ form }) => form === "white")) return false;
  if (shadowed && fadingFollowsShadowing(recipe)) return true;
  // An outage is worked out at the shadowing, and at any correlated fading, that its trial drew.
  return packetsPerChannel > 1 && (shadowed || new Replay(sample).hasClock);
}

/** Why a run that asks for the fast method counts its errors, if it does. */
export function whyCounted(sample: Channel, packetsPerChannel: number): string | undefined {
  const obstacle = whyNoErrorModel(sample);
  if (obstacle || !sample.packet) return obstacle;
  const sources = changingOf(sample.interference);
  if (sources.some(({ faded, fade }) => faded && (!fade || fade.model === "trace")))
    return "no formula covers this interferer's fading";
  if (sources.reduce((product, source) => product * caseCount(source), 1) > MOST_COMBINATIONS)
    return "too many interferers fade or come in bursts";
  if (coincidence(sources, sample.packet) < MEETINGS / LEAST_CHANNELS)
    return "the fast method would miss the rare moments at which short bursts of several interferers coincide";
  return missesWeakChannels(sample, packetsPerChannel)
    ? "the fast method would miss rare weak channels beside this interference"
    : undefined;
}
