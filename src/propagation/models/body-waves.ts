// The waves between two antennas on a body:
//
//     gain = free space over the way × creeping loss on its curved parts × antennas on skin  +  the room's echoes
import { mapValues } from "../../base/objects";
import { fromDb, SILENCE_DB, toDb } from "../../base/units";
import type { Detour, Way } from "../body/detour";
import type { Passage } from "../body/passage";
import { passageAt, type WornLink } from "../body/person";
import type { Activities } from "../motion/motion";
import { motionOf } from "../motion/postures";
import type { Recording } from "../motion/recording";
import type { Environment } from "./bands";
import { FITTED } from "./body-fit";
import { creepingLoss, waveNumber, type Polarisation } from "./creeping";

export interface Carrier {
  readonly frequencyHz: number;
  readonly polarisation: Polarisation;
}

export interface Surroundings extends Carrier {
  readonly environment: Environment;
  readonly extraGainDb?: number;
}

const VALUES = mapValues(FITTED, ({ value }) => value);

/** The frequency of the measurements that the constants were fitted to. */
export const FITTED_HZ = 2.36e9;

/** The share of the unblocked power that comes round each side of a part. */
export function powersRound({ ways }: Detour, { straightM }: Passage, carrier: Carrier): number[] {
  const dbPerM = creepingLoss(carrier.frequencyHz, carrier.polarisation);
  const creepingDb = ({ bends }: Way): number => bends.reduce((sum, one) => sum + one.lengthM * dbPerM(one.radiusM), 0);
  return ways.map((way) => (straightM / way.lengthM) ** 2 * fromDb(-creepingDb(way)));
}

/** The two waves add as powers. Taking off near·far keeps the sum from rising above 1 at the edge of the shadow. */
export function lossRoundDb(detour: Detour, passage: Passage, carrier: Carrier): number {
  const [near, far] = powersRound(detour, passage, carrier);
  return -toDb(Math.max(1e-30, near + far - near * far));
}

/** The gain of the direct and creeping waves between ideal antennas. Friis's 1/(2kd)² is kept below 1 at short range. */
export const passageGainDb = (passage: Passage, carrier: Carrier): number =>
  -toDb(1 + (2 * waveNumber(carrier.frequencyHz) * passage.straightM) ** 2) -
  passage.total((detour) => lossRoundDb(detour, passage, carrier));

/**
 * The power gain of the room's echoes, at the fitted frequency. Some echoes come from all sides, and reach any link.
 * Movement adds more, but only from the directions that both antennas see.
 */
export const echoesOf = (sharedView: number, { walking, running }: Activities, values: typeof VALUES): number =>
  fromDb(values.roomDb) +
  sharedView * (walking * fromDb(values.walkingEchoesDb) + running * fromDb(values.runningEchoesDb));

/** The two parts of a link's mean gain. The first is steady, and the second is diffuse. */
export interface Waves {
  readonly directDb: number;
  readonly roomDb: number;
}

export const wholeGainDb = ({ directDb, roomDb }: Waves): number => toDb(fromDb(directDb) + fromDb(roomDb));

/** The echoes are taken to fall with the square of the frequency, as free space does (assumed). */
export function wavesOver(passage: Passage, activities: Activities, setting: Surroundings): Waves {
  const { frequencyHz, environment, extraGainDb = 0 } = setting;
  const roomDb = toDb(echoesOf(passage.sharedView, activities, VALUES) * (FITTED_HZ / frequencyHz) ** 2);
  return {
    directDb: passageGainDb(passage, setting) - VALUES.antennasLossDb + extraGainDb,
    roomDb: environment === "anechoic" ? SILENCE_DB : roomDb + extraGainDb,
  };
}

export const wavesAt = (
  link: WornLink,
  recording: Recording | undefined,
  timeS: number,
  setting: Surroundings,
): Waves => wavesOver(passageAt(link, recording, timeS), motionOf(link.posture, recording).activityAt(timeS), setting);
