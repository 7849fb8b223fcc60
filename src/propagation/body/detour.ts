// The two ways round one part of the body that blocks a straight line. The work is done in the part's own coordinates,
// where it is a plain capsule. Both ways lie in the plane in which the line is nearest to leaving the part. In that
// plane a way is a tight string: straight to the skin, along the skin, and straight on to its end.
import { bisect } from "../../base/solve";
import { fromAxis, fromOwn, normalFromOwn, onAxis, toOwn, type Part } from "./part";
import { between, cross, dot, LEFT, lengthOf, minus, plus, unit, UP, type Vector } from "./vector";

/** A stretch of a way that creeps over curved skin. */
export interface Bend {
  /** The skin's radius of curvature along the way. */
  readonly radiusM: number;
  readonly lengthM: number;
}

export interface Way {
  /** The points at which the way lies on the skin. */
  readonly points: readonly Vector[];
  readonly bends: readonly Bend[];
  /** The whole length, from antenna to antenna. */
  readonly lengthM: number;
}

export interface Detour {
  readonly part: Part;
  /** The way round the near side of the part, and the way round its far side. */
  readonly ways: readonly [Way, Way];
  /** Where the straight line enters and leaves the part, as shares of its length. */
  span(): readonly [number, number];
}

/** A pose may press an antenna into another part. That part then shrinks to this share of the antenna's distance. */
const GIVES_WAY = 0.98;
const STEPS_ON_SKIN = 8;

/**
 * The cut of a capsule by a plane, on one side of the line. In the plane, u runs along the line from its start, and v
 * away from it. A capsule is a sphere swept along an axis, so the cut is a circle swept along a line.
 */
class Cut {
  private readonly across: Vector;
  /** The u, v and distance from the plane of the axis at z = 0. */
  private readonly base: Vector;

  constructor(
    private readonly part: Part,
    private readonly radius: number,
    private readonly start: Vector,
    private readonly ahead: Vector,
    private readonly aside: Vector,
  ) {
    this.across = cross(ahead, aside);
    this.base = [-dot(start, ahead), -dot(start, aside), -dot(start, this.across)];
  }

  /** The z of the sphere whose circle reaches furthest in a direction of the plane. */
  private furthest(du: number, dv: number): number {
    const [gain, tilt] = [this.ahead[2] * du + this.aside[2] * dv, this.across[2]];
    if (Math.abs(tilt) < 1e-9) return gain > 0 ? this.part.length : 0;
    const off = (this.radius * Math.sign(tilt) * gain) / Math.sqrt(gain * gain + tilt * tilt);
    return onAxis(this.part, (off - this.base[2]) / tilt);
  }

  private circleRadius(z: number): number {
    const off = this.base[2] + z * this.across[2];
    return Math.sqrt(Math.max(0, this.radius * this.radius - off * off));
  }

  /** The u, v and z of the point at which the outline has this heading, counted from the line's direction. */
  private outlineAt(headingRad: number, knownZ?: number): Vector {
    const [du, dv] = [-Math.sin(headingRad), Math.cos(headingRad)];
    const z = knownZ ?? this.furthest(du, dv);
    const radius = this.circleRadius(z);
    return [this.base[0] + z * this.ahead[2] + radius * du, this.base[1] + z * this.aside[2] + radius * dv, z];
  }

  /** The heading of the tangent from the line's start (u = 0), or to its end. Each step aims at the outline's top. */
  private tangent(fromU: number): number {
    let heading = 0;
    for (let step = 0, change = 1; step < 40 && change > 1e-7; step++) {
      const [u, v] = this.outlineAt(heading);
      const next = fromU === 0 ? Math.atan2(v, u) : Math.atan2(-v, fromU - u);
      [change, heading] = [Math.abs(next - heading), next];
    }
    return heading;
  }

  /** The headings and z at which the outline passes between the cylinder and a cap. The curvature jumps there. */
  private rims(): [number, number][] {
    const [most, phase] = [Math.hypot(this.ahead[2], this.aside[2]), Math.atan2(this.ahead[2], this.aside[2])];
    const found: [number, number][] = [];
    for (const z of [0, this.part.length]) {
      const cosine = ((this.base[2] + z * this.across[2]) * this.across[2]) / this.circleRadius(z) / most;
      if (!(Math.abs(cosine) < 1)) continue;
      for (const heading of [Math.acos(cosine) - phase, -Math.acos(cosine) - phase])
        found.push([heading - 2 * Math.PI * Math.round(heading / (2 * Math.PI)), z]);
    }
    return found;
  }

  /** The points on the skin, with their normals, of the way to the point of the line at `endU`. */
  skinTo(endU: number): { point: Vector; normal: Vector }[] {
    const [first, last] = [this.tangent(0), this.tangent(endU)];
    const headings: [number, number?][] = this.rims().filter(([heading]) => heading < first && heading > last);
    for (let step = 0; step <= STEPS_ON_SKIN; step++) headings.push([first + ((last - first) * step) / STEPS_ON_SKIN]);
    return headings
      .map(([heading, knownZ]) => {
        const [u, v, z] = this.outlineAt(heading, knownZ);
        const own = plus(plus(this.start, this.ahead, u), this.aside, v);
        // The heading falls along the way. On a straight stretch it stays, and the distance travelled decides.
        const order = 1e-6 * (u * Math.cos(heading) + v * Math.sin(heading)) - heading;
        return { order, point: fromOwn(this.part, own), normal: normalFromOwn(this.part, plus(own, UP, -z)) };
      })
      .sort((a, b) => a.order - b.order);
  }
}

/** The skin's curvature along a step is the rate at which its normal turns into the step's direction. */
function wayOver(skin: ReturnType<Cut["skinTo"]>, from: Vector, to: Vector): Way {
  const points = skin.map(({ point }) => point);
  const bends: Bend[] = [];
  let total = between(from, points[0]) + between(points[points.length - 1], to);
  for (let i = 1; i < skin.length; i++) {
    const step = minus(points[i], points[i - 1]);
    const chordM = lengthOf(step);
    const turn = dot(minus(skin[i].normal, skin[i - 1].normal), step) / chordM;
    // An arc is longer than its chord by 1 + turn²/24.
    const lengthM = turn > 1e-9 ? chordM * (1 + (turn * turn) / 24) : chordM;
    if (turn > 1e-9) bends.push({ radiusM: chordM / turn, lengthM });
    total += lengthM;
  }
  return { points, bends, lengthM: total };
}

const within = (share: number): number => (share > 0 ? Math.min(1, share) : 0);

/** Where a line comes nearest to a part's axis, as a share of its length, and how near. All is in the part's own terms. */
export function closestApproach(part: Part, a: Vector, b: Vector): { share: number; gap: number } {
  const line = minus(b, a);
  // First to an endless axis, and then to the axis between its ends.
  const endless = within(-(a[0] * line[0] + a[1] * line[1]) / (line[0] * line[0] + line[1] * line[1]));
  const share = within((onAxis(part, a[2] + endless * line[2]) * line[2] - dot(a, line)) / dot(line, line));
  return { share, gap: fromAxis(part, plus(a, line, share)) };
}

/** The detour round a part. It is undefined if the part is not in the way. */
export function detourRound(part: Part, from: Vector, to: Vector): Detour | undefined {
  const [a, b] = [toOwn(part, from), toOwn(part, to)];
  const { share: nearest, gap } = closestApproach(part, a, b);
  if (gap >= 1) return undefined;
  const radius = Math.min(1, GIVES_WAY * fromAxis(part, a), GIVES_WAY * fromAxis(part, b));
  if (gap >= radius - 1e-9) return undefined;

  const line = minus(b, a);
  const [ahead, closest] = [unit(line), plus(a, line, nearest)];
  const out = unit(plus(closest, UP, -onAxis(part, closest[2])), unit(cross(ahead, UP), LEFT));
  const way = (aside: Vector): Way => wayOver(new Cut(part, radius, a, ahead, aside).skinTo(lengthOf(line)), from, to);
  const isInside = (share: number): boolean => fromAxis(part, plus(a, line, share)) < radius;
  return {
    part,
    ways: [way(out), way(minus([0, 0, 0], out))],
    span: () => [bisect(isInside, 0, nearest, 20), bisect((share) => !isInside(share), nearest, 1, 20)],
  };
}
