// Turns a BVH file into poses. Only the directions of the bones are kept, so the file's unit and axes do not matter.
import { reportShare, spend } from "../../base/effort";
import { WbanError } from "../../base/errors";
import { short } from "../../base/units";
import { poseOf, SIDES, type Pose } from "../../propagation/body/pose";
import { cross, dot, lengthOf, minus, mixed, plus, scaled, unit, UP, type Vector } from "../../propagation/body/vector";
import { recordingOf, type Recording } from "../../propagation/motion/recording";
import type { Warn } from "../text";
import { parseBvh, type Bvh, type Joint } from "./file";
import { skeletonOf, type Skeleton } from "./joints";
import { extent } from "../../base/lists";

/** A faster recording is thinned to about this rate. */
const ENOUGH_HZ = 50;
/** A very long recording is thinned further. It gets a doubt if its rate then falls below this. */
const LEAST_HZ = 20;
/** The text of this many poses stays below `LONG_TEXT` in parcel.ts, so it need not be decoded at each use. */
const MOST_FRAMES = 170_000;
/** The number of frames from which the file's up and front are found. */
const SURVEYED = 200;
/** A frame rate outside this range is probably a frame time in the wrong unit. */
const PLAUSIBLE_HZ = [1, 2000];

/** Where a joint is, and where its own three axes point. */
interface Placed {
  readonly position: Vector;
  readonly axes: readonly Vector[];
}

const ORIGIN: Placed = { position: [0, 0, 0], axes: [[1, 0, 0], [0, 1, 0], UP] };

/**
 * Each rotation is about an axis that the earlier ones have turned. Most exporters let a joint's position channels
 * replace its offset. Others add them to it, and then they are far shorter than the bone.
 */
function place({ offset, channels }: Joint, parent: Placed, values: Float64Array): Placed {
  const position: [number, number, number] = [0, 0, 0];
  const axes = [...parent.axes];
  for (const { turns, axis, column } of channels) {
    if (!turns && axis >= 0) position[axis] = values[column];
    if (!turns || values[column] === 0) continue;
    const [angle, first, second] = [(values[column] * Math.PI) / 180, (axis + 1) % 3, (axis + 2) % 3];
    const [a, b, cos, sin] = [axes[first], axes[second], Math.cos(angle), Math.sin(angle)];
    axes[first] = plus(scaled(a, cos), b, sin);
    axes[second] = plus(scaled(b, cos), a, -sin);
  }
  const shift = lengthOf(position) > lengthOf(offset) / 2 ? position : plus(offset, position);
  return { position: parent.axes.reduce((sum, axis, i) => plus(sum, axis, shift[i]), parent.position), axes };
}

/** One frame in the file's own axes: the trunk's left and up, then the head and the bones. */
interface Seen {
  readonly left: Vector;
  readonly up: Vector;
  readonly directions: readonly Vector[];
}

function seenAt(bvh: Bvh, skeleton: Skeleton, frame: number): Seen {
  const values = bvh.valuesAt(frame);
  const known = new Map<Joint, Placed>();
  function placed(joint: Joint | undefined): Placed {
    if (!joint) return ORIGIN;
    if (!known.has(joint)) known.set(joint, place(joint, placed(joint.parent), values));
    return known.get(joint) ?? ORIGIN;
  }
  const [leftArm, leftLeg, rightArm, rightLeg] = SIDES.flatMap((side) =>
    [skeleton[side].arm, skeleton[side].leg].map((limb) => limb.map((joint) => placed(joint).position)),
  );
  const shoulders = mixed(leftArm[0], rightArm[0], 0.5);
  const up = unit(minus(shoulders, placed(skeleton.pelvis).position));
  // The trunk is rigid, so it takes the mean of the hips' and the shoulders' twist.
  const across = plus(unit(minus(leftArm[0], rightArm[0])), unit(minus(leftLeg[0], rightLeg[0])));
  const head = skeleton.head ? minus(placed(skeleton.head).position, shoulders) : up;
  const bones = [leftArm, leftLeg, rightArm, rightLeg].flatMap(([a, b, c]) => [minus(b, a), minus(c, b)]);
  return { left: unit(plus(across, up, -dot(across, up))), up, directions: [head, ...bones] };
}

function poseFrom({ left, up, directions }: Seen, sky: Vector, handedness: number): Pose {
  const front = scaled(cross(left, up), handedness);
  return poseOf([sky, ...directions].map((one) => [dot(one, left), dot(one, front), dot(one, up)]));
}

/**
 * The sky lies along that axis of the file which the person is most upright on. Knees bend only backwards, which shows
 * whether the file's axes are right-handed, as they should be, or mirrored.
 */
function orientationOf(survey: readonly Seen[]): [sky: Vector, handedness: number] {
  const up = survey.reduce((sum: Vector, seen) => plus(sum, seen.up), ORIGIN.position);
  const [axis] = ORIGIN.axes.toSorted((a, b) => Math.abs(dot(b, up)) - Math.abs(dot(a, up)));
  const sky = scaled(axis, Math.sign(dot(axis, up)));
  const legs = survey.flatMap((seen) => SIDES.map((side) => poseFrom(seen, sky, 1)[side]));
  const bent = legs.reduce((sum, { thigh, shank }) => sum + cross(shank, thigh)[0], 0) / legs.length;
  return [sky, bent < -0.05 ? -1 : 1];
}

/** No person lowers both arms from level to hanging down in less than this. */
const QUICKEST_S = 0.2;

/** Converters often start a motion with the rest pose, in which the arms are spread. This counts those frames. */
function framesAtRest(poseAt: (frame: number) => Pose, frames: number, rateHz: number): number {
  const spreadAt = (frame: number): number => (poseAt(frame).left.upperArm[0] - poseAt(frame).right.upperArm[0]) / 2;
  let count = 0;
  if (spreadAt(0) > 0.5)
    while (count + 1 < frames && (spreadAt(count) - spreadAt(count + 1)) * rateHz * QUICKEST_S > 1) count++;
  return count;
}

function frameRateOf({ frameTimeS, frames }: Bvh, typedHz: number | "auto"): number {
  if (typedHz !== "auto") return typedHz;
  const rateHz = 1 / frameTimeS;
  if (rateHz >= PLAUSIBLE_HZ[0] && rateHz <= PLAUSIBLE_HZ[1]) return rateHz;
  if (frames === 1) return 1;
  const found = Number.isNaN(frameTimeS) ? "no Frame Time" : `a Frame Time of ${short(frameTimeS)} s`;
  throw new WbanError(`frameRateHz: the file has ${found}. Type the number of frames a second, such as 120.`);
}

function checkAngles(bvh: Bvh, frames: readonly number[], warn: Warn): void {
  const columns = bvh.joints.flatMap(({ channels }) => channels.flatMap(({ turns, column }) => (turns ? column : [])));
  const largestIn = (values: Float64Array): number => extent(columns.map((column) => Math.abs(values[column])))[1];
  const [, largest] = extent(frames.map((frame) => largestIn(bvh.valuesAt(frame))));
  if (largest > 0 && largest <= 2 * Math.PI)
    warn("No joint of the motion turns by more than 6.3°. If its angles are in radians, export it in degrees.");
}

export function readBvh(text: string, typedHz: number | "auto", warn: Warn): Recording {
  spend(30 * text.length);
  const bvh = parseBvh(text, warn);
  const [skeleton, rateHz] = [skeletonOf(bvh.joints, warn), frameRateOf(bvh, typedHz)];
  const surveyed = Math.min(SURVEYED, bvh.frames);
  const survey = Array.from({ length: surveyed }, (_, i) => Math.floor(((i + 0.5) * bvh.frames) / surveyed));
  checkAngles(bvh, survey, warn);
  const [sky, handedness] = orientationOf(survey.map((frame) => seenAt(bvh, skeleton, frame)));
  const poseAt = (frame: number): Pose => poseFrom(seenAt(bvh, skeleton, frame), sky, handedness);
  const first = framesAtRest(poseAt, bvh.frames, rateHz);
  const every = Math.max(Math.floor(rateHz / ENOUGH_HZ), Math.ceil(bvh.frames / MOST_FRAMES));
  if (every > 1 && rateHz / every < LEAST_HZ)
    warn(
      `The motion is so long that only ${short(rateHz / every)} poses a second were kept. Cut it, to keep quick movements.`,
    );
  const frames = Math.ceil((bvh.frames - first) / every);
  return recordingOf(frames, rateHz / every, (frame) => {
    if (frame % 4096 === 0) reportShare("finding the poses", frame / frames);
    return poseAt(first + every * frame);
  });
}
