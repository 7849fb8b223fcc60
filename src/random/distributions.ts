import { spend } from "../base/effort";
import { betaQuantile, gammaCdf, logGamma, normalQuantile } from "../vendor/special";

export const logPoissonMass = (count: number, mean: number): number =>
  count === 0 ? -mean : count * Math.log(mean) - mean - logGamma(count + 1);

export const logChoose = (n: number, k: number): number => logGamma(n + 1) - logGamma(k + 1) - logGamma(n - k + 1);

/**
 * P(Σ|nᵢ + sᵢ|² ≤ x) for `shape` complex normals of unit variance and Σ|sᵢ|² = `signal`: a Poisson mixture of gamma
 * distributions. It is summed downwards, where each gamma CDF follows from the last by adding a positive term.
 */
export function noncentralGammaCdf(x: number, shape: number, signal: number): number {
  if (signal === 0 || x === 0) return gammaCdf(x, shape);
  const reach = 12 * Math.sqrt(signal) + 30;
  spend(120 * reach);
  const top = Math.ceil(signal + reach);
  let cdf = gammaCdf(x, shape + top);
  let logWeight = logPoissonMass(top, signal);
  let logTerm = logPoissonMass(shape + top - 1, x);
  let total = 0;
  for (let k = top; k >= Math.max(0, signal - reach); k--) {
    total += Math.exp(logWeight) * cdf;
    cdf += Math.exp(logTerm);
    logWeight += Math.log(k / signal);
    logTerm += Math.log((shape + k - 1) / x);
  }
  return Math.min(total, 1);
}

/** The two-sided critical value of Student's t distribution: P(|T| ≤ t) = `confidence`. */
export function studentCritical(degrees: number, confidence = 0.95): number {
  if (degrees <= 1000) return Math.sqrt(degrees * (1 / betaQuantile(1 - confidence, degrees / 2, 0.5) - 1));
  // The inverse beta function is slow for large arguments. There, one correction to the normal is accurate to 10⁻⁴.
  const z = normalQuantile((1 + confidence) / 2);
  return z + (z ** 3 + z) / (4 * degrees);
}
