// An error model for each packet is not enough for the fast method. It stops after about a thousand trials, so it must
// also know the probability of every rare event that may cause most of the errors.
import { Replay } from "../link/chain/replay";
import { changingOf } from "../link/channel/disturbance";
import type { Channel, Interferer } from "../link/channel/types";
import { payloadS, type Radio } from "../phy/radio";
import { hitProbability } from "../random/bursts";
import { caseCount, exposedS } from "./noise-cases";
import { whyNoErrorModel } from "./obstacles";

import { fadingFollowsShadowing } from "../link/registry";
import { pathsAreDrawn } from "../link/channel/multipath";

/** The fast method draws at least this many channels. An event that none of them shows is rare enough to ignore. */
export const LEAST_CHANNELS = 1000;
/** Each packet is worked out for every combination of its interferers' cases. */
const MOST_COMBINATIONS = 256;
/** An event is left to the random draws only if a run can expect to meet it this many times. */
const MEETINGS = 10;
/** The receiver's filter blurs a burst's edges by a symbol or two, which matters little in this many symbols. */
const SHARP_SYMBOLS = 100;

/** Roughly the probability that the bursts of all sources coincide in a packet that each of them hits. */
function coincidence(sources: readonly Interferer[], radio: Radio): number {
  const bursts = sources.flatMap(({ burstS }) => burstS ?? []).sort((a, b) => a - b);
  return bursts.slice(1).reduce((probability, burstS) => (probability * burstS) / (burstS + payloadS(radio)), 1);
}

/** Whether a run meets long bursts often enough to use them as drawn. Other bursts are weighted by probability. */
export function meetsBurstsOften({ interference, packet }: Channel, maxTrials: number): boolean {
  if (!packet) return false;
  const sources = changingOf(interference);
  const sharpHitProbability = ({ faded, burstS, dutyCycle }: Interferer): number =>
    !faded && burstS && burstS * packet.symbolRateHz >= SHARP_SYMBOLS
      ? hitProbability(exposedS(packet), burstS, dutyCycle)
      : 0;
  const probability = sources.reduce(
    (product, source) => product * sharpHitProbability(source),
    coincidence(sources, packet),
  );
  return probability * Math.min(LEAST_CHANNELS, maxTrials) >= MEETINGS;
}

/** Whether part of the link's gain stays as drawn, beside interference that could hide a rare weak channel. */
function missesWeakChannels(sample: Channel, packetsPerChannel: number): boolean {
  const { pathGain, fading, noise, interference, recipe } = sample;
  const shadowed = Boolean(pathGain?.sigmaDb);
  // Here the noise follows each packet's gain, and the interference does not.
  if (noise?.varianceMw && noise.reference === "packet")
    return Boolean(interference?.powerMw) && (shadowed || fading !== undefined || pathsAreDrawn(sample));
  // An interferer's bursts and fades cause errors in every trial, so a rare bad channel would not stand out.
  if (!changingOf(interference).some(({ form }) => form === "white")) return false;
  if (shadowed && fadingFollowsShadowing(recipe)) return true;
  // An outage is worked out at the shadowing, and at any correlated fading, that its trial drew.
  return packetsPerChannel > 1 && (shadowed || new Replay(sample).hasClock);
}

/** The reason why a run that asks for the fast method must count its errors instead, if there is one. */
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
