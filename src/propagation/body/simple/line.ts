import { memoize } from "../../../base/memo";
import type { Site } from "../sites";
import type { Vector as Point } from "../vector";
import { closestApproach } from "./route";
import { isSimple, positionOf, SIMPLE_POSES, SOLIDS, type Solid } from "./skeleton";

// The straight line between two sites. A wave follows it through tissue, but in air must go round the body.

/** The trunk or head blocks a line that comes within half a radius of its axis (assumed). This is that, squared. */
const CORE = 0.5 ** 2;

const contains = ({ halfWidth, halfDepth, bottom, top }: Solid, [x, y, z]: Point): boolean =>
  z >= bottom && z <= top && (x / halfWidth) ** 2 + (y / halfDepth) ** 2 <= 1 + 1e-9;

/**
 * Whether the trunk or head blocks the line between two sites, and whether the whole line is inside one of them. A
 * posture that the simple body lacks counts as standing.
 */
export const lineBetween = memoize((one: Site, other: Site, posture: string) => {
  const [a, b] = [one, other].map((site) =>
    positionOf(site, SIMPLE_POSES[isSimple(posture) ? posture : "standing"](0)),
  );
  return {
    blocked: SOLIDS.some((solid) => closestApproach(solid, a, b) < CORE),
    inTissue: SOLIDS.some((solid) => contains(solid, a) && contains(solid, b)),
  };
});
