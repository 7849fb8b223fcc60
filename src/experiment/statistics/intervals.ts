import { studentCritical } from "../../random/distributions";
import { betaQuantile, gammaQuantile } from "../../vendor/special";

export interface Interval {
  low: number;
  high: number;
}

const TAIL = 0.025;
const Z_95 = studentCritical(Infinity);
/** Above this many events the exact quantiles are slow to compute, and Wilson's interval is as good. */
const MANY = 1e4;

/** The exact (Clopper–Pearson) 95% interval for `events` in `count` independent tries. */
export function binomialInterval(events: number, count: number): Interval {
  if (Math.min(events, count - events) > MANY) {
    const z = Z_95;
    const centre = (events + (z * z) / 2) / (count + z * z);
    const halfWidth = (z * Math.sqrt((events * (count - events)) / count + (z * z) / 4)) / (count + z * z);
    return { low: centre - halfWidth, high: centre + halfWidth };
  }
  return {
    low: events === 0 ? 0 : betaQuantile(TAIL, events, count - events + 1),
    high: events === count ? 1 : betaQuantile(1 - TAIL, events + 1, count - events),
  };
}

/** Sums over trials, each of which had e errors in n tries. The errors of one trial form a cluster. */
export interface Clusters {
  trials: number;
  /** The number of trials with at least one error. */
  failed: number;
  /** Σe, Σn, Σe², Σen, Σn², and the greatest e. */
  errors: number;
  tries: number;
  errorSquares: number;
  products: number;
  trySquares: number;
  worst: number;
}

export const emptyClusters = (): Clusters => ({
  trials: 0,
  failed: 0,
  errors: 0,
  tries: 0,
  errorSquares: 0,
  products: 0,
  trySquares: 0,
  worst: 0,
});

export function addCluster(clusters: Clusters, errors: number, tries: number): void {
  clusters.trials++;
  clusters.failed += errors > 0 ? 1 : 0;
  clusters.errors += errors;
  clusters.tries += tries;
  clusters.errorSquares += errors * errors;
  clusters.products += errors * tries;
  clusters.trySquares += tries * tries;
  clusters.worst = Math.max(clusters.worst, errors);
}

export function mergeClusters(into: Clusters, other: Clusters): void {
  for (const name of Object.keys(into) as (keyof Clusters)[]) {
    into[name] = name === "worst" ? Math.max(into.worst, other.worst) : into[name] + other[name];
  }
}

/** The quantile of the gamma distribution with a given mean and variance; Wilson–Hilferty where it is near normal. */
export function gammaBound(probability: number, mean: number, variance: number): number {
  const shape = (mean * mean) / variance;
  if (shape < MANY) return (gammaQuantile(probability, shape) * variance) / mean;
  return mean * (1 - 1 / (9 * shape) + (Math.sign(probability - 0.5) * Z_95) / (3 * Math.sqrt(shape))) ** 3;
}

/**
 * A 95% confidence interval for the error rate, with trials as the independent unit. The error count is taken as gamma
 * distributed, with the variance seen between trials. As in Fay and Feuer's interval for weighted counts, the upper end
 * allows for one more bad trial. That trial is as bad as the worst seen or, while few trials have failed, nearer to
 * `burst`, the errors that one bad trial could bring. With `longTail`, much of the mean comes from rare trials far
 * worse than any seen, so the interval allows for twice the worst trial, and trusts a few failures less.
 */
export function clusteredInterval(clusters: Clusters, burst: number, longTail = false): Interval {
  const { trials, failed, errors, tries, worst } = clusters;
  if (errors === 0) return { low: 0, high: Math.min(1, (binomialInterval(0, trials).high * trials * burst) / tries) };
  if (trials < 2) return { low: 0, high: 1 };
  const rate = errors / tries;
  const seen =
    (clusters.errorSquares - 2 * rate * clusters.products + rate * rate * clusters.trySquares) *
    (trials / (trials - 1));
  const variance = Math.max(seen * (studentCritical(trials - 1) / Z_95) ** 2, errors * (1 - rate), 1);
  const unseen = longTail ? Math.max(worst, Math.min(2 * worst, burst)) : worst;
  const extra = Math.max(1, unseen - errors / trials, burst / failed ** (longTail ? 1 : 2));
  return {
    low: Math.min(rate, gammaBound(TAIL, errors, variance) / tries),
    high: Math.min(1, gammaBound(1 - TAIL, errors + extra, variance + extra * extra) / tries),
  };
}
