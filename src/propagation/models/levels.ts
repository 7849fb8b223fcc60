import { memoize } from "../../base/memo";
import { fromDb, NEPERS_PER_DB } from "../../base/units";
import type { LawName } from "./fading";

/** A random gain as ascending levels and their probabilities, fine enough to average an error rate over. */
export interface Levels {
  readonly levelsDb: readonly number[];
  readonly masses: readonly number[];
}

export const STEADY: Levels = { levelsDb: [0], masses: [1] };

/** Levels whose probability is below exp(−RAREST) times that of the likeliest level are left out. */
const RAREST = 60;
const WIDEST_STEP_DB = 0.25;

/** Samples a density for the trapezoid rule, outwards from a level near its peak. */
function sampled(logDensity: (levelDb: number) => number, peakDb: number, stepDb: number): Levels {
  const top = logDensity(peakDb);
  const side = (way: number): number[] => {
    const weights: number[] = [];
    for (let log = 0; log > -RAREST; weights.push(Math.exp(log)))
      log = logDensity(peakDb + way * stepDb * (weights.length + 1)) - top;
    return weights;
  };
  const lower = side(-1).reverse();
  const weights = [...lower, 1, ...side(1)];
  const total = weights.reduce((sum, weight) => sum + weight);
  return {
    levelsDb: weights.map((_, i) => peakDb + (i - lower.length) * stepDb),
    masses: weights.map((weight) => weight / total),
  };
}

/** ln I₀(x), by the power series, or by the asymptotic expansion for a large x. */
function logBessel(x: number): number {
  if (x > 30) return x - Math.log(2 * Math.PI * x) / 2 + Math.log1p((1 + (9 / 16 + 225 / 384 / x) / x) / (8 * x));
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-12 * sum; k++) sum += term *= (x * x) / (4 * k * k);
  return Math.log(sum);
}

const stepFor = (deviationDb: number): number => Math.min(WIDEST_STEP_DB, deviationDb / 3);

function riceLevels(k: number, stepDb: number, peakDb = 0): Levels {
  const density = (levelDb: number): number => {
    const power = fromDb(levelDb);
    return NEPERS_PER_DB * levelDb - (k + 1) * power + logBessel(2 * Math.sqrt(k * (k + 1) * power));
  };
  return sampled(density, peakDb, stepDb);
}

/** Coarse levels for a K factor that only one trial uses: a sixth of the usual ones, offset by `phase` in [0, 1). */
export function fewRiceLevels(kFactorDb: number, phase: number): Levels {
  const k = fromDb(kFactorDb);
  const stepDb = Math.min(6 * WIDEST_STEP_DB, 4 / Math.sqrt(k + 1));
  return riceLevels(k, stepDb, (phase - 0.5) * stepDb);
}

/** The levels of the power, in dB, for each distribution of `fadingLaw`. */
export const fadingLevels = memoize((model: LawName, first: number, second: number): Levels => {
  switch (model) {
    case "rayleigh":
    case "rice":
    case "body": {
      const k = model === "rayleigh" ? 0 : fromDb(first);
      return riceLevels(k, stepFor(6 / Math.sqrt(k + 1)));
    }
    case "nakagami":
      return sampled(
        (levelDb) => first * (NEPERS_PER_DB * levelDb - fromDb(levelDb)),
        0,
        stepFor(4 / Math.sqrt(first)),
      );
    case "log-normal": {
      const [meanDb, deviationDb] = [(2 * first) / NEPERS_PER_DB, (2 * second) / NEPERS_PER_DB];
      return sampled((levelDb) => -(((levelDb - meanDb) / deviationDb) ** 2) / 2, meanDb, stepFor(deviationDb));
    }
    case "gamma": {
      const density = (levelDb: number): number => (first * NEPERS_PER_DB * levelDb) / 2 - fromDb(levelDb / 2) / second;
      return sampled(density, (2 * Math.log(first * second)) / NEPERS_PER_DB, stepFor(8 / Math.sqrt(first)));
    }
  }
}, 4);

/** The levels with normal shadowing added to each. */
export const shadowed = memoize((levels: Levels, sigmaDb: number): Levels => {
  if (sigmaDb === 0) return levels;
  const stepDb = stepFor(sigmaDb);
  const reach = Math.ceil((Math.sqrt(2 * RAREST) * sigmaDb) / stepDb);
  const first = Math.floor(levels.levelsDb[0] / stepDb) - reach;
  const masses = new Array<number>(
    Math.ceil(levels.levelsDb[levels.levelsDb.length - 1] / stepDb) + reach - first + 1,
  ).fill(0);
  const scale = stepDb / sigmaDb / Math.sqrt(2 * Math.PI);
  levels.levelsDb.forEach((levelDb, i) => {
    const middle = Math.round(levelDb / stepDb);
    for (let at = middle - reach; at <= middle + reach; at++)
      masses[at - first] += levels.masses[i] * scale * Math.exp(-(((at * stepDb - levelDb) / sigmaDb) ** 2) / 2);
  });
  return { levelsDb: masses.map((_, i) => (first + i) * stepDb), masses };
}, 4);
