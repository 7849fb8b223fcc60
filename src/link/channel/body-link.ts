// A link whose gain comes from the waves round the body.
import { isWorn, type WornLink } from "../../propagation/body/person";
import type { Surroundings, Waves } from "../../propagation/models/body-waves";
import { motionPeriodS } from "../../propagation/motion/postures";
import type { Link, PathGain, Sections } from "./types";

export type BodyLink = Sections & { link: Link & WornLink; pathGain: PathGain & Surroundings & Waves };

export function isBodyLink<Channel extends Sections>(channel: Channel): channel is Channel & BodyLink {
  const { link, pathGain } = channel;
  return (
    isWorn(link) && Boolean(pathGain?.polarisation) && [pathGain?.directDb, pathGain?.roomDb].every(Number.isFinite)
  );
}

/** Whether the gain and the Rice factor change with the motion, even where the distance does not. */
export const wavesMove = (channel: Sections): boolean =>
  isBodyLink(channel) && motionPeriodS(channel.link) !== undefined;
