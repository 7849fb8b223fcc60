import { toFiniteDb } from "../base/units";
import type { FrequencyResponse } from "../link/channel/types";
import { powerAt } from "../dsp/samples";
import type { Paths } from "../dsp/taps";

export type Sweep = Pick<FrequencyResponse, "frequenciesHz" | "re" | "im">;

export function responseOf({ frequenciesHz, re, im }: Sweep): FrequencyResponse {
  let power = 0;
  for (let i = 0; i < re.length; i++) power += powerAt({ re, im }, i);
  return { frequenciesHz, re, im, meanGainDb: toFiniteDb(power / re.length) };
}

/** Adds a·exp(−j2π·k·cycles) to each point, with k counted from the middle of the sweep. */
export function addPath(re: Float64Array, im: Float64Array, aRe: number, aIm: number, cycles: number): void {
  const start = Math.PI * cycles * (re.length - 1);
  const [turnRe, turnIm] = [Math.cos(2 * Math.PI * cycles), -Math.sin(2 * Math.PI * cycles)];
  let valueRe = aRe * Math.cos(start) - aIm * Math.sin(start);
  let valueIm = aRe * Math.sin(start) + aIm * Math.cos(start);
  for (let k = 0; k < re.length; k++) {
    re[k] += valueRe;
    im[k] += valueIm;
    const next = valueRe * turnRe - valueIm * turnIm;
    valueIm = valueRe * turnIm + valueIm * turnRe;
    valueRe = next;
  }
}

/** The same paths with the phases that they have `offsetHz` higher: a·exp(−j2π·offset·t). */
export function retuned({ delaysNs, re, im }: Paths, offsetHz: number): Paths {
  if (offsetHz === 0) return { delaysNs, re, im };
  const angles = delaysNs.map((delayNs) => (-2 * Math.PI * offsetHz * delayNs) / 1e9);
  return {
    delaysNs,
    re: angles.map((angle, l) => re[l] * Math.cos(angle) - im[l] * Math.sin(angle)),
    im: angles.map((angle, l) => re[l] * Math.sin(angle) + im[l] * Math.cos(angle)),
  };
}

/** The sum of the paths at `offsetHz` from the frequency that their phases refer to. */
export function responseAt(paths: Paths, offsetHz: number): { re: number; im: number } {
  const { re, im } = retuned(paths, offsetHz);
  return { re: re.reduce((sum, part) => sum + part, 0), im: im.reduce((sum, part) => sum + part, 0) };
}

/** The delay window of an evenly spaced sweep, 1/(frequency step). Longer delays alias into it. */
export const delayWindowNs = ({ frequenciesHz }: Sweep): number =>
  (1e9 * (frequenciesHz.length - 1)) / (frequenciesHz[frequenciesHz.length - 1] - frequenciesHz[0]);

const LEAST_POINTS = 16;
const MOST_POINTS = 65_536;
/** A frequency may be off the even grid by this share of a step, to allow for rounding in a file. */
const STRAY = 0.02;

/** Why a sweep cannot be turned into an impulse response, if it cannot. */
export function whyNoTransform({ frequenciesHz, re, im }: Sweep): string | undefined {
  const count = frequenciesHz.length;
  if (count < LEAST_POINTS) return `it is too short, with ${count} of the ${LEAST_POINTS} points needed`;
  if (count > MOST_POINTS) return `it has ${count} points, and the limit is ${MOST_POINTS}`;
  const step = (frequenciesHz[count - 1] - frequenciesHz[0]) / (count - 1);
  if (!(step > 0) || frequenciesHz.some((hertz, k) => Math.abs(hertz - frequenciesHz[0] - k * step) > STRAY * step)) {
    return "its frequencies are unevenly spaced";
  }
  return re.every((value, k) => value === 0 && im[k] === 0) ? "it is zero everywhere" : undefined;
}
