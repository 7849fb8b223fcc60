// Where an antenna is worn. Every place and size here is assumed.
import { mapValues } from "../../base/objects";
import { PART_NAMES, type Body } from "./anatomy";
import { fromOwn, onAxis, skinAt } from "./part";
import { SITES, type Site } from "./sites";
import { plus, type Vector } from "./vector";

export interface Antenna {
  readonly point: Vector;
  /** The direction in which the skin under the antenna faces. A strap has none. */
  readonly facing?: Vector;
}

const STAND_OFF_M = 0.01;

/**
 * A device on a forearm or a shank is worn on a strap, and nobody knows to which side it has turned. So its antenna is
 * put on the limb's axis, where the limb itself does not block it. It stays clear of the joint above, which would.
 */
const STRAPPED = PART_NAMES.map((name) => /forearm|shank/.test(name));

/** The antenna at a place on the nth part of a body. `skinAt` explains the place. */
export function antennaAt(body: Body, nth: number, z: number, angleRad: number): Antenna {
  const part = body[nth];
  if (STRAPPED[nth]) return { point: fromOwn(part, [0, 0, Math.max(part.length / 2, onAxis(part, z))]) };
  const { point, normal } = skinAt(part, z, angleRad);
  return { point: plus(point, normal, STAND_OFF_M), facing: normal };
}

/**
 * The place of each site: its part, how far along the part's axis it lies, and how many degrees outwards from the
 * part's front. A share outside 0 to 1 lies on a cap.
 */
const PLACES: Readonly<Record<string, readonly [part: string, share: number, degrees: number]>> = {
  head: ["head", 1, 0],
  ear: ["head", 0.4, 90],
  chest: ["trunk", 0.78, 0],
  back: ["trunk", 0.78, 180],
  shoulder: ["trunk", 1.11, 90],
  "upper-arm": ["upper arm", 0.4, 90],
  wrist: ["forearm", 0.95, 0],
  waist: ["trunk", 0.3, 0],
  hip: ["trunk", 0.1, 60],
  thigh: ["thigh", 0.57, 0],
  ankle: ["shank", 0.95, 0],
  pocket: ["thigh", 0.3, 30],
  "back-pocket": ["trunk", -0.05, 150],
};

const PLACE_OF_SITE = mapValues(SITES, (_, site) => {
  const [, side = "", place] = /^(?:(left|right)-)?(.*)$/.exec(site) ?? [];
  const [name, share, degrees] = PLACES[place];
  const nth = PART_NAMES.indexOf(PART_NAMES.includes(name) ? name : `${side} ${name}`);
  return { nth, share, angleRad: ((side === "right" ? -degrees : degrees) * Math.PI) / 180 };
});

export function antennaOn(body: Body, site: Site): Antenna {
  const { nth, share, angleRad } = PLACE_OF_SITE[site];
  return antennaAt(body, nth, share * body[nth].length, angleRad);
}
