import { spend } from "../base/effort";
import { bisect } from "../base/solve";
import { fromDb } from "../base/units";
import { fadingLaw, type FadingModel } from "../propagation/models/fading";
import { FADING_PARAMETERS } from "../propagation/models/fading-table";
import { meanOf } from "../base/lists";

// Finds which of the fading node's distributions fits a series of levels best. Radios round their levels, often to a
// whole dB, so the likelihood is computed from the counts in a histogram.

export interface Candidate {
  readonly distribution: FadingModel;
  readonly parameters: readonly [number, number];
  /** The Bayesian information criterion (Schwarz) minus the best one's. Under 2 is as good; over 10 is ruled out. */
  readonly score: number;
}

/** A histogram bin, which counts the levels from `lowDb` to `highDb`. */
export interface Bin {
  readonly lowDb: number;
  readonly highDb: number;
  readonly count: number;
}

/** A histogram of the levels. Rounded levels get one bin for each value; others get about `most` equal bins. */
export function binsOf(levelsDb: readonly number[], most = 120): Bin[] {
  spend(200 * levelsDb.length);
  const sorted = Float64Array.from(levelsDb).sort();
  const span = sorted[sorted.length - 1] - sorted[0];
  const least = sorted.reduce(
    (gap, level, i) => (level - sorted[i - 1] > 1e-6 ? Math.min(gap, level - sorted[i - 1]) : gap),
    span,
  );
  const width = least * Math.ceil(span / least / most) || 1;
  const startDb = sorted[0] - (least || 1) / 2;
  const counts = new Map<number, number>();
  for (const level of sorted) {
    const bin = Math.floor((level - startDb) / width);
    counts.set(bin, (counts.get(bin) ?? 0) + 1);
  }
  return [...counts].map(([bin, count]) => ({
    lowDb: startDb + bin * width,
    highDb: startDb + (bin + 1) * width,
    count,
  }));
}

export const shareBelow = ({ distribution, parameters }: Omit<Candidate, "score">, levelDb: number): number =>
  fadingLaw(distribution, ...parameters).amplitudeCdf(fromDb(levelDb / 2));

/**
 * Fits the five distributions to levels relative to their mean power, and returns the best fit first. Neighbouring
 * readings of a trace are correlated, so the readings count as only `independent` samples.
 */
export function rankDistributions(levelsDb: readonly number[], independent: number): Candidate[] {
  spend(2e7);
  const bins = binsOf(levelsDb);
  const logLikelihood = (distribution: FadingModel, parameters: [number, number]): number =>
    bins.reduce((sum, { lowDb, highDb, count }) => {
      const share = shareBelow({ distribution, parameters }, highDb) - shareBelow({ distribution, parameters }, lowDb);
      return sum + count * Math.log(Math.max(share, 1e-15));
    }, 0);

  /** The maximum-likelihood fit of one free parameter x, within the limits of the fading node's fields. */
  function fitted(
    distribution: FadingModel,
    at: (x: number) => [number, number],
    low: number,
    high: number,
  ): Candidate {
    const likelihoodAt = (x: number): number => logLikelihood(distribution, at(x));
    const coarse = Array.from({ length: 11 }, (_, i) => low + ((high - low) * i) / 10);
    const likelihoods = coarse.map(likelihoodAt);
    const peak = likelihoods.indexOf(Math.max(...likelihoods));
    const falls = (x: number): boolean => likelihoodAt(x + 1e-4) <= likelihoodAt(x);
    const best = bisect(falls, coarse[Math.max(0, peak - 1)], coarse[Math.min(10, peak + 1)], 14);
    const penalty = FADING_PARAMETERS[distribution].length * Math.log(independent);
    return {
      distribution,
      parameters: at(best),
      score: penalty - (2 * likelihoodAt(best) * independent) / levelsDb.length,
    };
  }

  const logMean = Math.max(-5, meanOf(levelsDb.map((levelDb) => (levelDb * Math.LN10) / 20)));
  const mean = meanOf(levelsDb.map((levelDb) => fromDb(levelDb / 2)));
  const all = [
    fitted("rayleigh", () => [0, 0], 0, 0),
    fitted("rice", (kDb) => [kDb, 0], -20, 30),
    fitted("nakagami", (x) => [Math.exp(x), 0], Math.log(0.5), Math.log(100)),
    fitted("log-normal", (x) => [logMean, Math.exp(x)], Math.log(0.01), Math.log(2)),
    fitted("gamma", (x) => [Math.exp(x), Math.max(0.001, mean / Math.exp(x))], 0, Math.log(100)),
  ].sort((a, b) => a.score - b.score);
  return all.map((one) => ({ ...one, score: one.score - all[0].score }));
}
