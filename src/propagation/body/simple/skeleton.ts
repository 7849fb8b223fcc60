// The simple body gives the distance for the models that know only a distance. Seeded results rest on it, so it must
// not change. Every figure is this project's own approximation (assumed). Lengths are fractions of the body's height.
import { STRIDE_S } from "../../motion/motion";
import type { Site } from "../sites";
import type { Vector as Point } from "../vector";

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
type Limbs = Readonly<Record<"upperArm" | "forearm" | "thigh" | "shank" | "wristX" | "ankleX", number>>;
type Pose = Readonly<Record<"left" | "right", Limbs>>;

const HANGING: Limbs = { upperArm: 0, forearm: 0, thigh: 0, shank: 0, wristX: 0.135, ankleX: 0.05 };

function still(limbs: Partial<Limbs>): () => Pose {
  const side = { ...HANGING, ...limbs };
  return () => ({ left: side, right: side });
}

/** `swing` goes from 1, with the leg in front and the arm behind, to −1. */
const swung = (swing: number): Limbs => ({
  ...HANGING,
  upperArm: -18 * swing,
  forearm: 12 - 26 * swing,
  thigh: 22 * swing,
  shank: 24 * swing - 10,
});

/** The postures that the simple body has, each as the pose at a time. */
export const SIMPLE_POSES = {
  standing: still({}),
  sitting: still({ upperArm: 10, forearm: 70, thigh: 90, wristX: 0.07 }),
  lying: still({ forearm: 30, wristX: 0.04, ankleX: 0.07 }),
  walking(timeS: number): Pose {
    const swing = Math.sin(2 * Math.PI * (timeS / STRIDE_S));
    return { left: swung(swing), right: swung(-swing) };
  },
};

export type SimplePosture = keyof typeof SIMPLE_POSES;

export const isSimple = (posture: string): posture is SimplePosture => Object.hasOwn(SIMPLE_POSES, posture);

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
    pocket: limbEnd(limbEnd(hipJoint, 0.075, pose.thigh, 0), 0.05, pose.thigh + 90, 0.075),
    "back-pocket": [0.045, -0.055, 0.505],
  };
  const [x, y, z] = points[site.replace(/^(left|right)-/, "")];
  return [side * x, y, z];
}
