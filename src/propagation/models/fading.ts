import { memoize } from "../../base/memo";
import { bisect } from "../../base/solve";
import { fromDb } from "../../base/units";
import { noncentralGammaCdf } from "../../random/distributions";
import { gammaCdf, gammaQuantile, normalQuantile, normalTail } from "../../vendor/special";
import { type FADING_LABELS } from "./fading-table";

export type FadingModel = keyof typeof FADING_LABELS;
/** The fading `body` has Rice's distribution. */
export type LawName = FadingModel | "body";

/** The correlation that defines the coherence time. */
export const COHERENT = 0.7;

/** A fading distribution. It maps two standard normals to a coefficient, so smooth normals give smooth fading. */
export interface FadingLaw {
  coefficient(first: number, second: number): { re: number; im: number };
  amplitudeCdf(amplitude: number): number;
  /** The correlation that the normals must have for the fading's correlation to be 0.7. */
  normalCorrelation(): number;
  /** The downward crossings of an amplitude in unit time, if the normals' slope has variance 1 (Rice's formula). */
  crossingRate(amplitude: number): number;
}

/** h = √(K/(K+1)) + complex normal of variance 1/(K+1) */
export function riceCoefficient(k: number, first: number, second: number): { re: number; im: number } {
  const deviation = Math.sqrt(0.5 / (k + 1));
  return { re: Math.sqrt(k / (k + 1)) + deviation * first, im: deviation * second };
}

/** The power of Rice fading has the correlation (ρ² + 2Kρ)/(1 + 2K). */
function rice(k: number): FadingLaw {
  const deviation = Math.sqrt(0.5 / (k + 1));
  const amplitudeCdf = (amplitude: number): number => noncentralGammaCdf((k + 1) * amplitude ** 2, 1, k);
  return {
    coefficient: (first, second) => riceCoefficient(k, first, second),
    amplitudeCdf,
    normalCorrelation: () => Math.sqrt(k * k + COHERENT * (1 + 2 * k)) - k,
    crossingRate(amplitude) {
      const step = 1e-4 * amplitude * deviation;
      const density = Math.max(0, amplitudeCdf(amplitude + step) - amplitudeCdf(amplitude - step)) / (2 * step);
      return (deviation * density) / Math.sqrt(2 * Math.PI);
    },
  };
}

/** For f(g) of a normal g, the correlation is Σ cₙ²ρⁿ / Σ cₙ² over its Hermite coefficients cₙ (Mehler's formula). */
function normalCorrelationFor(transform: (normal: number) => number): number {
  const coefficients = new Array<number>(24).fill(0);
  for (let g = -8; g <= 8; g += 0.125) {
    const weighted = transform(g) * Math.exp((-g * g) / 2);
    for (let n = 1, before = 1, hermite = g; n < coefficients.length; n++) {
      coefficients[n] += weighted * hermite;
      [before, hermite] = [hermite, (g * hermite - Math.sqrt(n) * before) / Math.sqrt(n + 1)];
    }
  }
  const covariance = (rho: number): number => coefficients.reduce((sum, c, n) => sum + c * c * rho ** n, 0);
  return bisect((rho) => covariance(rho) >= COHERENT * covariance(1), 0, 1);
}

/** The first normal sets the amplitude through its quantile, and the second a uniform phase. */
function byQuantile(amplitudeAt: (normal: number) => number, amplitudeCdf: (amplitude: number) => number): FadingLaw {
  return {
    coefficient(first, second) {
      const [amplitude, phase] = [amplitudeAt(first), 2 * Math.PI * normalTail(second)];
      return { re: amplitude * Math.cos(phase), im: amplitude * Math.sin(phase) };
    },
    amplitudeCdf,
    normalCorrelation: memoize(() => normalCorrelationFor(amplitudeAt)),
    crossingRate: (amplitude) => Math.exp(-(normalQuantile(amplitudeCdf(amplitude)) ** 2) / 2) / (2 * Math.PI),
  };
}

const gammaAt = (normal: number, shape: number): number =>
  gammaQuantile(normalTail(Math.abs(normal)), shape, normal > 0);

/** The distribution of a model. Its parameters are K in dB; m; the mean and σ of ln a; or shape and scale. */
export const fadingLaw = memoize((model: LawName, first: number, second: number): FadingLaw => {
  switch (model) {
    case "rayleigh":
      return rice(0);
    case "rice":
    case "body":
      return rice(fromDb(first));
    case "nakagami":
      return byQuantile(
        (g) => Math.sqrt(gammaAt(g, first) / first),
        (a) => gammaCdf(first * a * a, first),
      );
    case "log-normal":
      return byQuantile(
        (g) => Math.exp(first + second * g),
        (a) => normalTail((first - Math.log(a)) / second),
      );
    case "gamma":
      return byQuantile(
        (g) => second * gammaAt(g, first),
        (a) => gammaCdf(a / second, first),
      );
  }
});
