/** A point or a direction on a body: x is to the person's left, y to the front, and z from the feet to the head. */
export type Vector = readonly [x: number, y: number, z: number];

export const [LEFT, FRONT, UP, DOWN]: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [0, 0, -1],
];

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** a + times·b */
export const plus = (a: Vector, b: Vector, times = 1): Vector => [
  a[0] + times * b[0],
  a[1] + times * b[1],
  a[2] + times * b[2],
];

export const minus = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scaled = (a: Vector, times: number): Vector => [times * a[0], times * a[1], times * a[2]];
export const lengthOf = (a: Vector): number => Math.sqrt(dot(a, a));

export const between = (a: Vector, b: Vector): number =>
  Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);

/** The point that lies this share of the way from a to b. */
export const mixed = (a: Vector, b: Vector, share: number): Vector => plus(a, minus(b, a), share);

/** The direction of a vector, or `otherwise` if the vector is too short to have one. */
export function unit(a: Vector, otherwise: Vector = UP): Vector {
  const length = lengthOf(a);
  return length > 1e-9 ? scaled(a, 1 / length) : otherwise;
}

/** The same place on the other side of the body. */
export const mirrored = ([x, y, z]: Vector): Vector => [-x, y, z];
