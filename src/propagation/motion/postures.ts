import { WbanError } from "../../base/errors";
import { memoize } from "../../base/memo";
import { poseOf } from "../body/pose";
import { FRONT, mirrored, UP, type Vector } from "../body/vector";
import { gaitOf } from "./gait";
import { RUN, WALK } from "./gaits";
import { always, STRIDE_S, type Motion } from "./motion";
import { playing, type Recording } from "./recording";

export const POSTURES = {
  standing: "Standing",
  sitting: "Sitting",
  lying: "Lying",
  walking: "Walking",
  running: "Running",
  imported: "Imported motion",
} as const;

export type Posture = keyof typeof POSTURES;

/** A bone that is swung forwards from hanging down, and then outwards from the body. */
function bone([forwardsDeg, outwardsDeg]: readonly [number, number]): Vector {
  const [forwards, outwards] = [(forwardsDeg * Math.PI) / 180, (outwardsDeg * Math.PI) / 180];
  return [Math.sin(outwards), Math.cos(outwards) * Math.sin(forwards), -Math.cos(outwards) * Math.cos(forwards)];
}

/** A pose with the angles of the upper arms, forearms, thighs and shanks. Both sides are alike. */
function still(sky: Vector, ...angles: (readonly [number, number])[]): Motion {
  const left = angles.map(bone);
  const pose = poseOf([sky, UP, ...left, ...left.map(mirrored)]);
  return { poseAt: () => pose, ...always("still") };
}

/** The angles of the still poses are assumed. The gaits come from recordings. */
export const MOTIONS: Readonly<Record<Exclude<Posture, "imported">, Motion>> = {
  standing: still(UP, [0, 3], [8, 0], [0, 0], [0, -1]),
  sitting: still(UP, [10, 3], [65, -20], [90, 3], [0, 0]),
  lying: still(FRONT, [-5, 5], [0, 5], [0, 3], [0, 3]),
  walking: gaitOf("walking", STRIDE_S, WALK.harmonics),
  running: gaitOf("running", RUN.periodS, RUN.harmonics),
};

const played = memoize(playing, 4);

/** The motion of a posture. An imported posture needs the channel's recording. */
export function motionOf(posture: Posture, recording: Recording | undefined): Motion {
  if (posture !== "imported") return MOTIONS[posture];
  if (recording) return played(recording);
  throw new WbanError(
    'posture: "imported" needs a motion. Put an import node that reads a BVH file before the topology node, or choose another posture.',
  );
}

/** The period of a link's motion. It is undefined if the body holds still, or if the link is only a distance. */
export const motionPeriodS = (link?: { readonly posture?: Posture; readonly periodS?: number }): number | undefined =>
  link?.posture === "imported" ? link.periodS : link?.posture && MOTIONS[link.posture].periodS;
