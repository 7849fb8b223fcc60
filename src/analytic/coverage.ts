// How well a link's receiver is reached from any other place on the body.
import { meanOf } from "../base/lists";
import { fromDb, toDb } from "../base/units";
import type { BodyLink } from "../link/channel/body-link";
import { traceLevels } from "../measurement/trace";
import { bodyOf, type Body } from "../propagation/body/anatomy";
import { antennaOn, type Antenna } from "../propagation/body/antenna";
import { Passage } from "../propagation/body/passage";
import { riceFactorDb } from "../propagation/models/body-fading";
import { wavesOver, wholeGainDb, type Waves } from "../propagation/models/body-waves";
import { fadingLevels, STEADY, type Levels } from "../propagation/models/levels";
import { instantS } from "../propagation/motion/motion";
import { motionOf } from "../propagation/motion/postures";
import { normalTail } from "../vendor/special";

/** A place, as the antenna that it gives on a body in any pose. */
export type Place = (body: Body) => Antenna;

/** Gives the waves between a place and the link's receiver, at evenly spaced instants of the motion. */
export function wavesToReceiver(
  { link, motion: recording, pathGain }: BodyLink,
  instants: number,
): (place: Place) => Waves[] {
  const motion = motionOf(link.posture, recording);
  // A recording's second half only plays its first half backwards.
  const lengthS = (motion.periodS ?? 0) / (link.posture === "imported" ? 2 : 1);
  const moments = Array.from({ length: lengthS ? instants : 1 }, (_, i) => {
    const timeS = instantS(lengthS, i + 0.5, instants);
    const body = bodyOf(link, motion.poseAt(timeS));
    return { body, receiver: antennaOn(body, link.rx), activities: motion.activityAt(timeS) };
  });
  return (place) =>
    moments.map(({ body, receiver, activities }) =>
      wavesOver(new Passage(body, place(body), receiver), activities, pathGain),
    );
}

/** The gain's mean power over the motion. */
export const meanGainDb = (waves: readonly Waves[]): number =>
  toDb(meanOf(waves.map((one) => fromDb(wholeGainDb(one)))));

/** Rice factors are rounded to this step, and margins to a tenth of it, so that places can share their sums. */
const STEP_DB = 1;
/** Above this Rice factor, the fading is too slight to change an outage. */
const STEADY_DB = 30;

/**
 * Gives the probability that the margin is below 0 dB, over the motion, the shadowing and the link's fading.
 * `spareDb` is the margin that a gain of 0 dB would leave.
 */
export function outageOf(
  { pathGain: { sigmaDb }, fading, trace }: BodyLink,
  spareDb: number,
): (waves: readonly Waves[]) => number {
  function levelsAt(kFactorDb: number): Levels {
    if (!fading) return STEADY;
    if (fading.model === "trace") return trace ? traceLevels(trace) : STEADY;
    return fading.model === "body"
      ? fadingLevels("body", kFactorDb, 0)
      : fadingLevels(fading.model, ...fading.parameters);
  }
  const laws = new Map<number, { levels: Levels; outages: Map<number, number> }>();

  function outageAt(waves: Waves): number {
    const kFactorDb =
      fading?.model === "body" ? Math.min(STEADY_DB, STEP_DB * Math.round(riceFactorDb(waves) / STEP_DB)) : 0;
    const marginDb = (STEP_DB / 10) * Math.round((spareDb + wholeGainDb(waves)) / (STEP_DB / 10));
    const law = laws.get(kFactorDb) ?? { levels: levelsAt(kFactorDb), outages: new Map<number, number>() };
    laws.set(kFactorDb, law);
    const { levelsDb, masses } = law.levels;
    const below = (levelDb: number): number => (sigmaDb > 0 ? normalTail(levelDb / sigmaDb) : Number(levelDb < 0));
    const outage =
      law.outages.get(marginDb) ??
      masses.reduce((sum, mass, i) => (mass > 1e-8 ? sum + mass * below(marginDb + levelsDb[i]) : sum), 0);
    law.outages.set(marginDb, outage);
    return Math.min(1, outage);
  }
  return (waves) => meanOf(waves.map(outageAt));
}
