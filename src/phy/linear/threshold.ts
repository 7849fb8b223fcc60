import { bisect } from "../../base/solve";

/** ln ₀F₁(; L; z): by its series while that is short, and then through Amos's bound on Bessel ratios. */
function logLikelihood(samples: number, z: number): number {
  if (z < 1e4) {
    let sum = 1;
    for (let k = 0, term = 1; term > 1e-9 * sum; k++) sum += term *= z / ((samples + k) * (k + 1));
    return Math.log(sum);
  }
  const [a, b] = [samples - 0.5, samples + 0.5];
  const root = Math.sqrt(b * b + 4 * z);
  return root - b - a * Math.log((a + root) / (a + b));
}

/**
 * The energy y, in units of the noise variance, at which an on and an off symbol are equally likely, for L `samples`
 * and an on-energy λ = `signal`: where exp(−λ)·₀F₁(; L; λy) = 1.
 */
export function onOffThreshold(signal: number, samples: number): number {
  if (signal < 1e-4) return samples;
  return bisect((energy) => logLikelihood(samples, signal * energy) > signal, samples / 2, 2 * samples + signal, 24);
}
