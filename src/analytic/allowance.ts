// The allowance: how far the fast method's formulas may be off on a link.
import { interferenceVaries, unsteadyOf } from "../link/channel/disturbance";
import type { Channel } from "../link/channel/types";
import { VARIED_DB } from "./obstacles";
import type { FastFigure, FastTally, TallyData } from "../experiment/statistics/tally";
import { motionPeriodS } from "../propagation/motion/postures";
import { fadingFollowsShadowing } from "../link/registry";
import { pathsAreDrawn } from "../link/channel/multipath";
import { familyOf } from "../phy/families";

export type FastCounts = Pick<TallyData, "trials" | "distributions"> & { readonly fast: FastTally };

/** Whether the trials differ in anything besides the shadowing and fading that the fast method sums over. */
export function channelsDiffer(sample: Channel): boolean {
  const { recipe, link } = sample;
  return (
    pathsAreDrawn(sample) ||
    interferenceVaries(sample) ||
    motionPeriodS(link) !== undefined ||
    fadingFollowsShadowing(recipe)
  );
}

const BURSTS_ALLOWANCE = 0.07;

/** The relative error that the formulas may have; docs/fast.md gives what was measured. */
export function allowance(sample: Channel, counts: FastCounts, figure: FastFigure): number {
  if (!sample.packet) return 0;
  const { ebN0Db } = counts.distributions;
  const own = familyOf(sample.packet.modulation).allowance(sample.packet, figure, {
    overlapping: Boolean(counts.fast.overlapping),
    varied: channelsDiffer(sample) || (ebN0Db !== undefined && ebN0Db.squares > VARIED_DB ** 2 * ebN0Db.count),
    extrapolated: isExtrapolated(sample, counts),
  });
  // A burst's edges cut through codewords and repeats. Links with very short bursts are counted instead.
  const inBursts = unsteadyOf(sample.interference).some(({ burstsS }) => burstsS);
  return inBursts ? Math.max(own, BURSTS_ALLOWANCE) : own;
}

/** Whether the BER comes from levels beyond the table of counts. Under Rayleigh fading, low levels decide it. */
export const isExtrapolated = ({ packet, fading, noise }: Channel, { fast, trials }: FastCounts): boolean =>
  packet !== undefined &&
  !(fading?.model === "rayleigh" && noise?.reference === "mean") &&
  fast.ber.sum / trials < (familyOf(packet.modulation).leastCountedBer?.(packet) ?? 0);
