import { spend } from "../base/effort";
import { WbanError } from "../base/errors";
import { bisect } from "../base/solve";
import { fromDb, toDb } from "../base/units";
import { FORMAT_VERSION } from "../base/version";
import type { GainTrace } from "../link/channel/types";
import { COHERENT } from "../propagation/models/fading";
import type { Carrier } from "./carrier";
import { countFades } from "./fades";
import { binsOf, rankDistributions, shareBelow, type Candidate } from "./fading-laws";
import type { FadingFit } from "./fits";
import { memoize } from "../base/memo";
import type { Levels } from "../propagation/models/levels";

export type Readings = Pick<GainTrace, "timesS" | "gainsDb">;

/** The fading node's default fade level. */
const THRESHOLD_DB = -10;
export const LEAST_READINGS = 30;

export const levelsOf = ({ gainsDb, meanGainDb }: Pick<GainTrace, "gainsDb" | "meanGainDb">): number[] =>
  gainsDb.map((gainDb) => gainDb - meanGainDb);

/** The distribution of a trace's levels relative to their mean. Rounded readings keep their few distinct values. */
export const traceLevels = memoize((trace: GainTrace): Levels => {
  const bins = binsOf(levelsOf(trace), 2000);
  return {
    levelsDb: bins.map(({ lowDb, highDb }) => (lowDb + highDb) / 2),
    masses: bins.map(({ count }) => count / trace.gainsDb.length),
  };
}, 2);

/** The mean time from one reading to the next. */
const stepS = ({ timesS }: Readings): number => (timesS[timesS.length - 1] - timesS[0]) / (timesS.length - 1 || 1);

/** The lag, in readings, at which the amplitude's correlation falls to 0.7. It is 0 if a lag of 1 is past that. */
function coherentReadings(levelsDb: readonly number[]): number {
  const amplitudes = Float64Array.from(levelsDb, (levelDb) => fromDb(levelDb / 2));
  const mean = amplitudes.reduce((sum, amplitude) => sum + amplitude) / amplitudes.length;
  const centred = amplitudes.map((amplitude) => amplitude - mean);
  function covariance(lag: number): number {
    let sum = 0;
    for (let i = lag; i < centred.length; i++) sum += centred[i] * centred[i - lag];
    return sum;
  }
  const limit = COHERENT * covariance(0);
  let high = 1;
  while (high < centred.length && covariance(high) > limit) high *= 2;
  if (high === 1) return 0;
  const below = Math.floor(bisect((lag) => covariance(Math.ceil(lag)) <= limit, high / 2, high, Math.log2(high)));
  return below + (covariance(below) - limit) / (covariance(below) - covariance(below + 1));
}

function candidatesOf(levelsDb: readonly number[], coherent: number): Candidate[] {
  if (levelsDb.length < LEAST_READINGS || levelsDb.every((levelDb) => levelDb === levelsDb[0])) return [];
  return rankDistributions(levelsDb, Math.max(2, levelsDb.length / Math.max(1, 2 * coherent)));
}

/** Readings in order of time, with their statistics. */
export function traceOf({ timesS, gainsDb }: Readings, { band, carrierHz }: Carrier): GainTrace {
  spend(500 * gainsDb.length);
  const meanGainDb = toDb(gainsDb.reduce((sum, gainDb) => sum + fromDb(gainDb), 0) / gainsDb.length);
  const levelsDb = levelsOf({ gainsDb, meanGainDb });
  const coherent = coherentReadings(levelsDb);
  const best = candidatesOf(levelsDb, coherent).at(0);
  return {
    timesS,
    gainsDb,
    band,
    frequencyHz: carrierHz,
    meanGainDb,
    thresholdDb: THRESHOLD_DB,
    ...countFades(timesS, levelsDb, THRESHOLD_DB),
    coherenceMs: 1000 * coherent * stepS({ timesS, gainsDb }) || undefined,
    distribution: best?.distribution,
    parameters: best?.parameters,
  };
}

export function fitFading(trace: GainTrace): FadingFit {
  spend(500 * trace.gainsDb.length);
  const levelsDb = levelsOf(trace);
  const candidates = candidatesOf(levelsDb, coherentReadings(levelsDb));
  if (candidates.length === 0) {
    throw new WbanError(
      `A distribution needs at least ${LEAST_READINGS} readings that vary, and the trace has ${levelsDb.length}. Log for longer.`,
    );
  }
  const [{ distribution, parameters }, { meanGainDb }] = [candidates[0], trace];
  let below = 0;
  const points = binsOf(levelsDb).map(
    ({ highDb, count }) => [highDb, (below += count) / levelsDb.length, shareBelow(candidates[0], highDb)] as const,
  );
  const count = levelsDb.length;
  return {
    format: "wban-fit",
    version: FORMAT_VERSION,
    model: "fading",
    count,
    meanGainDb,
    distribution,
    parameters,
    candidates,
    points,
  };
}

/** The index of the reading `elapsedS` after reading `start`. A reading holds until the next, and the trace loops. */
export function readingAfter(trace: Readings, start: number, elapsedS: number): number {
  const { timesS } = trace;
  const periodS = stepS(trace) * timesS.length || 1;
  // The extra nanosecond keeps a time that falls exactly on a reading from rounding to the reading before.
  const timeS = timesS[0] + ((((timesS[start] - timesS[0] + elapsedS + 1e-9) % periodS) + periodS) % periodS);
  let [low, high] = [0, timesS.length];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (timesS[middle] <= timeS) low = middle;
    else high = middle;
  }
  return low;
}
