import { fromDb, toDb } from "../../base/units";
import { bitsPerAirSymbol } from "../../phy/families";
import type { Interference, Interferer, Sections } from "./types";

const isUnsteady = ({ form, burstsS, inBandMw }: Interferer): boolean =>
  inBandMw > 0 && (form !== "white" || burstsS !== undefined);

/** The interferers that cannot be treated as steady white noise. */
export const unsteadyOf = (interference: Interference | undefined): Interferer[] =>
  interference?.sources.filter(isUnsteady) ?? [];

/** The interferers that differ from packet to packet: the unsteady ones, and those that fade. */
export const changingOf = (interference: Interference | undefined): Interferer[] =>
  interference?.sources.filter((source) => isUnsteady(source) || (source.faded && source.inBandMw > 0)) ?? [];

/** Whether the formulas of white noise hold. */
export const isLikeNoise = (interference: Interference | undefined): boolean =>
  !interference || unsteadyOf(interference).length === 0;

/**
 * Eb divided by the density of all that disturbs the detector: the noise with the implementation loss, and the
 * interference as white noise. It is undefined where there is neither.
 */
export function disturbedEbN0Db({ packet, noise, interference }: Sections, lossDb: number): number | undefined {
  if (!packet || !noise) return undefined;
  if (!interference?.asNoiseMw) return noise.ebN0Db === undefined ? undefined : noise.ebN0Db - lossDb;
  const disturbanceMw = noise.varianceMw * fromDb(lossDb) + interference.asNoiseMw;
  return noise.receivedPowerDbm + toDb(packet.samplesPerSymbol / bitsPerAirSymbol(packet) / disturbanceMw);
}

/** Whether the ratio of interference to noise differs from packet to packet. */
export const interferenceVaries = ({ interference, noise }: Sections): boolean =>
  interference !== undefined &&
  (!isLikeNoise(interference) || interference.sources.some(({ faded }) => faded) || noise?.reference === "packet");
