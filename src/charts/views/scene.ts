// The person and the levels in time that a body picture shows. They come from a replay of the link's recipe.
import { spend } from "../../base/effort";
import { meanOf } from "../../base/lists";
import { snapshot } from "../../base/objects";
import { short } from "../../base/units";
import { experimentOf, type Experiment } from "../../link/chain/recipe";
import { Replay } from "../../link/chain/replay";
import { isBodyLink } from "../../link/channel/body-link";
import { parseOrigin } from "../../link/channel/origin";
import type { Sections } from "../../link/channel/types";
import { withSettings } from "../../network/description";
import { flatGainDb, gainSteps } from "../../network/world/gains";
import { USUAL_HEIGHT_CM } from "../../propagation/body/anatomy";
import { directionsOf } from "../../propagation/body/pose";
import type { Vector } from "../../propagation/body/vector";
import { motionOf, POSTURES } from "../../propagation/motion/postures";
import type { Point, Scene } from "../chart";
import type { PlotInput } from "../input";
import { WbanError } from "../../base/errors";

/** What a picture needs to compute a link again. A row stands for many trials, and so has no trial of its own. */
export interface Source extends Experiment {
  readonly trial?: number;
}

export function sourceOf({ channel, row, recipe }: PlotInput): Source | undefined {
  if (channel) return snapshot({ ...experimentOf(channel), trial: channel.trial });
  const { seed } = parseOrigin({ seed: row?.seed });
  return recipe.length ? snapshot({ seed, point: 0, instant: 0, linkIndex: 0, recipe }) : undefined;
}

/** A source's link at any time, with only the stages that set its gain. A row's link has no shadowing. */
function replayOf({ trial, ...experiment }: Source, startS?: number): (packet: number, elapsedS: number) => Sections {
  const steps = gainSteps(experiment.recipe);
  if (steps.length === 0) return () => ({});
  // The rows of a network have the same seed, so their sites must keep their fading apart.
  const settings = {
    ...(startS !== undefined && { timeS: startS }),
    ...(trial === undefined && { draws: "per-link" }),
  };
  const replay = new Replay({ ...experiment, recipe: withSettings(steps, "topology", settings) }, undefined, true);
  const channelAt = trial === undefined ? replay.open(0, 0) : replay.open(trial);
  return (packet, elapsedS) => channelAt({ packet, elapsedS });
}

/** The link at its own instant. It is empty for a row from a file that lacks the row's motion or table. */
export function linkOf(source: Source): Sections {
  try {
    return replayOf(source)(0, 0);
  } catch (error) {
    if (error instanceof WbanError) return {};
    throw error;
  }
}

const STRIDES_SHOWN = 2;
/** Of a longer recording, the picture shows this much. */
const LONGEST_S = 60;
const [FRAMES_PER_S, MOST_FRAMES] = [30, 600];
const [LEVELS_PER_S, MOST_LEVELS] = [200, 1200];

const evenly = (startS: number, lengthS: number, count: number): number[] =>
  Array.from({ length: count + 1 }, (_, i) => startS + (lengthS * i) / Math.max(1, count));

const rounded = (value: number): number => Math.round(1000 * value) / 1000 + 0;

/** The scene of a link's body, or of a motion that has no topology yet. */
export function sceneOf(channel: Sections): Scene {
  const { link, motion: recording } = channel;
  const posture = link?.posture ?? (recording ? "imported" : "standing");
  const motion = motionOf(posture, recording);
  const periodS = motion.periodS ?? 0;
  const lengthS = posture === "imported" ? Math.min(LONGEST_S, periodS / 2) : STRIDES_SHOWN * periodS;
  let timeS = link?.timeS ?? 0;
  // A recording that fits in the picture is shown whole. On its way back it passes through the same poses.
  if (periodS > 0 && lengthS === periodS / 2) timeS = Math.abs(timeS - periodS * Math.round(timeS / periodS));
  const frames = Math.min(MOST_FRAMES, Math.ceil(FRAMES_PER_S * lengthS - 1e-6));
  const timesS = evenly(timeS <= lengthS ? 0 : timeS, lengthS, frames);
  const { frequencyHz, polarisation } = isBodyLink(channel) ? channel.pathGain : {};
  return {
    heightCm: link?.heightCm ?? USUAL_HEIGHT_CM,
    ...(link?.girthCm && { girthCm: link.girthCm }),
    timesS: timesS.map(rounded),
    poses: timesS.map((at) => directionsOf(motion.poseAt(at)).map((one) => one.map(rounded) as unknown as Vector)),
    shown: frames && Math.round((frames * (timeS - timesS[0])) / lengthS),
    ...(frequencyHz && polarisation && { carrier: { frequencyHz, polarisation } }),
  };
}

/** "Walking, 171 cm" */
export function personText({ link, motion }: Sections): string {
  if (!link?.posture) return motion ? `${short(motion.durationS)} s, ${motion.frames} poses` : "";
  const length = link.posture === "imported" && motion ? ` of ${short(motion.durationS)} s` : "";
  return `${POSTURES[link.posture]}${length}, ${link.heightCm} cm${link.girthCm ? `, girth ${link.girthCm} cm` : ""}`;
}

/** A link's gain during a scene, with its fading. It is undefined for a link that has neither a path gain nor fading. */
export function levelsDuring({ timesS }: Scene, source: Source, most = MOST_LEVELS): Point[] | undefined {
  const lengthS = timesS[timesS.length - 1] - timesS[0];
  const count = Math.min(most, Math.ceil(LEVELS_PER_S * lengthS - 1e-6));
  spend(100_000 * MOST_LEVELS);
  const channelAt = replayOf(source, timesS[0]);
  const { pathGain, fading } = channelAt(0, 0);
  if (!pathGain && !fading) return undefined;
  return evenly(0, lengthS, count).map((elapsedS, packet) => [
    rounded(timesS[0] + elapsedS),
    Math.round(100 * flatGainDb(channelAt(packet, elapsedS))) / 100,
  ]);
}

/** A rough mean of those levels, by which to rank links. */
export const roughLevelDb = (scene: Scene, source: Source): number =>
  meanOf(levelsDuring(scene, source, 15)?.map(([, levelDb]) => levelDb ?? 0) ?? [0]);
