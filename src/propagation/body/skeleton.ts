import type { Posture, Site } from "./sites";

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

/** What a path must go round. The limbs and the neck are thin enough to pass. */
export const SOLIDS: readonly Solid[] = [TORSO, HEAD];

/** Two steps. */
export const GAIT_CYCLE_S = 1.1;

/** The angle of each limb from hanging straight down, in degrees to the front, and how far out its end lies. */
interface Pose {
  upperArm: number;
  forearm: number;
  thigh: number;
  shank: number;
  wristX: number;
  ankleX: number;
}

const STANDING: Pose = { upperArm: 0, forearm: 0, thigh: 0, shank: 0, wristX: 0.135, ankleX: 0.05 };

function poseOf(posture: Posture, swing: number): Pose {
  switch (posture) {
    case "standing":
      return STANDING;
    case "sitting":
      return { ...STANDING, upperArm: 10, forearm: 70, thigh: 90, wristX: 0.07 };
    case "lying":
      return { ...STANDING, forearm: 30, wristX: 0.04, ankleX: 0.07 };
    case "walking":
      return {
        ...STANDING,
        upperArm: -18 * swing,
        forearm: 12 - 26 * swing,
        thigh: 22 * swing,
        shank: 24 * swing - 10,
      };
  }
}

function reach([, y, z]: Point, length: number, degrees: number, x: number): Point {
  const angle = (degrees * Math.PI) / 180;
  return [x, y + length * Math.sin(angle), z - length * Math.cos(angle)];
}

/** Where a site lies. `phase` is the share of the gait cycle that has passed. */
export function positionOf(site: Site, posture: Posture, phase = 0): Point {
  const side = site.startsWith("right") ? -1 : 1;
  const pose = poseOf(posture, side * Math.sin(2 * Math.PI * phase));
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
    "upper-arm": reach(shoulderJoint, 0.09, pose.upperArm, 0.13),
    wrist: reach(reach(shoulderJoint, 0.175, pose.upperArm, 0), 0.145, pose.forearm, pose.wristX),
    thigh: reach(reach(hipJoint, 0.14, pose.thigh, 0), 0.04, pose.thigh + 90, 0.052),
    ankle: reach(reach(hipJoint, 0.245, pose.thigh, 0), 0.24, pose.shank, pose.ankleX),
  };
  const [x, y, z] = points[site.replace(/^(left|right)-/, "")];
  return [side * x, y, z];
}
