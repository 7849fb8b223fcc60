import { short } from "../../base/units";
import type { Channel } from "../../link/channel/types";
import { allowance, channelsDiffer, isExtrapolated, type FastCounts } from "../../analytic/allowance";
import type { Interval } from "../statistics/intervals";
import { meanInterval } from "../statistics/means";
import type { FastFigure } from "../statistics/tally";
import { LEAST_CHANNELS } from "../../analytic/method";

export interface Estimate extends Interval {
  readonly value: number;
  /** The interval's half-width divided by the value. `sampling` is the part of it that more trials would shrink. */
  readonly precision: number;
  readonly sampling: number;
  /** The share of the value that comes from the worst trial. */
  readonly worstShare: number;
}

export function estimateOf(counts: FastCounts, sample: Channel, figure: FastFigure): Estimate {
  const { trials, fast } = counts;
  const mean = fast[figure];
  const value = Math.min(1, mean.sum / trials);
  const varies = channelsDiffer(sample) || fast.overlapping > 0 || mean.worst > 1.01 * value;
  const sampled = meanInterval(mean, trials, varies, figure === "ber" ? 0.5 : 1);
  const allowed = allowance(sample, counts, figure);
  const low = Math.max(0, value - Math.hypot(value - sampled.low, (allowed * value) / (1 + allowed)));
  const high = Math.min(1, value + Math.hypot(sampled.high - value, allowed * value));
  const over = (width: number): number => (width > 0 ? width / 2 / value : 0);
  return {
    value,
    low,
    high,
    precision: over(high - low),
    sampling: over(sampled.high - sampled.low),
    worstShare: varies ? mean.worst / mean.sum || 1 : 0,
  };
}

/** A mean is not trusted if one channel contributes more than this share of it. */
const MOST_SHARE = 0.05;

/** Whether a run may stop. In a search, it may also stop once the figure is clearly on one side of `target`. */
export function isPrecise(
  counts: FastCounts,
  sample: Channel,
  precision: number,
  figure: FastFigure = "ber",
  target?: number,
): boolean {
  const estimate = estimateOf(counts, sample, figure);
  if (target !== undefined && estimate.low > 1.5 * target) return true;
  const unsteady = channelsDiffer(sample) || counts.fast.outage.worst > (2 * counts.fast.outage.sum) / counts.trials;
  if (unsteady && counts.trials < LEAST_CHANNELS) return false;
  const trusted = estimate.worstShare <= MOST_SHARE / 2;
  if (target !== undefined && Math.min(estimate.high, estimate.value || 1) < target / (trusted ? 1.5 : 1e4))
    return true;
  // More trials cannot reduce the formulas' own error, so a run also stops once its sampling error is well below that.
  return (
    trusted && (estimate.precision <= precision || estimate.sampling <= Math.min(precision, estimate.precision / 3))
  );
}

/** The sums leave out gain levels that are this rare, so no interval's upper end is lower than this. */
const LEAST_UPPER_END = 1e-25;

export function fastColumns(counts: FastCounts, sample: Channel, withOutage: boolean): Record<string, number> {
  const figures: FastFigure[] = withOutage ? ["ber", "per", "outage"] : ["ber", "per"];
  const columns: Record<string, number> = {};
  for (const figure of figures) {
    const { value, low, high } = estimateOf(counts, sample, figure);
    columns[figure] = value;
    columns[`${figure}Low`] = low;
    columns[`${figure}High`] = Math.max(high, LEAST_UPPER_END);
  }
  return columns;
}

/** A relative error of the formulas above this raises a doubt. */
const NOTABLE_ERROR = 0.1;

export function fastDoubts(counts: FastCounts, sample: Channel, figure: FastFigure = "ber"): string[] {
  const { value, worstShare } = estimateOf(counts, sample, figure);
  const name = figure === "outage" ? figure : figure.toUpperCase();
  const allowed = allowance(sample, counts, figure);
  const rare = `A few rare channels or bit patterns carry the ${name}: one trial gives over ${short(100 * MOST_SHARE)}% of it. Rarer ones may give far more, so the interval may be too low. Allow more trials.`;
  const inexact = `On this link the fast method's ${name} may be ${short(100 * allowed)}% off, since it only estimates how errors cluster. The interval allows for that; count to do better.`;
  const beyond = `The ${name} lies below all that was counted for this code, and is extrapolated: it may be three times off, or more far down.`;
  const formulas = isExtrapolated(sample, counts) ? [beyond] : allowed > NOTABLE_ERROR ? [inexact] : [];
  return value === 0 ? [] : [...(worstShare > MOST_SHARE ? [rare] : []), ...formulas];
}
