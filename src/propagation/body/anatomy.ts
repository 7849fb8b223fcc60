// Builds a body from its size and its pose. Lengths are in metres, in the trunk's frame.
import type { Part } from "./part";
import type { Pose, Side } from "./pose";
import { SHARES, usualGirthCm } from "./proportions";
import { cross, dot, DOWN, FRONT, LEFT, plus, scaled, unit, UP, type Vector } from "./vector";

export interface Build {
  readonly heightCm: number;
  /** The trunk's perimeter. Without it, the trunk is in proportion to the height. */
  readonly girthCm?: number;
}

export const USUAL_HEIGHT_CM = 171;

/** The names of the parts, in their order in a body. */
export const PART_NAMES = [
  ...["trunk", "neck", "head"],
  ...["left upper arm", "left forearm", "left thigh", "left shank"],
  ...["right upper arm", "right forearm", "right thigh", "right shank"],
];

export type Body = readonly Part[];

type Axes = Part["axes"];

/** Turns three axes by the smallest rotation that takes the third to a new direction. So a limb never twists. */
function swung([x, y, z]: Axes, to: Vector): Axes {
  const halfway = unit(plus(z, to), y);
  const turned = (axis: Vector): Vector => plus(axis, halfway, -2 * dot(axis, halfway));
  const left = turned(x);
  return [left, scaled(cross(to, left), dot(cross(z, x), y)), to];
}

const capsule = (start: Vector, axes: Axes, radiusM: number, lengthM: number): Part => ({
  start,
  axes,
  radii: [radiusM, radiusM, radiusM],
  length: lengthM / radiusM,
});

const endOf = ({ start, axes, radii, length }: Part): Vector => plus(start, axes[2], length * radii[2]);

const UPRIGHT: Axes = [LEFT, FRONT, UP];
const HANGING: Axes = [LEFT, FRONT, DOWN];

export function bodyOf({ heightCm, girthCm }: Build, pose: Pose): Body {
  const metres = (name: keyof typeof SHARES): number => (SHARES[name] * heightCm) / 100;
  const stoutness = girthCm === undefined ? 1 : girthCm / usualGirthCm(heightCm);
  const [halfWidth, cap] = [metres("trunkWidth") / 2, metres("trunkCap")];
  const trunk: Part = {
    start: [0, 0, metres("trunkBottom") + cap],
    axes: UPRIGHT,
    radii: [stoutness * halfWidth, (stoutness * metres("trunkDepth")) / 2, cap],
    length: (metres("trunkTop") - metres("trunkBottom")) / cap - 2,
  };
  const [headAxes, headRadius] = [swung(UPRIGHT, pose.head), metres("headRadius")];
  const neckLength = metres("chinHeight") + headRadius - metres("shoulderHeight");
  const neck = capsule([0, 0, metres("shoulderHeight")], headAxes, metres("neckRadius"), neckLength);
  const head = capsule(endOf(neck), headAxes, headRadius, heightCm / 100 - metres("chinHeight") - 2 * headRadius);

  function limbsOf(side: Side): Part[] {
    const limbs = pose[side];
    const [outwards, armRadius, thighRadius] = [
      side === "left" ? 1 : -1,
      metres("upperArmRadius"),
      metres("thighRadius"),
    ];
    // The arms hang against the trunk, so a stouter trunk moves them outwards. It moves the hips by as much.
    const shoulder: Vector = [outwards * (trunk.radii[0] + armRadius), 0, metres("shoulderHeight")];
    const hipX = Math.max(thighRadius, metres("hipWidth") / 2 - thighRadius + trunk.radii[0] - halfWidth);
    // The arm's cap ends at the shoulder, and does not rise above it.
    const upperArm = capsule(
      plus(shoulder, limbs.upperArm, armRadius),
      swung(HANGING, limbs.upperArm),
      armRadius,
      metres("upperArmLength") - armRadius,
    );
    const hip: Vector = [outwards * hipX, 0, metres("hipHeight")];
    const thigh = capsule(hip, swung(HANGING, limbs.thigh), thighRadius, metres("thighLength"));
    const after = (upper: Part, bone: "forearm" | "shank"): Part =>
      capsule(endOf(upper), swung(upper.axes, limbs[bone]), metres(`${bone}Radius`), metres(`${bone}Length`));
    return [upperArm, after(upperArm, "forearm"), thigh, after(thigh, "shank")];
  }
  return [trunk, neck, head, ...limbsOf("left"), ...limbsOf("right")];
}
