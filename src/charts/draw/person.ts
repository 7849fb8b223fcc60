// Draws a person from one viewpoint.
import { extent } from "../../base/lists";
import { bodyOf, USUAL_HEIGHT_CM, type Body } from "../../propagation/body/anatomy";
import { backToFront, isHidden, outlineOf, outlinesOf, seenFrom, type Viewpoint } from "../../propagation/body/outline";
import { directionsOf, poseOf } from "../../propagation/body/pose";
import { minus, mixed, type Vector } from "../../propagation/body/vector";
import { MOTIONS } from "../../propagation/motion/postures";
import type { Option } from "../../vendor/echarts";
import type { Scene } from "../chart";
import type { Part } from "../../propagation/body/part";
import { lineShape, type Pixel } from "./shapes";

export const STANDING: Scene = {
  heightCm: USUAL_HEIGHT_CM,
  timesS: [0],
  poses: [directionsOf(MOTIONS.standing.poseAt(0))],
  shown: 0,
};

/** The body at an instant, with its hips at the origin. So a side view leans about the hips. */
export function bodyIn(scene: Scene, instant = scene.shown): Body {
  const body = bodyOf(scene, poseOf(scene.poses[instant]));
  return body.map((part) => ({ ...part, start: minus(part.start, body[0].start) }));
}

/** The room that a view needs, in metres. */
export interface Bounds {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
}

/** A scene's bounds are found from about this many of its poses. */
const POSES_MEASURED = 24;

/** The bounds of a view during the whole scene, so that the picture keeps its scale while it plays. */
export function boundsOf(scene: Scene, viewAt: (instant: number) => Viewpoint): Bounds {
  const every = Math.ceil(scene.poses.length / POSES_MEASURED);
  const points = scene.poses.flatMap((_, i) => (i % every ? [] : outlinesOf(bodyIn(scene, i), viewAt(i)).flat()));
  const [[left, right], [bottom, top]] = [0, 1].map((axis) => extent(points.map((point) => point[axis])));
  return { left, right, bottom, top };
}

/** A straight stretch of a route is cut into this many pieces, each of which is seen or hidden. */
const PIECES = 8;

/** A body on the page. `leftX` and `floorY` are the pixels of its bounds' corner, and `scale` is in pixels a metre. */
export class Person {
  constructor(
    readonly body: Body,
    readonly view: Viewpoint,
    readonly bounds: Bounds,
    private readonly leftX: number,
    private readonly floorY: number,
    readonly scale: number,
  ) {}

  get edges(): [left: number, right: number] {
    return [this.leftX, this.leftX + this.scale * (this.bounds.right - this.bounds.left)];
  }

  private pixel([x, y]: readonly number[]): Pixel {
    const { bounds, scale } = this;
    const tenths = (pixels: number): number => Math.round(10 * pixels) / 10;
    return [tenths(this.leftX + scale * (x - bounds.left)), tenths(this.floorY - scale * (y - bounds.bottom))];
  }

  at(point: Vector): Pixel {
    return this.pixel(seenFrom(this.view, point));
  }

  hides(point: Vector): boolean {
    return isHidden(this.body, this.view, point);
  }

  /** Each part's outline, followed by any shapes that `paint` puts on that part. */
  skin(style: Option, paint: (part: Part) => Option[] = () => []): Option[] {
    return backToFront(this.body, this.view).flatMap((part) => [
      { type: "polygon", shape: { points: outlineOf(part, this.view).map((point) => this.pixel(point)) }, style },
      ...paint(part),
    ]);
  }

  /** A route is pale where it runs behind the body. */
  route(corners: readonly Vector[], stroke: string, lineWidth: number, lineDash?: number[]): Option[] {
    const points = corners.flatMap((corner, i) => {
      const next = corners.at(i + 1) ?? corner;
      const [[x1, y1], [x2, y2]] = [this.at(corner), this.at(next)];
      const pieces = Math.hypot(x2 - x1, y2 - y1) > 0.05 * this.scale ? PIECES : 1;
      return Array.from({ length: pieces }, (_, piece) => mixed(corner, next, piece / pieces));
    });
    const stretches: { hidden: boolean; pixels: Pixel[] }[] = [];
    for (let i = 1; i < points.length; i++) {
      const hidden = this.hides(points[i - 1]) && this.hides(points[i]);
      if (stretches.at(-1)?.hidden !== hidden) stretches.push({ hidden, pixels: [this.at(points[i - 1])] });
      stretches[stretches.length - 1].pixels.push(this.at(points[i]));
    }
    return stretches.map(({ hidden, pixels }) =>
      lineShape(pixels, stroke, lineWidth, { lineDash, opacity: hidden ? 0.3 : 1 }),
    );
  }

  /** A dot behind the body is a wider ring, so that a dot in front of it leaves it visible. */
  dot(point: Vector, radius: number, colour: string): Option {
    const [[cx, cy], hidden] = [this.at(point), this.hides(point)];
    const style = { fill: hidden ? "none" : colour, stroke: colour, lineWidth: 1.5 };
    return { type: "circle", shape: { cx, cy, r: hidden ? 1.6 * radius : radius }, style };
  }
}
