// The body's sizes, as shares of its height.
import { mapValues } from "../../base/objects";
import { assumed, marked } from "../models/provenance";

/** Moin et al. give radii in cm, for a body of this height. */
const MOIN_CM = 175.7;
const shareOf = (centimetres: number): number => Number((centimetres / MOIN_CM).toFixed(4));

export const PROPORTIONS = {
  ...marked("second-hand", "winter", {
    hipHeight: 0.53,
    shoulderHeight: 0.818,
    chinHeight: 0.87,
    upperArmLength: 0.186,
    forearmLength: 0.146,
    thighLength: 0.245,
    shankLength: 0.246,
    hipWidth: 0.191,
  }),
  ...marked(
    "second-hand",
    "moin",
    mapValues({ headRadius: 7, upperArmRadius: 5.5, forearmRadius: 4, thighRadius: 6, shankRadius: 5 }, shareOf),
  ),
  ...assumed({
    trunkWidth: shareOf(31),
    trunkDepth: shareOf(21),
    trunkBottom: 0.47,
    trunkTop: 0.84,
    trunkCap: 0.05,
    neckRadius: 0.028,
  }),
};

export const SHARES = mapValues(PROPORTIONS, ({ value }) => value);

/** The girth of the usual trunk, by Ramanujan's formula for the perimeter of an ellipse. */
export function usualGirthCm(heightCm: number): number {
  const [a, b] = [SHARES.trunkWidth / 2, SHARES.trunkDepth / 2];
  return heightCm * Math.PI * (3 * (a + b) - Math.sqrt((3 * a + b) * (a + 3 * b)));
}
