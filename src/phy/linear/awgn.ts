import { bisect, integrate } from "../../base/solve";
import { spend } from "../../base/effort";
import { memoize } from "../../base/memo";
import { logChoose, logPoissonMass, noncentralGammaCdf } from "../../random/distributions";
import { gammaTail, normalTail } from "../../vendor/special";
import { CONSTELLATIONS, gray } from "./constellations";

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

const ones = (label: number): number => (label & 1) + ((label >> 1) & 1) + (label >> 2);

/** The BER of Gray-coded M-ary phase keying, given the probability that the phase errs by more than an angle. */
function phaseKeyingBer(order: number, exceeds: (angle: number) => number): number {
  const meanBitErrors = (steps: number): number => {
    let total = 0;
    for (let sent = 0; sent < order; sent++) total += ones(gray(sent) ^ gray((sent + steps) % order));
    return total / order;
  };
  let errors = 0;
  for (let steps = 1; steps <= order / 2; steps++) {
    errors += (meanBitErrors(steps) - meanBitErrors(steps - 1)) * exceeds(((2 * steps - 1) * Math.PI) / order);
  }
  return errors / Math.log2(order);
}

/** P(|phase error| > angle) against a perfect reference, in Craig's form. */
export const coherentPhaseTail = (esN0: number, angle: number): number =>
  integrate((t) => Math.exp((-esN0 * Math.sin(angle) ** 2) / Math.sin(t) ** 2), 1e-9, Math.PI - angle) / Math.PI;

/** P(|phase error| > angle) between two noisy symbols, in Pawula's form. */
const differentialPhaseTail = (esN0: number, angle: number): number =>
  integrate((t) => Math.exp((-esN0 * Math.sin(angle) ** 2) / (1 + Math.cos(angle) * Math.cos(t))), 0, Math.PI - angle) /
  Math.PI;

/** P(Binomial(2L − 1, ½) ≤ L − 1 − n) for each n at which it is not negligible. */
const squareLawWeights = memoize((branches: number): number[] => {
  const weights = new Array<number>(Math.min(branches, Math.ceil(10 * Math.sqrt(branches))));
  for (let n = weights.length - 1, sum = 0; n >= 0; n--) {
    sum += Math.exp(logChoose(2 * branches - 1, branches - 1 - n) - (2 * branches - 1) * Math.LN2);
    weights[n] = sum;
  }
  return weights;
});

/** Binary signals with square-law combining of L branches: ½·exp(−x) for L = 1. */
function squareLawBer(x: number, branches: number): number {
  const weights = squareLawWeights(branches);
  spend(100 * weights.length);
  return weights.reduce((sum, weight, n) => sum + weight * Math.exp(logPoissonMass(n, x)), 0);
}

/**
 * The probability that the sum of L differential products falls beyond a line at `angle` from its mean. That is P(B >
 * A) for two noncentral gamma variables of shape L, with Es/N0·(1 ± sin angle). It is found by Lugannani and Rice's
 * saddle point approximation.
 */
function halfPlaneTail(esN0: number, repeats: number, angle: number): number {
  const [a, b] = [esN0 * (1 + Math.sin(angle)), esN0 * (1 - Math.sin(angle))];
  const s = bisect((x) => (2 * repeats * x) / (1 - x * x) + b / (1 - x) ** 2 > a / (1 + x) ** 2, 0, 1);
  const cumulant = -repeats * Math.log(1 - s * s) + (b * s) / (1 - s) - (a * s) / (1 + s);
  const curvature = (2 * repeats * (1 + s * s)) / (1 - s * s) ** 2 + (2 * b) / (1 - s) ** 3 + (2 * a) / (1 + s) ** 3;
  const w = Math.sqrt(-2 * cumulant);
  return normalTail(w) + (Math.exp(cumulant) / Math.sqrt(2 * Math.PI)) * (1 / (s * Math.sqrt(curvature)) - 1 / w);
}

/** The BER of DQPSK or D8PSK with spreading, to about 1% where it is below 0.1. */
export function spreadDifferentialBer(bitsPerSymbol: number, repeats: number, esN0: number): number {
  const boundaries = bitsPerSymbol === 2 ? [Math.PI / 4] : [Math.PI / 8, (3 * Math.PI) / 8];
  return boundaries.reduce((sum, angle) => sum + (2 * halfPlaneTail(esN0, repeats, angle)) / bitsPerSymbol, 0);
}

function onOffBer(signal: number, samples: number): number {
  const threshold = onOffThreshold(signal, samples);
  const falseAlarm = gammaTail(threshold, samples);
  return falseAlarm < 1e-30 ? falseAlarm : (falseAlarm + noncentralGammaCdf(threshold, samples, signal)) / 2;
}

/**
 * The BER before decoding on white noise, or undefined where no exact form is known. `esN0` is the energy of a symbol
 * with all its repeats. `windowSamples` is 0 unless the detector sums energy.
 */
export function rawBer(modulation: string, spreading: number, windowSamples: number, esN0: number): number | undefined {
  const order = 2 ** CONSTELLATIONS[modulation].bitsPerSymbol;
  switch (modulation) {
    case "bpsk":
      return normalTail(Math.sqrt(2 * esN0));
    case "qpsk":
      return normalTail(Math.sqrt(esN0));
    case "8psk":
      return phaseKeyingBer(order, (angle) => coherentPhaseTail(esN0, angle));
    case "16qam": {
      const distance = Math.sqrt(esN0 / 5);
      return (3 * normalTail(distance) + 2 * normalTail(3 * distance) - normalTail(5 * distance)) / 4;
    }
    case "dbpsk":
      return squareLawBer(esN0, spreading);
    case "dqpsk":
    case "d8psk":
      return spreading > 1 ? undefined : phaseKeyingBer(order, (angle) => differentialPhaseTail(esN0, angle));
    case "ook":
      return windowSamples ? onOffBer(2 * esN0, windowSamples * spreading) : normalTail(Math.sqrt(esN0));
    case "ppm":
      return windowSamples ? squareLawBer(esN0 / 2, windowSamples * spreading) : normalTail(Math.sqrt(esN0));
  }
}
