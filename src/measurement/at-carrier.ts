import { toDb, toFiniteDb } from "../base/units";
import { powerAt } from "../dsp/samples";
import type { Paths } from "../dsp/taps";
import { responseAt, type Sweep } from "./response";

// The gain and the paths of a sweep at one carrier frequency.

/** Paths that give S21 at the carrier to within this need no correction. */
const CLOSE_DB = 0.1;

/** The indices of the sweep points on either side of a frequency, and the weight for linear interpolation. */
function neighbours({ frequenciesHz }: Sweep, hertz: number): [below: number, above: number, share: number] {
  const below = frequenciesHz.findLastIndex((point) => point <= hertz);
  const above = Math.min(below + 1, frequenciesHz.length - 1);
  return [below, above, (hertz - frequenciesHz[below]) / (frequenciesHz[above] - frequenciesHz[below] || 1)];
}

/** The mean of |S21|² over `widthHz` about the carrier. If no point lies there, it is interpolated in dB. */
export function gainAroundDb(sweep: Sweep, carrierHz: number, widthHz: number): number {
  const powers = sweep.frequenciesHz.flatMap((hertz, k) =>
    Math.abs(hertz - carrierHz) < widthHz / 2 ? powerAt(sweep, k) : [],
  );
  if (powers.length) return toFiniteDb(powers.reduce((sum, power) => sum + power) / powers.length);
  const [below, above, share] = neighbours(sweep, carrierHz);
  return (1 - share) * toFiniteDb(powerAt(sweep, below)) + share * toFiniteDb(powerAt(sweep, above));
}

/**
 * Corrects paths, whose phases are those at the carrier, so that their sum is S21 there. They were fitted to the whole
 * sweep, and can miss a narrow resonance or a deep null. The residual is added to the strongest path. The phase of S21
 * may turn fast between two points, so the residual is interpolated, and not S21 itself.
 */
export function matchedAtCarrier(paths: Paths, sweep: Sweep, carrierHz: number): Paths {
  const [below, above, share] = neighbours(sweep, carrierHz);
  const [atBelow, atAbove] = [below, above].map((k) => responseAt(paths, sweep.frequenciesHz[k] - carrierHz));
  const [missedRe, missedIm] = (["re", "im"] as const).map(
    (part) => (1 - share) * (sweep[part][below] - atBelow[part]) + share * (sweep[part][above] - atAbove[part]),
  );
  const sum = responseAt(paths, 0);
  const ratio = Math.hypot(sum.re + missedRe, sum.im + missedIm) / Math.hypot(sum.re, sum.im);
  if (Math.abs(2 * toDb(ratio)) <= CLOSE_DB) return paths;
  const strongest = paths.re.reduce((best, _, path) => (powerAt(paths, path) > powerAt(paths, best) ? path : best), 0);
  return {
    delaysNs: paths.delaysNs,
    re: paths.re.with(strongest, paths.re[strongest] + missedRe),
    im: paths.im.with(strongest, paths.im[strongest] + missedIm),
  };
}
