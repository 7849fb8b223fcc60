import { lengthRoundBody } from "./route";
import { POSTURES, SITES, type Posture, type Site } from "./sites";
import { GAIT_CYCLE_S, positionOf } from "./skeleton";
import { mapValues } from "../../base/objects";

/** A walk is measured at this many instants of its cycle, and interpolated between them. */
const GAIT_STEPS = 32;

/** The distances that have been worked out, by posture, by each of the two sites, and by step. */
const known = mapValues(POSTURES, () => mapValues(SITES, () => mapValues(SITES, (): number[] => [])));

function relativeDistance(one: Site, other: Site, posture: Posture, step: number): number {
  const [from, to] = one < other ? [one, other] : [other, one];
  return (known[posture][from][to][step] ??= lengthRoundBody(
    positionOf(from, posture, step / GAIT_STEPS),
    positionOf(to, posture, step / GAIT_STEPS),
  ));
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
