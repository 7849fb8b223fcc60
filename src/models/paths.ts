import type { Paths } from "../dsp/taps";
import type { RandomStream } from "../random/stream";
import { fromDb, toDb } from "../units";
import type { ProfileParameter } from "./profile-table";

const DB_PER_E_FOLD = toDb(Math.E);

export interface DelayStatistics {
  meanDelayNs: number;
  rmsDelaySpreadNs: number;
  /** Σ|a|² */
  energy: number;
}

/** The mean and the deviation of the delays, weighted by power. */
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

/** The mean level of a later path against the first, in dB: γ0 + 10·log10(exp(−t/Γ)). */
export const decayLevelDb = (riceFactorDb: number, decayNs: number, delayNs: number): number =>
  riceFactorDb - (DB_PER_E_FOLD * delayNs) / decayNs;

/**
 * h(t) = Σ a_l·exp(jφ_l)·δ(t − t_l) for l = 0 … L−1
 *
 * L    Poisson, with a draw of 0 counted as 1
 * t_l  0 for l = 0, then exponential gaps
 * φ_l  uniform on [0, 2π)
 * a_l  10·log10|a_l|² is 0 for l = 0, and otherwise γ0 + 10·log10(exp(−t_l/Γ)) + S, with S normal
 */
export function drawPaths(
  { meanPaths, meanGapNs, decayNs, riceFactorDb, sigmaDb }: Readonly<Record<ProfileParameter, number>>,
  firstPathVaries: boolean,
  normalize: "energy" | "first-path",
  random: RandomStream,
): Paths {
  const count = Math.max(1, random.poisson(meanPaths));
  const delaysNs = new Array<number>(count);
  const re = new Array<number>(count);
  const im = new Array<number>(count);
  const firstDb = firstPathVaries ? sigmaDb * random.normal() : 0;
  let energy = 0;
  for (let path = 0, delayNs = 0; path < count; path++, delayNs += meanGapNs * random.exponential()) {
    const levelDb = path === 0 ? 0 : decayLevelDb(riceFactorDb, decayNs, delayNs) + sigmaDb * random.normal() - firstDb;
    const amplitude = fromDb(levelDb / 2);
    const phasor = random.phasor();
    delaysNs[path] = delayNs;
    re[path] = amplitude * phasor.re;
    im[path] = amplitude * phasor.im;
    energy += amplitude * amplitude;
  }
  const scale = normalize === "energy" ? 1 / Math.sqrt(energy) : 1;
  for (let path = 0; path < count; path++) {
    re[path] *= scale;
    im[path] *= scale;
  }
  return { delaysNs, re, im };
}
