import { mapValues } from "../../base/objects";
import { tabulate } from "../motion/motion";
import { MOTIONS, type Posture } from "../motion/postures";
import { lengthRoundBody } from "./route";
import { SITES, type Site } from "./sites";
import { positionOf } from "./skeleton";

/** The distance is computed at this many instants of a motion's period. */
const INSTANTS = 32;

/** A cache, by posture and by both sites, of the distance in body heights as a function of time. */
const cache = mapValues(MOTIONS, () => mapValues(SITES, (): Partial<Record<Site, (timeS: number) => number>> => ({})));

function distanceInTime(from: Site, to: Site, posture: Posture): (timeS: number) => number {
  const motion = MOTIONS[posture];
  return tabulate(motion, INSTANTS, (timeS) => {
    const pose = motion.poseAt(timeS % (motion.periodS ?? 1));
    return lengthRoundBody(positionOf(from, pose), positionOf(to, pose));
  });
}

/** The distance round the body between two sites. */
export function siteDistanceMm(one: Site, other: Site, heightCm: number, posture: Posture, timeS = 0): number {
  const [from, to] = one < other ? [one, other] : [other, one];
  return 10 * heightCm * (cache[posture][from][to] ??= distanceInTime(from, to, posture))(timeS);
}
