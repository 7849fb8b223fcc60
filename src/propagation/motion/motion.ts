import type { Pose } from "../body/skeleton";

/** How a body holds or moves its limbs. The rest of the simulator knows a posture only through this interface. */
export interface Motion {
  readonly label: string;
  /** The time after which the motion repeats. A body that holds still has no period. */
  readonly periodS?: number;
  poseAt(timeS: number): Pose;
}

/** The time of the nth of `count` evenly spaced instants in one period. */
export const instantS = (motion: Motion | undefined, nth: number, count: number): number =>
  (nth * (motion?.periodS ?? 0)) / count;

/**
 * A quantity that follows the motion, as a function of time. It is computed at `count` instants of the period, each when
 * it is first needed, and interpolated linearly between them.
 */
export function tabulate(motion: Motion, count: number, valueAt: (timeS: number) => number): (timeS: number) => number {
  const { periodS = Infinity } = motion;
  const known = new Float64Array(count + 1).fill(NaN);
  const at = (nth: number): number =>
    Number.isNaN(known[nth]) ? (known[nth] = valueAt(instantS(motion, nth, count))) : known[nth];
  return (timeS) => {
    const place = ((timeS / periodS) % 1) * count;
    const before = Math.floor(place);
    return at(before) + (place - before) * (at(before + 1) - at(before));
  };
}
