import { normalTail } from "../vendor/special";
import { integrate } from "../base/solve";

/**
 * X = plus·A − minus·B − threshold, where A and B are each Σ|sᵢ + nᵢ|² over `terms` complex normals of unit variance,
 * with Σ|sᵢ|² = a and b. The decisions of differential and energy detectors have this form.
 */
type QuadraticForm = Readonly<Record<"terms" | "plus" | "a" | "minus" | "b" | "threshold", number>>;

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** P(X < 0), by Lugannani and Rice's saddle point with Daniels's second term. */
export function probabilityBelowZero({ terms, plus, a, minus, b, threshold }: QuadraticForm): number {
  // With u = plus/(1 − s·plus), the cumulant function's nth derivative has (n − 1)!·uⁿ·(terms + n·a·u/plus) from A.
  let [s, low, high] = [0, minus ? -1 / minus : -Infinity, plus ? 1 / plus : Infinity];
  let [u, v, aa, bb, second] = [0, 0, 0, 0, 0];
  for (let step = 0; step < 200; step++) {
    [u, v] = [plus / (1 - s * plus), -minus / (1 + s * minus)];
    [aa, bb] = [a / (1 - s * plus), b / (1 + s * minus)];
    const first = u * (terms + aa) + v * (terms + bb) - threshold;
    second = u * u * (terms + 2 * aa) + v * v * (terms + 2 * bb);
    if (step === 0 && first * first < 0.04 * second) {
      // Near the mean the saddle point's terms cancel, and Edgeworth's series is as good.
      const z = first / Math.sqrt(second);
      const skew = (2 * (u ** 3 * (terms + 3 * aa) + v ** 3 * (terms + 3 * bb))) / second ** 1.5;
      return normalTail(z) + (skew * (1 - z * z) * Math.exp((-z * z) / 2)) / 6 / ROOT_TWO_PI;
    }
    if (first * first < 1e-12 * second) break;
    if (first > 0) high = s;
    else low = s;
    const next = s - first / second;
    s = next > low && next < high ? next : (s + (next <= low ? low : high)) / 2;
  }
  const cumulant = s * (u * a + v * b - threshold) - terms * (Math.log1p(-s * plus) + Math.log1p(s * minus));
  if (!(cumulant > -690)) return s < 0 ? 0 : 1;
  const skew = (2 * (u ** 3 * (terms + 3 * aa) + v ** 3 * (terms + 3 * bb))) / second ** 1.5;
  const kurtosis = (6 * (u ** 4 * (terms + 4 * aa) + v ** 4 * (terms + 4 * bb))) / second ** 2;
  const [w, t] = [Math.sign(s) * Math.sqrt(-2 * cumulant), s * Math.sqrt(second)];
  const further = (kurtosis / 8 - (5 * skew * skew) / 24) / t - skew / (2 * t * t) - 1 / t ** 3 + 1 / w ** 3;
  const p = normalTail(-w) - (Math.exp(cumulant) / ROOT_TWO_PI) * (1 / t - 1 / w + further);
  return Math.min(1, Math.max(0, p));
}

/** P(|√a + n₁|² < |√b + n₂|²), for a > b and independent complex normals of unit variance (Marcum's Q). */
export function probabilityOfSmaller(a: number, b: number): number {
  const ratio = Math.sqrt(b / a);
  const along = (angle: number): number => {
    const distance = 1 - 2 * ratio * Math.cos(angle) + ratio * ratio;
    return Math.exp((-a * distance) / 2) / distance;
  };
  return ((1 - ratio * ratio) * integrate(along, 0, Math.PI)) / (2 * Math.PI);
}
