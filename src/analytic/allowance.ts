// How far the fast method's formulas may be off on a link.
import { interferenceVaries, unsteadyOf } from "../link/channel/disturbance";
import type { Channel, Packet } from "../link/channel/types";
import { MODULATIONS, hasConstantEnvelope } from "../phy/modulations";
import { VARIED_DB } from "./obstacles";
import { leastCountedBer } from "../phy/counted";
import type { FastFigure, FastTally, TallyData } from "../experiment/statistics/tally";
import { motionPeriodS } from "../propagation/motion/postures";
import { fadingFollowsShadowing } from "../link/registry";
import { pathsAreDrawn } from "../link/channel/multipath";

export type Counts = Pick<TallyData, "trials" | "distributions"> & { readonly fast: FastTally };

/** Whether trials differ in more than the fast method sums over. */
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
export function allowance(sample: Channel, counts: Counts, figure: FastFigure): number {
  if (!sample.packet) return 0;
  const own = hasConstantEnvelope(sample.packet.modulation)
    ? tableAllowance(sample.packet, sample, counts, figure)
    : formulaAllowance(sample.packet, sample, counts, figure);
  // The edges of a burst cut through codewords and repeats. Bursts that are all edge are counted.
  const inBursts = unsteadyOf(sample.interference).some(({ burstsS }) => burstsS);
  return inBursts ? Math.max(own, BURSTS_ALLOWANCE) : own;
}

/** Whether the BER rests on levels beyond the last that was counted. Under fading, the weak levels carry it. */
export const isExtrapolated = ({ packet, fading, noise }: Channel, { fast, trials }: Counts): boolean =>
  packet?.modulation === "gfsk" &&
  !(fading?.model === "rayleigh" && noise?.reference === "mean") &&
  fast.ber.sum / trials < leastCountedBer(packet);

function tableAllowance({ modulation, code }: Packet, sample: Channel, counts: Counts, figure: FastFigure): number {
  if (modulation === "gfsk" && code === "none") return figure === "ber" ? 0.005 : 0.03;
  return isExtrapolated(sample, counts) ? 2 : 0.1;
}

function formulaAllowance(
  { modulation, spreading, code }: Packet,
  sample: Channel,
  { fast, distributions: { ebN0Db } }: Counts,
  figure: FastFigure,
): number {
  const { kind, bitsPerSymbol } = MODULATIONS[modulation];
  const spreadPairs = kind === "differential" && spreading > 1;
  if (code !== "none") return spreadPairs || fast.overlapping || bitsPerSymbol > 2 ? 0.07 : 0.03;
  if (figure === "ber") return fast.overlapping || spreadPairs ? 0.02 : 0.005;
  const varied = channelsDiffer(sample) || (ebN0Db !== undefined && ebN0Db.squares > VARIED_DB ** 2 * ebN0Db.count);
  if (fast.overlapping) return varied ? 0.05 : 0.17;
  return spreadPairs ? 0.07 : 0.02;
}
