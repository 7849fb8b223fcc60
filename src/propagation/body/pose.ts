import { DOWN, mirrored, mixed, unit, UP, type Vector } from "./vector";

export const SIDES = ["left", "right"] as const;
export type Side = (typeof SIDES)[number];

/** The bones of one side. Each points away from the trunk. */
export const BONES = ["upperArm", "forearm", "thigh", "shank"] as const;
export type Bone = (typeof BONES)[number];
export type Limbs = Readonly<Record<Bone, Vector>>;

/**
 * A pose is a set of directions, as the trunk sees them. It has no lengths, so it fits a body of any size. `sky` points
 * away from the floor. Only pictures use it.
 */
export interface Pose extends Readonly<Record<Side, Limbs>> {
  readonly sky: Vector;
  readonly head: Vector;
}

/** A pose's directions as a list, in the order in which motions and charts store them. */
export const directionsOf = (pose: Pose): Vector[] => [
  pose.sky,
  pose.head,
  ...SIDES.flatMap((side) => BONES.map((bone) => pose[side][bone])),
];

export const DIRECTIONS_IN_POSE = 2 + SIDES.length * BONES.length;

/** The inverse of `directionsOf`. The directions may have any length. */
export function poseOf(directions: readonly Vector[]): Pose {
  const limbs = (first: number): Limbs => ({
    upperArm: unit(directions[first], DOWN),
    forearm: unit(directions[first + 1], DOWN),
    thigh: unit(directions[first + 2], DOWN),
    shank: unit(directions[first + 3], DOWN),
  });
  return { sky: unit(directions[0], UP), head: unit(directions[1], UP), left: limbs(2), right: limbs(6) };
}

/** The directions of a pose with left and right exchanged. */
export const mirroredDirections = (directions: readonly Vector[]): Vector[] =>
  [...directions.slice(0, 2), ...directions.slice(6), ...directions.slice(2, 6)].map(mirrored);

/** The pose that lies this share of the way from one list of directions to another. */
export const poseBetween = (one: readonly Vector[], other: readonly Vector[], share: number): Pose =>
  poseOf(one.map((direction, i) => mixed(direction, other[i], share)));
