import { dot, minus, plus, unit, type Vector } from "./vector";

/**
 * A part of the body is a capsule: a cylinder with a rounded cap at each end. It may be stretched along each of its
 * three axes, which gives the trunk its elliptical section and its flat caps. In the part's own coordinates, the radius
 * is 1 and the capsule's axis runs from z = 0 to z = `length`.
 */
export interface Part {
  readonly start: Vector;
  /** The directions of the part's own x, y and z, and the size in metres of one unit along each. */
  readonly axes: readonly [Vector, Vector, Vector];
  readonly radii: Vector;
  readonly length: number;
}

export function toOwn({ start, axes, radii }: Part, point: Vector): Vector {
  const offset = minus(point, start);
  return [dot(offset, axes[0]) / radii[0], dot(offset, axes[1]) / radii[1], dot(offset, axes[2]) / radii[2]];
}

function along({ axes: [a, b, c] }: Part, x: number, y: number, z: number): Vector {
  return [x * a[0] + y * b[0] + z * c[0], x * a[1] + y * b[1] + z * c[1], x * a[2] + y * b[2] + z * c[2]];
}

export const fromOwn = (part: Part, own: Vector): Vector =>
  plus(part.start, along(part, own[0] * part.radii[0], own[1] * part.radii[1], own[2] * part.radii[2]));

/** The direction in which the skin faces, from that direction in the part's own coordinates. */
export const normalFromOwn = (part: Part, own: Vector): Vector =>
  unit(along(part, own[0] / part.radii[0], own[1] / part.radii[1], own[2] / part.radii[2]));

/** The z of the point of the axis that is nearest to a point with this z. */
export const onAxis = ({ length }: Part, z: number): number => Math.max(0, Math.min(length, z));

/** The distance of a point from the axis, in the part's own coordinates. It is 1 on the skin. */
export function fromAxis(part: Part, own: Vector): number {
  const beyond = own[2] - onAxis(part, own[2]);
  return Math.sqrt(own[0] * own[0] + own[1] * own[1] + beyond * beyond);
}

/**
 * A place on the skin, and the direction in which it faces. `z` runs from −1 at one tip to `length` + 1 at the other.
 * The angle is 0 at the part's front, and π/2 at its left.
 */
export function skinAt(part: Part, z: number, angleRad: number): { point: Vector; normal: Vector } {
  const beyond = z - onAxis(part, z);
  const radius = Math.sqrt(Math.max(0, 1 - beyond * beyond));
  const [x, y] = [radius * Math.sin(angleRad), radius * Math.cos(angleRad)];
  return { point: fromOwn(part, [x, y, z]), normal: normalFromOwn(part, [x, y, beyond]) };
}
