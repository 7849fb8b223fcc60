import { spend } from "../base/effort";
import { WbanError } from "../base/errors";
import { sumOf } from "../base/lists";
import { mapValues } from "../base/objects";
import { counted, short } from "../base/units";
import { censoredLine } from "./censored";
import type { FitCounts, GainPoint } from "./fits";
import { outlierDoubts } from "./outliers";
import { lineThroughPlaces, placesDiffer, placesOf } from "./places";
import { Regression, type Estimate, type LineEstimates } from "./regression";

// Fits path gain against distance to measured readings, which may be censored at a floor, repeated, or outliers.

interface CampaignOptions {
  readonly confidence: number;
  readonly floorDb: number | "auto";
  readonly repeats: "auto" | "one-place" | "independent";
}

interface Campaign {
  readonly line: LineEstimates;
  readonly counts: FitCounts;
  readonly doubts: string[];
}

export const LEAST_POINTS = 4;
/** The significance level at which places surely differ in their shadowing. */
const SURE_LEVEL = 0.001;
/** The level at which they may differ. Few places make the test weak, so the level rises to keep 92% coverage. */
const possibleLevel = (places: number): number => Math.min(0.5, Math.max(0.01, 1.5 / (places - 2)));

/** Doubts a pile-up at the receiver's floor: far more readings have the lowest value than the next two values. */
function pileDoubts(points: readonly GainPoint[], floorDb: number): string[] {
  const sorted = new Float64Array(points.length).map((_, i) => points[i].gainDb).sort();
  const counts = [0];
  for (let i = 0; i < sorted.length && counts.length <= 3; i++) {
    if (sorted[i] - sorted[i - 1] > 1e-9) counts.push(0);
    counts[counts.length - 1]++;
  }
  const [pile, ...next] = counts;
  const above = Math.max(...next.slice(0, 2));
  const standsOut = pile - above >= Math.max(2, above / 2, 2 * Math.sqrt(pile + above) - 2);
  if (sorted[0] <= floorDb || !next.length || pile < sorted.length / 50 || !standsOut) return [];
  const lowest = Number(sorted[0].toFixed(6));
  return [
    `${pile} of the ${sorted.length} gains have the lowest value, ${lowest} dB, as at a receiver's floor. That makes the slope too flat and σ too small. Set “Floor” to ${lowest} in the fit node.`,
  ];
}

/** The level that a censored reading is known to lie below. */
function limitOf(points: readonly GainPoint[], floorDb: number): number {
  const seen = points.filter(({ gainDb }) => gainDb > floorDb);
  if (seen.length < LEAST_POINTS || seen.every(({ distanceMm }) => distanceMm === seen[0].distanceMm)) {
    throw new WbanError(
      `floorDb: ${short(floorDb)} dB leaves ${counted(seen.length, "gain")} above it, and a line needs ${LEAST_POINTS} at two distances. Lower it. It is a gain: the receiver's floor less the transmit power.`,
    );
  }
  // A reading that is rounded to the floor may have been up to half a step above it.
  const stepDb = seen.reduce((least, { gainDb }) => Math.min(least, gainDb), Infinity) - floorDb;
  const onGrid = ({ gainDb }: GainPoint): boolean => Math.abs(Math.sin((Math.PI * (gainDb - floorDb)) / stepDb)) < 1e-4;
  return floorDb + (stepDb < 2.01 && seen.every(onGrid) ? stepDb / 2 : 0);
}

const widened = ([value, low, high]: Estimate, other: Estimate): Estimate => [
  value,
  Math.min(low, other[1]),
  Math.max(high, other[2]),
];

/**
 * Readings at one distance count as one place if they surely share their shadowing. If they only may, the estimates
 * stay those of all readings, and the intervals are widened to cover both. Each simulated channel is its own place.
 */
export function fitCampaign(
  points: readonly GainPoint[],
  measured: boolean,
  options: CampaignOptions,
  pointsWithLines: readonly unknown[],
): Campaign {
  spend(1500 * points.length);
  const { confidence, repeats } = options;
  // Subtracting the transmit power may leave a reading a rounding error above the receiver's floor.
  const floorDb = options.floorDb === "auto" ? -Infinity : options.floorDb + 1e-9;
  const limitDb = options.floorDb === "auto" ? floorDb : limitOf(points, floorDb);
  const plain = new Regression();
  for (const { distanceMm, gainDb } of points) plain.add(Math.log10(distanceMm), gainDb > floorDb ? gainDb : limitDb);
  const places = placesOf(points, floorDb, limitDb);
  const line = censoredLine(places, plain, confidence);
  const censored = sumOf(places.map((place) => place.censored));
  const counts = options.floorDb === "auto" ? {} : { floorDb: options.floorDb, censored };
  const doubts = measured
    ? [...pileDoubts(points, floorDb), ...outlierDoubts(points, ({ gainDb }) => gainDb > floorDb, pointsWithLines)]
    : [];
  if (places.length === points.length || repeats === "independent" || (repeats === "auto" && !measured))
    return { line, counts, doubts };

  const byPlace = lineThroughPlaces(places, confidence);
  if (!byPlace) {
    if (points.length > 2 * places.length || repeats === "one-place")
      doubts.push(
        "The gains come from under three distances, so the intervals hold only if each reading is of another place or body. Measure at more distances.",
      );
    return { line, counts, doubts };
  }
  const differ = placesDiffer(places, line);
  if (repeats === "auto" && !differ(possibleLevel(places.length))) return { line, counts, doubts };
  const sure = repeats === "one-place" || differ(SURE_LEVEL);
  const { slope, intercept, sigma } = line;
  const either = mapValues({ slope, intercept, sigma }, (estimate, name) => widened(estimate, byPlace[name]));
  return { line: sure ? byPlace : either, counts: { ...counts, places: places.length }, doubts };
}
