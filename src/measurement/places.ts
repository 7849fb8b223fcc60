import { spend } from "../base/effort";
import { meanOf, sumOf } from "../base/lists";
import { bisect } from "../base/solve";
import { betaQuantile, normalQuantile } from "../vendor/special";
import { censoredLine, millsRatio, type Place } from "./censored";
import { type GainPoint } from "./fits";
import { deviationOf, Regression, type Estimate, type LineEstimates } from "./regression";

// Readings at one place share its shadowing, so they tell little more about the line than one of them does.

export function placesOf(points: readonly GainPoint[], floorDb: number, limit: number): Place[] {
  const places = new Map<number, Place>();
  for (const { distanceMm, gainDb } of points) {
    let place = places.get(distanceMm);
    place ??= { x: Math.log10(distanceMm), seen: 0, mean: 0, squares: 0, censored: 0, limit };
    places.set(distanceMm, place);
    if (gainDb <= floorDb) {
      place.censored++;
      continue;
    }
    const step = gainDb - place.mean;
    place.mean += step / ++place.seen;
    place.squares += step * (gainDb - place.mean);
  }
  return [...places.values()];
}

/** Fisher's lack-of-fit test: do the places lie further from the line than the scatter within them explains? */
export function placesDiffer(
  places: readonly Place[],
  { slope, intercept, sigma }: LineEstimates,
): (level: number) => boolean {
  let [between, within, count] = [0, 0, 0];
  for (const { x, seen, mean, squares, censored, limit } of places) {
    const line = slope[0] * x + intercept[0];
    // A censored reading counts with its expected residual.
    const [above, below] = [mean - line, censored && sigma[0] ? -sigma[0] * millsRatio((limit - line) / sigma[0]) : 0];
    const all = seen + censored;
    between += (seen * above + censored * below) ** 2 / all;
    within += squares + (seen * censored * (above - below) ** 2) / all;
    count += all;
  }
  const share = between / (between + within);
  return (level) =>
    between > 1e-12 * count && share > betaQuantile(1 - level, (places.length - 2) / 2, (count - places.length) / 2);
}

/** The maximum-likelihood mean of a place whose readings have the standard deviation `sigma`. */
function levelOf({ seen, mean, censored, limit }: Place, sigma: number): number {
  if (censored === 0) return mean;
  const past = (level: number): boolean =>
    (seen * (mean - level)) / sigma < censored * millsRatio((limit - level) / sigma);
  return bisect(past, limit - 10 * sigma, mean, 24);
}

/** The maximum-likelihood standard deviation within places. Each place's mean takes one degree of freedom. */
function scatterWithin(places: readonly Place[], degrees: number): number {
  const squares = sumOf(places.map((place) => place.squares));
  const clipped = places.filter(({ censored }) => censored > 0);
  if (clipped.length === 0 || degrees === 0) return Math.sqrt(squares / (degrees || 1));
  spend(1e5 * clipped.length);
  const past = (sigma: number): boolean => {
    const more = clipped.map((place) => {
      const level = levelOf(place, sigma);
      const z = (place.limit - level) / sigma;
      return (place.seen * (place.mean - level) ** 2) / sigma ** 2 - place.censored * z * millsRatio(z);
    });
    return squares / sigma ** 2 + sumOf(more) < degrees;
  };
  return bisect(past, 0, 100, 24);
}

/**
 * The line through the places' means, each counted once; undefined if fewer than three lie above the receiver's floor.
 * σ is still that of one reading: it adds the variance of the means and the variance that averaging removed. The
 * intervals of these two are combined by the method of Graybill and Wang.
 */
export function lineThroughPlaces(places: readonly Place[], confidence: number): LineEstimates | undefined {
  const heard = places.filter(({ seen }) => seen > 0);
  if (heard.length < 3) return undefined;
  const degrees = sumOf(heard.map(({ seen }) => seen - 1));
  const within = scatterWithin(heard, degrees);
  const plain = new Regression();
  const means = places.map((place): Place => {
    const { x, seen, censored, limit } = place;
    // A place with only censored readings is censored at the level where that outcome has probability 1/2.
    const y = seen ? levelOf(place, within || 1e-9) : limit - within * normalQuantile(0.5 ** (1 / censored));
    plain.add(x, y);
    return { x, seen: seen ? 1 : 0, mean: y, squares: 0, censored: seen ? 0 : 1, limit: y };
  });
  const line = censoredLine(means, plain, confidence);
  const averaged = 1 - meanOf(places.map(({ seen, censored }) => 1 / (seen + censored)));
  const hidden = degrees ? deviationOf(averaged * within ** 2 * degrees, degrees, confidence) : [0, 0, 0];
  const variance = line.sigma[0] ** 2 + hidden[0] ** 2;
  const reach = (end: number): number =>
    Math.hypot(line.sigma[end] ** 2 - line.sigma[0] ** 2, hidden[end] ** 2 - hidden[0] ** 2);
  const sigma: Estimate = [
    Math.sqrt(variance),
    Math.sqrt(Math.max(0, variance - reach(1))),
    Math.sqrt(variance + reach(2)),
  ];
  return { ...line, sigma };
}
