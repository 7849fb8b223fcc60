import { memoize } from "../../base/memo";
import { between, closestApproach } from "./route";
import type { Site } from "./sites";
import { positionOf, SOLIDS, type Point, type Solid } from "./skeleton";
import { MOTIONS, type Posture } from "../motion/postures";

// The straight line between two sites. A wave follows it through tissue, but in air must go round the body.

/** The trunk or head blocks a line that comes within half a radius of its axis (assumed). This is that, squared. */
const CORE = 0.5 ** 2;

const contains = ({ halfWidth, halfDepth, bottom, top }: Solid, [x, y, z]: Point): boolean =>
  z >= bottom && z <= top && (x / halfWidth) ** 2 + (y / halfDepth) ** 2 <= 1 + 1e-9;

/** Whether the trunk or head blocks the line between two sites, and whether the whole line is inside one of them. */
export const lineBetween = memoize((one: Site, other: Site, posture: Posture) => {
  const [a, b] = [one, other].map((site) => positionOf(site, MOTIONS[posture].poseAt(0)));
  return {
    blocked: SOLIDS.some((solid) => closestApproach(solid, a, b) < CORE),
    inTissue: SOLIDS.some((solid) => contains(solid, a) && contains(solid, b)),
  };
});

export function straightDistanceMm(one: Site, other: Site, heightCm: number, posture: Posture, timeS: number): number {
  const pose = MOTIONS[posture].poseAt(timeS);
  return 10 * heightCm * between(positionOf(one, pose), positionOf(other, pose));
}
