import type { Site } from "./sites";
import { positionOf } from "./skeleton";
import { MOTIONS } from "../motion/postures";

export type Point2d = readonly [x: number, z: number];

/** The person's left half seen from the front, from the crown down, in fractions of the height. */
// prettier-ignore
const HALF: readonly Point2d[] = [
  [0.022, 1.0], [0.046, 0.975], [0.047, 0.925], [0.036, 0.888], [0.025, 0.872], [0.027, 0.848], [0.07, 0.835],
  [0.125, 0.826], [0.146, 0.78], [0.156, 0.64], [0.153, 0.49], [0.163, 0.44], [0.146, 0.392], [0.122, 0.43],
  [0.121, 0.49], [0.112, 0.63], [0.101, 0.745], [0.092, 0.745], [0.077, 0.62], [0.098, 0.52], [0.094, 0.4],
  [0.079, 0.285], [0.085, 0.2], [0.066, 0.05], [0.094, 0.004], [0.06, 0], [0.028, 0.002], [0.033, 0.06], [0.021, 0.2],
  [0.025, 0.285], [0.01, 0.44], [0.004, 0.47],
];

/** Smooths a closed outline by Chaikin's corner cutting. */
const rounded = (points: readonly Point2d[]): Point2d[] =>
  points.flatMap(([x, z], i): Point2d[] => {
    const [nextX, nextZ] = points[(i + 1) % points.length];
    return [0.25, 0.75].map((share) => [x + (nextX - x) * share, z + (nextZ - z) * share]);
  });

/** A standing figure, for pictures only. */
export const OUTLINE: readonly Point2d[] = rounded(
  rounded([...HALF, ...HALF.map(([x, z]): Point2d => [-x, z]).reverse()]),
);

/** Where a site lies on that figure. */
export function drawnAt(site: Site): Point2d {
  const [x, , z] = positionOf(site, MOTIONS.standing.poseAt(0));
  return [x, z];
}
