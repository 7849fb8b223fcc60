// The distance between two sites. It comes from the simple body if that has the posture and no girth is typed.
import { mapValues } from "../../base/objects";
import { tabulate } from "../motion/motion";
import { MOTIONS } from "../motion/postures";
import type { Recording } from "../motion/recording";
import { passageAt, type WornLink } from "./person";
import { lengthRoundBody } from "./simple/route";
import { isSimple, positionOf, SIMPLE_POSES, type SimplePosture } from "./simple/skeleton";
import { SITES, type Site } from "./sites";
import { between } from "./vector";

/** The simple body's distance is computed at this many instants of a motion's period. */
const INSTANTS = 32;
/** A pose may bring two antennas together, but a link needs a distance above 0. */
const LEAST_MM = 1;

/** A cache, by posture and by both sites, of the distance in body heights as a function of time. */
const cache = mapValues(SIMPLE_POSES, () =>
  mapValues(SITES, (): Partial<Record<Site, (timeS: number) => number>> => ({})),
);

function distanceInTime(from: Site, to: Site, posture: SimplePosture): (timeS: number) => number {
  const { periodS } = MOTIONS[posture];
  return tabulate(periodS, INSTANTS, (timeS) => {
    const pose = SIMPLE_POSES[posture](timeS % (periodS ?? 1));
    return lengthRoundBody(positionOf(from, pose), positionOf(to, pose));
  });
}

export const millimetres = (metres: number): number => Math.max(LEAST_MM, 1000 * metres);

/** The distance round the body. */
export function siteDistanceMm(link: WornLink, timeS = 0, recording?: Recording): number {
  const { tx, rx, heightCm, girthCm, posture } = link;
  if (girthCm !== undefined || !isSimple(posture)) return millimetres(passageAt(link, recording, timeS).lengthM);
  const [from, to] = tx < rx ? [tx, rx] : [rx, tx];
  return 10 * heightCm * (cache[posture][from][to] ??= distanceInTime(from, to, posture))(timeS);
}

/** The distance straight through the body. */
export function straightDistanceMm(link: WornLink, timeS: number, recording?: Recording): number {
  const { tx, rx, heightCm, girthCm, posture } = link;
  if (girthCm !== undefined || !isSimple(posture)) return millimetres(passageAt(link, recording, timeS).straightM);
  const pose = SIMPLE_POSES[posture](timeS);
  return 10 * heightCm * between(positionOf(tx, pose), positionOf(rx, pose));
}
