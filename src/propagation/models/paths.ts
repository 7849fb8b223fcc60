import { counted, fromDb, nanoseconds, toDb } from "../../base/units";
import { powerAt } from "../../dsp/samples";
import type { Paths } from "../../dsp/taps";
import type { Samples } from "../../dsp/workspace";
import type { RandomStream } from "../../random/stream";
import type { ProfileParameter } from "./profile-table";

const DB_PER_E_FOLD = toDb(Math.E);

export interface DelayStatistics {
  meanDelayNs: number;
  rmsDelaySpreadNs: number;
  /** Σ|a|², which multiplies the path gain. */
  energy: number;
}

/** The mean delay and the RMS delay spread: the mean and standard deviation of the delays, weighted by power. */
export function delayStatistics({ delaysNs, re, im }: Paths): DelayStatistics {
  let energy = 0;
  let first = 0;
  let second = 0;
  for (let path = 0; path < delaysNs.length; path++) {
    const power = re[path] * re[path] + im[path] * im[path];
    energy += power;
    first += power * delaysNs[path];
    second += power * delaysNs[path] * delaysNs[path];
  }
  const meanDelayNs = energy > 0 ? first / energy : 0;
  return { meanDelayNs, rmsDelaySpreadNs: Math.sqrt(Math.max(0, (second / energy || 0) - meanDelayNs ** 2)), energy };
}

/**
 * Roughly the energy at a receiver that cannot resolve paths within `spanNs` of each other: Σ|Σa|², with the inner sum
 * over each such group of paths. It is below Σ|a|² if paths cancel. The delays must be in ascending order.
 */
export function coherentEnergy({ delaysNs, re, im }: Paths, spanNs: number): number {
  let energy = 0;
  for (let path = 0; path < delaysNs.length;) {
    const endNs = delaysNs[path] + spanNs;
    let sumRe = 0;
    let sumIm = 0;
    for (; path < delaysNs.length && delaysNs[path] <= endNs; path++) {
      sumRe += re[path];
      sumIm += im[path];
    }
    energy += sumRe * sumRe + sumIm * sumIm;
  }
  return energy;
}

/** The mean level of a later path relative to the first, in dB: γ0 + 10·log10(exp(−t/Γ)). */
export const decayLevelDb = (riceFactorDb: number, decayNs: number, delayNs: number): number =>
  riceFactorDb - (DB_PER_E_FOLD * delayNs) / decayNs;

/** The number of paths L: Poisson, with a draw of 0 counted as 1. */
export const drawPathCount = (meanPaths: number, random: RandomStream): number =>
  Math.max(1, random.poisson(meanPaths));

/**
 * h(t) = Σ a_l·exp(jφ_l)·δ(t − t_l) for l = 0 … L−1
 *
 * t_l  0 for l = 0, then exponential gaps
 * φ_l  uniform on [0, 2π)
 * a_l  10·log10|a_l|² is 0 for l = 0, and otherwise γ0 + 10·log10(exp(−t_l/Γ)) + S, with S normal
 *
 * `normals` holds 2L complex normals of unit power, which come far faster in bulk than single draws. Of such a value
 * the power is exponential and the phase uniform, independently, so the first L give the gaps and the phases.
 */
export function pathsFrom(
  { meanGapNs, decayNs, riceFactorDb, sigmaDb }: Readonly<Record<ProfileParameter, number>>,
  firstPathVaries: boolean,
  normalize: "energy" | "first-path",
  normals: Samples,
): Paths {
  const count = normals.re.length / 2;
  const scatterDb = (path: number): number => sigmaDb * Math.SQRT2 * normals.re[count + path];
  const firstDb = firstPathVaries ? scatterDb(0) : 0;
  const delaysNs = new Array<number>(count);
  const re = new Array<number>(count);
  const im = new Array<number>(count);
  let energy = 0;
  for (let path = 0, delayNs = 0; path < count; path++) {
    const exponential = powerAt(normals, path);
    if (path > 0) delayNs += meanGapNs * exponential;
    const power = path === 0 ? 1 : fromDb(decayLevelDb(riceFactorDb, decayNs, delayNs) + scatterDb(path) - firstDb);
    const scale = Math.sqrt(power / (exponential || 1));
    delaysNs[path] = delayNs;
    re[path] = scale * (exponential ? normals.re[path] : 1);
    im[path] = scale * normals.im[path];
    energy += power;
  }
  const scale = normalize === "energy" ? 1 / Math.sqrt(energy) : 1;
  for (let path = 0; path < count; path++) {
    re[path] *= scale;
    im[path] *= scale;
  }
  return { delaysNs, re, im };
}

/** "12 paths, spread 20.1 ns". One path has no spread. */
export const pathsText = ({
  delaysNs,
  rmsDelaySpreadNs,
}: Pick<Paths, "delaysNs"> & { rmsDelaySpreadNs: number }): string =>
  counted(delaysNs.length, "path") + (delaysNs.length > 1 ? `, spread ${nanoseconds(rmsDelaySpreadNs)}` : "");
