import { fromDb } from "../base/units";
import { pulsesOverlap } from "../link/channel/error-floor";
import type { GainTrace, Sections } from "../link/channel/types";
import { traceLevels, levelsOf } from "../measurement/trace";
import { fadingLaw } from "../propagation/models/fading";
import type { DistributionData } from "../experiment/statistics/distribution";
import type { TallyData } from "../experiment/statistics/tally";
import { interferenceVaries } from "../link/channel/disturbance";
import { isMultipath } from "../link/channel/multipath";
import { familyOf } from "../phy/families";

export interface TheoryColumns {
  berTheory: number;
  theory: "closed-form" | "semi-analytic";
}

/** Semi-analytic theory checks a count, but misses the same rare channels. Figures and tables say so. */
export const theoryFollowsDraws = ({ theory }: { readonly theory?: unknown }): boolean => theory === "semi-analytic";
export const THEORY_OF_DRAWS = "Theory for the counted channels";

/**
 * The probabilities of gains on an even grid: masses[i] belongs to (first + i)·STEP_DB. They come from each law's CDF,
 * but the fast method's `Levels` come from its density. So the theory beside a fast row checks that row.
 */
interface Grid {
  first: number;
  masses: number[];
}

const STEP_DB = 0.2;
const ONE_LEVEL: Grid = { first: 0, masses: [1] };

function shadowingGrid(sigmaDb: number): Grid {
  const reach = Math.ceil((7 * sigmaDb) / STEP_DB);
  if (reach === 0) return ONE_LEVEL;
  const weights = Array.from({ length: 2 * reach + 1 }, (_, i) =>
    Math.exp(-((((i - reach) * STEP_DB) / sigmaDb) ** 2) / 2),
  );
  const total = weights.reduce((sum, weight) => sum + weight);
  return { first: -reach, masses: weights.map((weight) => weight / total) };
}

function traceGrid(trace: GainTrace): Grid {
  const steps = levelsOf(trace).map((levelDb) => Math.round(Math.max(levelDb, -120) / STEP_DB));
  const first = steps.reduce((least, step) => Math.min(least, step));
  const masses: number[] = [];
  for (const step of steps) masses[step - first] = (masses[step - first] ?? 0) + 1 / steps.length;
  return { first, masses: Array.from(masses, (mass) => mass ?? 0) };
}

/** The fading's levels, down to where the signal is far below the noise. */
function fadingGrid({ fading, trace }: Sections, meanDb: number): Grid {
  if (!fading) return ONE_LEVEL;
  if (fading.model === "trace") return trace ? traceGrid(trace) : ONE_LEVEL;
  const law = fadingLaw(fading.model, ...fading.parameters);
  const first = Math.round(Math.min(-120, -meanDb - 50) / STEP_DB);
  const masses: number[] = [];
  for (let level = first, below = 0; below < 1 - 1e-10 && level * STEP_DB < 120; level++) {
    const upTo = law.amplitudeCdf(fromDb(((level + 0.5) * STEP_DB) / 2));
    masses.push(Math.max(0, upTo - below));
    below = upTo;
  }
  return { first, masses };
}

function convolved(a: Grid, b: Grid): Grid {
  const masses = new Array<number>(a.masses.length + b.masses.length - 1).fill(0);
  for (let i = 0; i < a.masses.length; i++) {
    for (let j = 0; j < b.masses.length; j++) masses[i + j] += a.masses[i] * b.masses[j];
  }
  return { first: a.first + b.first, masses };
}

/** Σ mass·BER over rising levels. It stops once the BER has fallen so far that the rest cannot matter. */
function average(masses: readonly number[], berAt: (index: number) => number): number {
  let total = 0;
  for (let i = 0; i < masses.length; i++) {
    if (masses[i] === 0) continue;
    const ber = berAt(i);
    total += masses[i] * ber;
    if (ber < 1e-7 * total) break;
  }
  return total;
}

/**
 * The theoretical BER of a run, where theory has one. On a flat channel it is the formula for white noise, averaged
 * over the shadowing and the fading. Under multipath it is the mean of the theoretical BERs of the drawn channels.
 */
export function theoreticalBer(
  tally: TallyData,
  sample: Sections,
  varies: { riceFactor: boolean },
): TheoryColumns | undefined {
  const { packet, noise, reception, pathGain, fading, trace, interference } = sample;
  if (tally.theoryCount > 0) {
    return tally.theoryCount === tally.packets.tries
      ? { berTheory: tally.theorySum / tally.theoryCount, theory: "semi-analytic" }
      : undefined;
  }
  if (!packet || !reception || noise?.ebN0Db === undefined) return undefined;
  const { awgnBer } = familyOf(packet.modulation);
  if (!awgnBer || interferenceVaries(sample)) return undefined;
  if (isMultipath(sample) || pulsesOverlap(packet, reception.windowSamples)) return undefined;
  if (reception.knowledge !== "perfect" || awgnBer(packet, reception.windowSamples, 1) === undefined) return undefined;

  const efficiency =
    reception.capturedShare /
    (fromDb(reception.implementationLossDb) + (interference?.whiteMw ?? 0) / noise.varianceMw);
  const berAt = (ebN0Db: number): number => awgnBer(packet, reception.windowSamples, efficiency * fromDb(ebN0Db)) ?? 0;
  if (noise.reference === "packet") return { berTheory: berAt(noise.ebN0Db), theory: "closed-form" };

  const { distanceMm, ebN0Db } = tally.distributions;
  if (ebN0Db && (varies.riceFactor || (distanceMm && distanceMm.max > distanceMm.min)))
    return tally.fast ? undefined : overHistogram(ebN0Db, berAt);
  const meanDb = noise.ebN0Db - (pathGain ? pathGain.gainDb - pathGain.meanDb : 0) - (fading?.gainDb ?? 0);
  if (fading?.model === "trace" && trace && !pathGain?.sigmaDb) {
    const { levelsDb, masses } = traceLevels(trace);
    return { berTheory: average(masses, (i) => berAt(meanDb + levelsDb[i])), theory: "closed-form" };
  }
  const { first, masses } = convolved(shadowingGrid(pathGain?.sigmaDb ?? 0), fadingGrid(sample, meanDb));
  return { berTheory: average(masses, (i) => berAt(meanDb + (first + i) * STEP_DB)), theory: "closed-form" };
}

function overHistogram(histogram: DistributionData, berAt: (ebN0Db: number) => number): TheoryColumns {
  const { counts, count, firstBin, binWidth } = histogram;
  const masses = counts.map((found) => found / count);
  return { berTheory: average(masses, (i) => berAt((firstBin + i + 0.5) * binWidth)), theory: "semi-analytic" };
}
