import type { Pose } from "../body/pose";

export type Activity = "still" | "walking" | "running";
/** A number for each activity. */
export type Activities = Readonly<Record<Activity, number>>;

/** How a body holds or moves its limbs. The rest of the simulator knows a posture only through this interface. */
export interface Motion {
  /** The time after which the motion repeats. A body that holds still has no period. */
  readonly periodS?: number;
  poseAt(timeS: number): Pose;
  /** How much the body's movement is like each activity. The shares add up to 1. */
  activityAt(timeS: number): Activities;
  /** The integral of `activityAt` from time 0: the seconds spent in each activity. */
  spentBy(timeS: number): Activities;
}

/** The activity of a motion that always does the same. */
export function always(activity: Activity): Pick<Motion, "activityAt" | "spentBy"> {
  const only = (amount: number): Activities => ({
    still: activity === "still" ? amount : 0,
    walking: activity === "walking" ? amount : 0,
    running: activity === "running" ? amount : 0,
  });
  const shares = only(1);
  return { activityAt: () => shares, spentBy: only };
}

/** A walk's gait cycle, which is two steps (assumed; Winter's normal walk takes 1.14 s). */
export const STRIDE_S = 1.1;

/** How many instants of a period are as close together as `inStride` instants of a walk's stride. */
export const instantsIn = (periodS: number | undefined, inStride: number): number =>
  periodS ? Math.max(inStride, Math.ceil((inStride * periodS) / STRIDE_S - 1e-9)) : 1;

/** The time of the nth of `count` evenly spaced instants in one period. */
export const instantS = (periodS: number | undefined, nth: number, count: number): number =>
  (nth * (periodS ?? 0)) / count;

/** A table keeps this many instants, so that a long motion needs no more memory than a short one. */
const KEPT_INSTANTS = 4096;

/**
 * A quantity that follows a motion, as a function of time. It is computed at `count` instants of the period, each when
 * it is first needed, and interpolated linearly between them.
 */
export function tabulate(
  periodS: number | undefined,
  count: number,
  valueAt: (timeS: number) => number,
): (timeS: number) => number {
  const size = Math.min(count + 1, KEPT_INSTANTS);
  const [instants, values] = [new Int32Array(size).fill(-1), new Float64Array(size)];
  function at(nth: number): number {
    const slot = nth % size;
    if (instants[slot] !== nth) {
      values[slot] = valueAt(instantS(periodS, nth, count));
      instants[slot] = nth;
    }
    return values[slot];
  }
  return (timeS) => {
    const periods = timeS / (periodS ?? Infinity);
    const place = (periods - Math.floor(periods)) * count;
    const before = Math.floor(place);
    const value = at(before);
    return value + (place - before) * (at(before + 1) - value);
  };
}
