// The body as a picture shows it.
import type { Body } from "./anatomy";
import { closestApproach } from "./detour";
import { fromOwn, toOwn, type Part } from "./part";
import { dot, FRONT, LEFT, plus, scaled, unit, UP, type Vector } from "./vector";

export type Point2d = readonly [x: number, y: number];

/** The directions on the body that point to the picture's right, to its top, and at the viewer. */
export interface Viewpoint {
  readonly right: Vector;
  readonly up: Vector;
  readonly near: Vector;
}

export const FROM_FRONT: Viewpoint = { right: LEFT, up: UP, near: FRONT };
export const FROM_BACK: Viewpoint = { right: scaled(LEFT, -1), up: UP, near: scaled(FRONT, -1) };

/** The view of the left side (1) or the right side (−1). It leans with the trunk, so that the sky is at the top. */
export function fromSide(side: 1 | -1, sky: Vector = UP): Viewpoint {
  const up = unit([0, sky[1], sky[2]]);
  return { right: [0, -side * up[2], side * up[1]], up, near: scaled(LEFT, side) };
}

export const seenFrom = ({ right, up }: Viewpoint, point: Vector): Point2d => [dot(point, right), dot(point, up)];

const CORNERS = 28;

/** A part's outline is made of its furthest points in each direction of the picture. */
export function outlineOf(part: Part, view: Viewpoint): Point2d[] {
  const ownOf = (direction: Vector): Vector =>
    part.axes.map((axis, i) => dot(axis, direction) * part.radii[i]) as unknown as Vector;
  const [right, up] = [ownOf(view.right), ownOf(view.up)];
  // Starting across the axis puts corners at the ends of the part's straight sides.
  const firstRad = Math.atan2(up[2], right[2]) - Math.PI / 2;
  return [part.length, 0].flatMap((z, end) =>
    Array.from({ length: CORNERS / 2 + 1 }, (_, i) => {
      const angleRad = firstRad + Math.PI * (end + (2 * i) / CORNERS);
      const own = unit(plus(scaled(right, Math.cos(angleRad)), up, Math.sin(angleRad)));
      return seenFrom(view, fromOwn(part, plus(own, UP, z)));
    }),
  );
}

/** The parts in the order in which to paint them: the furthest first. */
export function backToFront(body: Body, view: Viewpoint): Part[] {
  const [trunk, neck] = body;
  // The trunk's bulk hides the top of a thigh that is hardly nearer than its axis, and the neck lies under all.
  const biasOf = (part: Part): number => (part === trunk ? part.radii[1] / 2 : part === neck ? -Infinity : 0);
  const depthOf = (part: Part): number => dot(fromOwn(part, [0, 0, part.length / 2]), view.near) + biasOf(part);
  return body.toSorted((a, b) => depthOf(a) - depthOf(b));
}

export const outlinesOf = (body: Body, view: Viewpoint): Point2d[][] =>
  backToFront(body, view).map((part) => outlineOf(part, view));

/** Whether the body hides a point from the viewer. A point inside a part, such as a strap's antenna, counts as seen. */
export const isHidden = (body: Body, view: Viewpoint, point: Vector): boolean =>
  body.some((part) => {
    const own = toOwn(part, point);
    const { gap, share } = closestApproach(part, own, toOwn(part, plus(point, view.near, 10)));
    return gap < 0.97 && share > 1e-3;
  });
