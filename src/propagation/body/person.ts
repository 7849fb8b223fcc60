import { motionOf, type Posture } from "../motion/postures";
import type { Recording } from "../motion/recording";
import { bodyOf, type Build } from "./anatomy";
import { antennaOn } from "./antenna";
import { Passage } from "./passage";
import type { Site } from "./sites";

/** Two sites on a person. */
export interface WornLink extends Build {
  readonly tx: Site;
  readonly rx: Site;
  readonly posture: Posture;
}

export const isWorn = <Link extends Partial<WornLink>>(link: Link | undefined): link is Link & WornLink =>
  Boolean(link?.tx && link.rx && link.heightCm && link.posture);

/** The passage between a link's sites at a time. The sites are put in order, so both directions agree exactly. */
export function passageAt(link: WornLink, recording: Recording | undefined, timeS: number): Passage {
  const body = bodyOf(link, motionOf(link.posture, recording).poseAt(timeS));
  const [from, to] = link.tx < link.rx ? [link.tx, link.rx] : [link.rx, link.tx];
  return new Passage(body, antennaOn(body, from), antennaOn(body, to));
}
