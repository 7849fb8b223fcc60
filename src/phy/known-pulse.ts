import { spend } from "../base/effort";
import { correlate } from "../dsp/correlate";
import { delayed } from "../dsp/delay";
import { innerProduct, powerAt, scaled, totalPower } from "../dsp/samples";
import type { Samples, Workspace } from "../dsp/workspace";

/** A path whose pulse differs from those of the others by less than this share of its energy adds no unknown. */
const DISTINCT = 1e-3;
/** Paths closer than this share of a slot to the last one tried cannot be distinct from it. */
const SAME_PLACE = 1e-3;

/** into += (re + j·im)·x, for a real x */
function addScaled(into: Samples, x: Samples, re: number, im: number): void {
  for (let n = 0; n < x.re.length; n++) {
    into.re[n] += re * x.re[n];
    into.im[n] += im * x.re[n];
  }
}

/**
 * A receiver knows its own pulse, and needs only the gain of each path that it can tell apart. This keeps of an
 * estimated response what pulses at the paths' `places` can make, and so drops the noise in all its other samples.
 */
export function withKnownPulse(
  workspace: Workspace,
  estimate: Samples,
  pulse: Samples,
  slotSamples: number,
  places: readonly number[],
): Samples {
  const { length } = estimate.re;
  const kept = workspace.zeros(length);
  const basis: Samples[] = [];
  let last = -Infinity;
  for (const place of places.toSorted((a, b) => a - b)) {
    if (place - last < SAME_PLACE * slotSamples || basis.length === length) continue;
    last = place;
    spend(4 * length * basis.length);
    // Gram and Schmidt: what is new in this pulse.
    const fresh = delayed(workspace, pulse, place, length, false);
    for (const known of basis) addScaled(fresh, known, -innerProduct(fresh, known).re, 0);
    const energy = totalPower(fresh);
    if (energy < DISTINCT) continue;
    const unit = scaled(workspace, fresh, 1 / Math.sqrt(energy));
    const { re, im } = innerProduct(estimate, unit);
    addScaled(kept, unit, re, im);
    basis.push(unit);
  }
  return basis.length ? kept : estimate;
}

/**
 * Taps that explain an estimated response, for a rake to choose among. The matched filter's output is as wide as the
 * pulse, so its samples are no taps: the highest is taken, its pulse is subtracted, and so on (matching pursuit).
 */
export function tapsBehind(workspace: Workspace, response: Samples, pulse: Samples, count: number): Samples {
  const left = correlate(workspace, response, pulse, { start: 0, stride: 1, count });
  if (pulse.re.length === 1) return left;
  const reach = Math.min(count, pulse.re.length) - 1;
  const own = correlate(workspace, pulse, pulse, { start: 0, stride: 1, count: reach + 1 }).re;
  const least = DISTINCT * totalPower(response);
  const taps = workspace.zeros(count);
  for (let step = 0; step < count; step++) {
    spend(8 * count);
    let best = 0;
    for (let tap = 1; tap < count; tap++) if (powerAt(left, tap) > powerAt(left, best)) best = tap;
    if (step > 0 && powerAt(left, best) < least) break;
    for (const part of ["re", "im"] as const) {
      const gain = left[part][best];
      taps[part][best] += gain;
      for (let tap = Math.max(0, best - reach); tap < Math.min(count, best + reach + 1); tap++)
        left[part][tap] -= gain * own[Math.abs(tap - best)];
    }
  }
  return taps;
}
