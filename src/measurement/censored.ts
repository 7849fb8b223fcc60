import { spend } from "../base/effort";
import { sumOf } from "../base/lists";
import { studentCritical } from "../random/distributions";
import { normalTail } from "../vendor/special";
import { around, deviationOf, type LineEstimates, type Regression } from "./regression";

/** The readings at one x. `seen` counts the exact ones, and `censored` those only known to be at most `limit`. */
export interface Place {
  readonly x: number;
  seen: number;
  mean: number;
  /** Σ(y − mean)² */
  squares: number;
  censored: number;
  readonly limit: number;
}

/** The inverse Mills ratio φ(z)/Φ(z), which is −E[X | X < z] for a standard normal X. */
export const millsRatio = (z: number): number =>
  z < -30 ? -z - 1 / z : Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI) / normalTail(-z);

type Vector = readonly number[];

const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a: Vector, b: Vector): Vector =>
  [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);

/** M⁻¹v for a symmetric 3 × 3 matrix M. */
function solved([a, b, c]: readonly Vector[], vector: Vector): Vector {
  return [cross(b, c), cross(c, a), cross(a, b)].map((row) => dot(row, vector) / dot(a, cross(b, c)));
}

/**
 * The maximum-likelihood line. It maximises Π φ(z)/σ over the exact points times Π Φ(z) over the censored ones, with z
 * = (y − slope·x − intercept)/σ. In Olsen's parameters (intercept/σ, slope/σ, 1/σ) the log-likelihood is concave, so
 * Newton's method finds the peak. Its curvature gives the intervals, with Student's t and the degrees of freedom of the
 * exact points. `plain` has each censored reading at its limit, and is the answer if none is censored.
 */
export function censoredLine(places: readonly Place[], plain: Regression, confidence: number): LineEstimates {
  const start = plain.fit(confidence);
  const seen = sumOf(places.map((place) => place.seen));
  if (seen === plain.count || start.sigma[0] < 1e-9) return start;
  spend(3000 * places.length);
  const squares = sumOf(places.map((place) => place.squares));

  const [meanX, meanY] = [plain.meanX, start.intercept[0] + start.slope[0] * plain.meanX];
  let theta: Vector = [0, start.slope[0] / start.sigma[0], 1 / start.sigma[0]];
  let information: number[][] = [];
  for (let step = 0, increase = 1; step < 100 && increase > 1e-12 && theta[2] < 1e4; step++) {
    const score = [0, 0, seen / theta[2] - squares * theta[2]];
    information = [
      [0, 0, 0],
      [0, 0, 0],
      [0, 0, seen / theta[2] ** 2 + squares],
    ];
    const add = (x: number, y: number, count: number, censored: boolean): void => {
      if (count === 0) return;
      const along = [-1, meanX - x, y - meanY];
      const z = dot(along, theta);
      const pull = censored ? millsRatio(z) : -z;
      const weight = censored ? pull * (pull + z) : 1;
      for (let i = 0; i < 3; i++) {
        score[i] += count * pull * along[i];
        for (let j = 0; j < 3; j++) information[i][j] += count * weight * along[i] * along[j];
      }
    };
    for (const place of places) {
      add(place.x, place.mean, place.seen, false);
      add(place.x, place.limit, place.censored, true);
    }
    const move = solved(information, score);
    const share = Math.min(1, theta[2] / Math.abs(2 * move[2]));
    theta = theta.map((value, i) => value + share * move[i]);
    increase = dot(score, move);
  }

  const sigma = 1 / theta[2];
  const [slope, offset] = [theta[1] * sigma, (theta[0] - theta[1] * meanX) * sigma];
  const unbiased = Math.sqrt(seen / (seen - 2));
  const halfWidth = (gradient: Vector): number =>
    studentCritical(seen - 2, confidence) * unbiased * sigma * Math.sqrt(dot(gradient, solved(information, gradient)));
  // A standard deviation estimated with ν degrees of freedom has the relative variance 1/(2ν).
  const degrees = Math.max(1, 1 / (2 * sigma ** 2 * solved(information, [0, 0, 1])[2]) - 2);
  return {
    slope: around(slope, halfWidth([0, 1, -slope])),
    intercept: around(offset + meanY, halfWidth([1, -meanX, -offset])),
    sigma: deviationOf((unbiased * sigma) ** 2 * degrees, degrees, confidence),
  };
}
