import { fromDb, toDb } from "../../base/units";
import { bitsPerAirSymbol } from "../../phy/families";
import type { Interference, Interferer, Sections } from "./types";

const isUnsteady = ({ form, burstsS, inBandMw }: Interferer): boolean =>
  inBandMw > 0 && (form !== "white" || burstsS !== undefined);

/** The interferers that steady white noise does not stand for. */
export const unsteadyOf = (interference: Interference | undefined): Interferer[] =>
  interference?.sources.filter(isUnsteady) ?? [];

/** Those, and the ones that fade: all that differ from packet to packet. */
export const changingOf = (interference: Interference | undefined): Interferer[] =>
  interference?.sources.filter((source) => isUnsteady(source) || (source.faded && source.inBandMw > 0)) ?? [];

/** Whether the formulas of white noise hold. */
export const isLikeNoise = (interference: Interference | undefined): boolean =>
  !interference || unsteadyOf(interference).length === 0;

/**
 * Eb over the density of all that disturbs the detector: the noise with the receiver's loss, and the interference as
 * white noise. Undefined where nothing does.
 */
export function disturbedEbN0Db({ packet, noise, interference }: Sections, lossDb: number): number | undefined {
  if (!packet || !noise) return undefined;
  if (!interference?.asNoiseMw) return noise.ebN0Db === undefined ? undefined : noise.ebN0Db - lossDb;
  const disturbanceMw = noise.varianceMw * fromDb(lossDb) + interference.asNoiseMw;
  return noise.receivedPowerDbm + toDb(packet.samplesPerSymbol / bitsPerAirSymbol(packet) / disturbanceMw);
}

/** Whether the interference, against the noise, differs from packet to packet. */
export const interferenceVaries = ({ interference, noise }: Sections): boolean =>
  interference !== undefined &&
  (!isLikeNoise(interference) || interference.sources.some(({ faded }) => faded) || noise?.reference === "packet");
