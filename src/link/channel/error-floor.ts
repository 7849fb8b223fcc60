import type { Radio } from "../../phy/radio";
import type { Reception, Sections } from "./types";
import { isLikeNoise } from "./disturbance";
import { hasEchoes } from "./multipath";

// The margin allows for noise alone. Intersymbol interference loses packets that the margin does not account for.

/** Root-raised-cosine pulses overlap. A matched filter separates them, but an energy detector cannot. */
export const pulsesOverlap = ({ pulse, slotSamples }: Radio, windowSamples: number): boolean =>
  windowSamples > 0 && pulse === "rrc" && slotSamples > 1;

/** Noise alone loses under one packet in 200 at this margin. The errors of a short packet fall more slowly. */
export const safeMarginDb = (bitCount: number): number => (bitCount < 100 ? 6.5 : 3);

/** Whether a packet was lost over multipath although the margin was too good for the noise to be the cause. */
export function lostToOverlap(channel: Sections, reception: Reception): boolean {
  const { profile, noise, interference } = channel;
  if (reception.bitErrors === 0 || !hasEchoes(channel) || profile?.model === "flat") return false;
  if (!isLikeNoise(interference)) return false;
  return !(noise?.varianceMw || interference?.whiteMw) || (reception.marginDb ?? 0) >= safeMarginDb(reception.bits);
}

export const OVERLAP_REMEDY = "Lower the rate, or use an equaliser.";

export const LOST_TO_OVERLAP = `This packet was lost to echoes that overlap later symbols. They make an error floor, which the margin does not show. ${OVERLAP_REMEDY}`;
