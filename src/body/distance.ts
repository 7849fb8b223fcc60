import { lengthRoundBody } from "./route";
import type { Posture, Site } from "./sites";
import { GAIT_CYCLE_S, positionOf } from "./skeleton";

/** A walk is measured at this many instants of its cycle, and interpolated between them. */
const GAIT_STEPS = 32;

const known = new Map<string, number>();

function relativeDistance(one: Site, other: Site, posture: Posture, step: number): number {
  const [from, to] = one < other ? [one, other] : [other, one];
  const key = `${from} ${to} ${posture} ${step}`;
  let length = known.get(key);
  if (length === undefined) {
    length = lengthRoundBody(positionOf(from, posture, step / GAIT_STEPS), positionOf(to, posture, step / GAIT_STEPS));
    known.set(key, length);
  }
  return length;
}

/** The distance round the body between two sites. */
export function siteDistanceMm(one: Site, other: Site, heightCm: number, posture: Posture, timeS = 0): number {
  if (posture !== "walking") return 10 * heightCm * relativeDistance(one, other, posture, 0);
  const position = ((timeS / GAIT_CYCLE_S) % 1) * GAIT_STEPS;
  const step = Math.floor(position);
  const before = relativeDistance(one, other, posture, step);
  const after = relativeDistance(one, other, posture, (step + 1) % GAIT_STEPS);
  return 10 * heightCm * (before + (after - before) * (position - step));
}
