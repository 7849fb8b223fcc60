// Every angle and length here is this project's own approximation (assumed).
import { mapValues } from "../../base/objects";
import type { Limbs } from "../body/skeleton";
import type { Motion } from "./motion";

const HANGING: Limbs = { upperArm: 0, forearm: 0, thigh: 0, shank: 0, wristX: 0.135, ankleX: 0.05 };

function still(label: string, limbs: Partial<Limbs>): Motion {
  const side = { ...HANGING, ...limbs };
  return { label, poseAt: () => ({ left: side, right: side }) };
}

/** One gait cycle, which is two steps. */
const STRIDE_S = 1.1;

/** `swing` goes from 1, with the leg in front and the arm behind, to −1. */
const swung = (swing: number): Limbs => ({
  ...HANGING,
  upperArm: -18 * swing,
  forearm: 12 - 26 * swing,
  thigh: 22 * swing,
  shank: 24 * swing - 10,
});

const walking: Motion = {
  label: "Walking",
  periodS: STRIDE_S,
  poseAt(timeS) {
    const swing = Math.sin(2 * Math.PI * (timeS / STRIDE_S));
    return { left: swung(swing), right: swung(-swing) };
  },
};

export const MOTIONS = {
  standing: still("Standing", {}),
  sitting: still("Sitting", { upperArm: 10, forearm: 70, thigh: 90, wristX: 0.07 }),
  lying: still("Lying", { forearm: 30, wristX: 0.04, ankleX: 0.07 }),
  walking,
};

export type Posture = keyof typeof MOTIONS;
export const POSTURES = mapValues(MOTIONS, ({ label }) => label);

/** The period of a link's motion. It is undefined if the body holds still, or if the link is only a distance. */
export const motionPeriodS = (link?: { readonly posture?: Posture }): number | undefined =>
  link?.posture && MOTIONS[link.posture].periodS;
