import type { Site } from "./sites";

// Every figure here is this project's own approximation (assumed). Lengths are fractions of the body's height, with
// x to the person's left, y to the front and z from the feet to the head.

export type Point = readonly [x: number, y: number, z: number];

/** An upright cylinder with an elliptical section. */
export interface Solid {
  readonly halfWidth: number;
  readonly halfDepth: number;
  readonly bottom: number;
  readonly top: number;
}

/** The trunk, with the tops of the thighs. */
const TORSO: Solid = { halfWidth: 0.088, halfDepth: 0.058, bottom: 0.42, top: 0.82 };
const HEAD: Solid = { halfWidth: 0.045, halfDepth: 0.056, bottom: 0.88, top: 1 };

/** The parts that a path must go round. The limbs and the neck are thin enough to ignore. */
export const SOLIDS: readonly Solid[] = [TORSO, HEAD];

/** One arm and leg. Angles are degrees forwards from hanging down. `wristX` and `ankleX` are from the midline. */
export type Limbs = Readonly<Record<"upperArm" | "forearm" | "thigh" | "shank" | "wristX" | "ankleX", number>>;
export type Pose = Readonly<Record<"left" | "right", Limbs>>;

function limbEnd([, y, z]: Point, length: number, degrees: number, x: number): Point {
  const angle = (degrees * Math.PI) / 180;
  return [x, y + length * Math.sin(angle), z - length * Math.cos(angle)];
}

export function positionOf(site: Site, { left, right }: Pose): Point {
  const [side, pose] = site.startsWith("right") ? [-1, right] : [1, left];
  const shoulderJoint: Point = [0, 0, 0.8];
  const hipJoint: Point = [0, 0, 0.53];
  const points: Record<string, Point> = {
    head: [0, HEAD.halfDepth, 0.965],
    ear: [HEAD.halfWidth, 0, 0.93],
    chest: [0, TORSO.halfDepth, 0.73],
    back: [0, -TORSO.halfDepth, 0.73],
    waist: [0, TORSO.halfDepth, 0.6],
    hip: [TORSO.halfWidth, 0, 0.53],
    shoulder: [0.1, 0, TORSO.top],
    "upper-arm": limbEnd(shoulderJoint, 0.09, pose.upperArm, 0.13),
    wrist: limbEnd(limbEnd(shoulderJoint, 0.175, pose.upperArm, 0), 0.145, pose.forearm, pose.wristX),
    thigh: limbEnd(limbEnd(hipJoint, 0.14, pose.thigh, 0), 0.04, pose.thigh + 90, 0.052),
    ankle: limbEnd(limbEnd(hipJoint, 0.245, pose.thigh, 0), 0.24, pose.shank, pose.ankleX),
  };
  const [x, y, z] = points[site.replace(/^(left|right)-/, "")];
  return [side * x, y, z];
}
