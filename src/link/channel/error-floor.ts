import type { Radio } from "../../phy/radio";
import type { Reception, Sections } from "./types";
import { isLikeNoise } from "./disturbance";
import { hasEchoes } from "./multipath";

// A margin is reckoned for noise alone. Where symbols overlap, packets are lost that it does not foresee.

/** Root-raised-cosine pulses overlap, and only a matched filter parts them. */
export const pulsesOverlap = ({ pulse, slotSamples }: Radio, windowSamples: number): boolean =>
  windowSamples > 0 && pulse === "rrc" && slotSamples > 1;

/** Noise alone loses under one packet in 200 at this margin. The errors of a short packet fall more slowly. */
export const safeMarginDb = (bitCount: number): number => (bitCount < 100 ? 6.5 : 3);

/** Whether a packet that crossed a multipath channel was lost, though the noise cannot have done it. */
export function lostToOverlap(channel: Sections, reception: Reception): boolean {
  const { profile, noise, interference } = channel;
  if (reception.bitErrors === 0 || !hasEchoes(channel) || profile?.model === "flat") return false;
  if (!isLikeNoise(interference)) return false;
  return !(noise?.varianceMw || interference?.whiteMw) || (reception.marginDb ?? 0) >= safeMarginDb(reception.bits);
}

export const OVERLAP_REMEDY = "Lower the rate, or use an equaliser.";

export const LOST_TO_OVERLAP = `This packet was lost to echoes that overlap later symbols. They make an error floor, which the margin does not show. ${OVERLAP_REMEDY}`;
