import { studentCritical } from "../../random/distributions";
import { gammaBound, type Interval } from "./intervals";

/** Sums of the probabilities x that the fast method's trials gave for one figure. */
export interface Mean {
  sum: number;
  /** Σ(x/worst)². Dividing by the worst value keeps the squares from underflowing. */
  squares: number;
  worst: number;
}

export const emptyMean = (): Mean => ({ sum: 0, squares: 0, worst: 0 });

export function mergeMean(into: Mean, { sum, squares, worst }: Mean): void {
  if (worst === 0) return;
  const most = Math.max(into.worst, worst);
  into.squares = into.squares * (into.worst / most) ** 2 + squares * (worst / most) ** 2;
  into.sum += sum;
  into.worst = most;
}

export const addToMean = (into: Mean, probability: number): void =>
  mergeMean(into, { sum: probability, squares: 1, worst: probability });

/**
 * A 95% confidence interval for the mean, with the sum taken as gamma distributed. If channels vary, rare ones may be
 * far worse than any seen, so the upper end allows for one more trial that is three times as bad as the worst. If all
 * trials gave 0, it allows for a few trials at `most`, the highest probability that the figure can have.
 */
export function meanInterval({ sum, squares, worst }: Mean, trials: number, varies: boolean, most: number): Interval {
  if (sum === 0) return { low: 0, high: varies ? Math.min(most, (3.69 * most) / trials) : 0 };
  if (trials < 2 && varies) return { low: 0, high: 1 };
  const total = sum / worst;
  const seen =
    trials < 2
      ? 0
      : ((squares - total ** 2 / trials) * trials * (studentCritical(trials - 1) / 1.96) ** 2) / (trials - 1);
  const variance = Math.max(seen, 1e-12 * total ** 2);
  const extra = varies ? Math.max(0, Math.min(3, Math.max(1, most / worst)) - total / trials) : 0;
  const [low, high] = [gammaBound(0.025, total, variance), gammaBound(0.975, total + extra, variance + extra ** 2)];
  return { low: (Math.min(low, total) * worst) / trials, high: Math.min(1, (high * worst) / trials) };
}
