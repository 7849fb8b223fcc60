// A motion that was recorded, in the form that a channel and a recipe carry.
import { DIRECTIONS_IN_POSE, directionsOf, poseBetween, SIDES, type Pose } from "../body/pose";
import { SHARES } from "../body/proportions";
import { between, plus, scaled, type Vector } from "../body/vector";
import { RUN, WALK } from "./gaits";
import type { Activities, Motion } from "./motion";

export interface Recording {
  readonly frames: number;
  readonly frameRateHz: number;
  readonly durationS: number;
  /**
   * The frames in base 64. Each has, in little-endian order: the x, y and z of a pose's ten directions as int16, where
   * 32767 is 1; the pace as int32, where 32767 is a walk's; and the seconds walked and run so far, as float32.
   */
  readonly poses: string;
}

const ONE = 32767;
const PACE_AT = 6 * DIRECTIONS_IN_POSE;
const FRAME_BYTES = PACE_AT + 12;
/** A frame fills a whole number of characters, so it can be read without the frames before it. */
export const FRAME_CHARACTERS = (4 * FRAME_BYTES) / 3;
/** The pace is an average over about a stride. */
const PACE_WINDOW_S = 1;

/** The wrists and ankles of a pose, from their shoulders and hips, in body heights. */
const limbEnds = (pose: Pose): Vector[] =>
  SIDES.flatMap((side) => {
    const { upperArm, forearm, thigh, shank } = pose[side];
    return [
      plus(scaled(upperArm, SHARES.upperArmLength), forearm, SHARES.forearmLength),
      plus(scaled(thigh, SHARES.thighLength), shank, SHARES.shankLength),
    ];
  });

/** The mean distance, in body heights, by which the wrists and ankles move from one pose to the next. */
export function limbTravel(one: Pose, next: Pose): number {
  const ends = limbEnds(next);
  return limbEnds(one).reduce((sum, end, i) => sum + between(end, ends[i]), 0) / ends.length;
}

/** The pace is 0 for limbs at rest, 1 at a walk's speed, and 2 at a run's or above. */
const paceOf = (limbSpeed: number): number =>
  limbSpeed < WALK.limbSpeed
    ? limbSpeed / WALK.limbSpeed
    : Math.min(2, 1 + (limbSpeed - WALK.limbSpeed) / (RUN.limbSpeed - WALK.limbSpeed));

const sharesAt = (pace: number): Activities => ({
  still: Math.max(0, 1 - pace),
  walking: 1 - Math.abs(pace - 1),
  running: Math.max(0, pace - 1),
});

/** Packs a recording. It asks for each pose once, in order, so that the poses need not all be in memory. */
export function recordingOf(frames: number, frameRateHz: number, poseAt: (frame: number) => Pose): Recording {
  const bytes = Buffer.alloc(frames * FRAME_BYTES);
  const travelled = new Float64Array(frames);
  for (let frame = 0, before: Pose | undefined; frame < frames; frame++) {
    const pose = poseAt(frame);
    let at = frame * FRAME_BYTES;
    for (const direction of directionsOf(pose))
      for (const part of direction) at = bytes.writeInt16LE(Math.round(ONE * part), at);
    if (before) travelled[frame] = travelled[frame - 1] + limbTravel(before, pose);
    before = pose;
  }
  const reach = Math.ceil((PACE_WINDOW_S * frameRateHz) / 2);
  for (let frame = 0, walkedS = 0, ranS = 0; frame < frames; frame++) {
    const [first, last] = [Math.max(0, frame - reach), Math.min(frames - 1, frame + reach)];
    const pace = paceOf(((travelled[last] - travelled[first]) * frameRateHz) / Math.max(1, last - first));
    const at = bytes.writeInt32LE(Math.round(ONE * pace), frame * FRAME_BYTES + PACE_AT);
    bytes.writeFloatLE(ranS, bytes.writeFloatLE(walkedS, at));
    walkedS += sharesAt(pace).walking / frameRateHz;
    ranS += sharesAt(pace).running / frameRateHz;
  }
  return { frames, frameRateHz, durationS: (frames - 1) / frameRateHz, poses: bytes.toString("base64") };
}

interface Frame {
  readonly directions: readonly Vector[];
  readonly pace: number;
  readonly walkedS: number;
  readonly ranS: number;
}

/** Any text gives a valid frame, because a recording may come from anywhere. */
function frameOf({ poses }: Recording, frame: number): Frame {
  const bytes = Buffer.alloc(FRAME_BYTES);
  bytes.write(poses.slice(frame * FRAME_CHARACTERS, (frame + 1) * FRAME_CHARACTERS), "base64");
  const directions: Vector[] = [];
  for (let at = 0; at < PACE_AT; at += 6)
    directions.push([bytes.readInt16LE(at), bytes.readInt16LE(at + 2), bytes.readInt16LE(at + 4)]);
  const within = (value: number, most: number): number => (value > 0 ? Math.min(value, most) : 0);
  return {
    directions,
    pace: within(bytes.readInt32LE(PACE_AT) / ONE, 2),
    walkedS: within(bytes.readFloatLE(PACE_AT + 4), 1e7),
    ranS: within(bytes.readFloatLE(PACE_AT + 8), 1e7),
  };
}

/** A recording plays forwards, then backwards, and so on. So the pose never jumps, and no pose is made up. */
const periodOf = ({ frames, frameRateHz }: Recording): number | undefined =>
  frames > 1 ? (2 * (frames - 1)) / frameRateHz : undefined;

export function playing(recording: Recording): Motion {
  const last = recording.frames - 1;
  const end = frameOf(recording, last);
  let latest = { index: -1, one: end, next: end };

  /** The two frames round a time, the share of the way between them, and the number of passes that are over. */
  function seek(timeS: number): { one: Frame; next: Frame; share: number; passes: number } {
    const played = timeS * recording.frameRateHz;
    const passes = last && Math.floor(played / last);
    const place = Math.max(0, Math.min(last, passes % 2 ? (passes + 1) * last - played : played - passes * last));
    const index = Math.floor(place);
    if (index !== latest.index)
      latest = { index, one: frameOf(recording, index), next: frameOf(recording, Math.min(last, index + 1)) };
    return { one: latest.one, next: latest.next, share: place - index, passes };
  }

  return {
    periodS: periodOf(recording),
    poseAt(timeS) {
      const { one, next, share } = seek(timeS);
      return poseBetween(one.directions, next.directions, share);
    },
    activityAt(timeS) {
      const { one, next, share } = seek(timeS);
      return sharesAt(one.pace + share * (next.pace - one.pace));
    },
    spentBy(timeS) {
      const { one, next, share, passes } = seek(timeS);
      const [walking, running] = (["walkedS", "ranS"] as const).map((name) => {
        const sinceStart = one[name] + share * (next[name] - one[name]);
        return passes * end[name] + (passes % 2 ? end[name] - sinceStart : sinceStart);
      });
      return { still: timeS - walking - running, walking, running };
    },
  };
}
