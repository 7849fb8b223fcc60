import { spend } from "../base/effort";
import { MAX_POINTS } from "../base/even-sample";
import { toFiniteDb } from "../base/units";
import { powerAt } from "../dsp/samples";
import type { Paths } from "../dsp/taps";
import { freeSpaceGainDb } from "../propagation/models/path-gain-laws";
import { decayLevelDb } from "../propagation/models/paths";
import type { Axis, Series } from "./chart";

// The curves of the models, for the plot node and for the previews in dialogs.

export const GAIN_AXIS: Axis = { label: "Path gain (dB)" };

/** A log axis that covers the distances. Each end is 1, 2 or 5 times a power of ten. */
export function distanceAxis(lowMm: number, highMm: number): Axis & { min: number; max: number } {
  const rungs = (value: number): number[] =>
    [1, 2, 5, 10].map((factor) => factor * 10 ** Math.floor(Math.log10(value)));
  const min = rungs(lowMm).findLast((rung) => rung <= lowMm) ?? lowMm;
  return {
    label: "Distance (mm)",
    log: true,
    min,
    max: rungs(highMm).find((rung) => rung >= highMm && rung > min) ?? highMm,
  };
}

const logSteps = (low: number, high: number): number[] =>
  Array.from({ length: 61 }, (_, i) => low * (high / low) ** (i / 60));

export function gainModelSeries(
  model: { sigmaDb: number; meanDb(distanceMm: number): number },
  [lowMm, highMm]: readonly [number, number],
  name: string,
  colour: number,
): Series[] {
  const { sigmaDb } = model;
  const means = logSteps(lowMm, highMm).map((distance) => [distance, model.meanDb(distance)]);
  const band = sigmaDb > 0 ? means.map(([distance, mean]) => [distance, mean, mean - sigmaDb, mean + sigmaDb]) : [];
  return [
    { name, mark: "line", colour, points: means },
    { name: "±σ", mark: "band", colour, points: band },
  ];
}

export const freeSpaceSeries = (frequencyHz: number, ends: readonly number[], colour?: number): Series => ({
  name: "Free space",
  mark: "dotted",
  colour,
  points: ends.map((distance) => [distance, freeSpaceGainDb(frequencyHz, distance)]),
});

/** A stem for each path, or only for the strongest paths if there are too many. */
export function pathSeries(paths: Paths, name: string, colour: number): Series {
  spend(1000 * paths.delaysNs.length);
  const points = paths.delaysNs.map((delayNs, path) => [delayNs, toFiniteDb(powerAt(paths, path))]);
  return { name, mark: "stems", colour, points: points.sort((a, b) => b[1] - a[1]).slice(0, MAX_POINTS) };
}

/** The mean level of the echoes. The model gives that level relative to the first path. */
export function decaySeries(
  paths: Paths,
  { riceFactorDb, decayNs }: Record<"riceFactorDb" | "decayNs", number>,
  colour: number,
): Series {
  const firstDb = toFiniteDb(powerAt(paths, 0));
  const ends = [0, Math.max(1, paths.delaysNs[paths.delaysNs.length - 1])];
  return {
    name: "Mean decay",
    mark: "dashed",
    colour,
    points: ends.map((delay) => [delay, firstDb + decayLevelDb(riceFactorDb, decayNs, delay)]),
  };
}

/** The level axis for stems, which shows at most the top 50 dB. */
export function levelAxis(label: string, series: readonly Series[]): Axis {
  const levels = series.flatMap(({ points }) => points.map(([, level]) => level ?? 0));
  const top = Math.max(...levels);
  return { label, min: Math.max(top - 50, Math.min(...levels) - 3), max: top + 1 };
}
