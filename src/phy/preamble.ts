import { spend } from "../base/effort";
import { correlate } from "../dsp/correlate";
import { delayed } from "../dsp/delay";
import { innerProduct, powerAt, scaled, totalPower } from "../dsp/samples";
import type { Samples, Workspace } from "../dsp/workspace";
import { WbanError } from "../base/errors";
import { memoize } from "../base/memo";
import type { Radio } from "./radio";

/** The longest response, in symbols, that is estimated: the work grows with its cube. */
const MAX_SPAN = 256;

/** ±1 from the maximal-length sequence of x¹⁵ + x¹⁴ + 1. It is this project's own preamble, not the standard's. */
export const preambleOf = memoize((length: number): Int8Array => {
  let register = 0x4a80;
  return Int8Array.from({ length }, () => {
    const bit = ((register >> 14) ^ (register >> 13)) & 1;
    register = ((register << 1) | bit) & 0x7fff;
    return 1 - 2 * bit;
  });
});

/** The Cholesky factor of SᵀS, where S[k][m] = preamble[k − m]. */
const normalFactor = memoize((length: number, span: number): Float64Array[] => {
  spend(span * span * (length + span));
  const preamble = preambleOf(length);
  const factor = Array.from({ length: span }, () => new Float64Array(span));
  for (let row = 0; row < span; row++) {
    for (let column = 0; column <= row; column++) {
      let sum = 0;
      for (let k = row; k < length; k++) sum += preamble[k - row] * preamble[k - column];
      for (let i = 0; i < column; i++) sum -= factor[row][i] * factor[column][i];
      factor[row][column] = row === column ? Math.sqrt(sum) : sum / factor[column][column];
    }
  }
  return factor;
});

/** Solves L·Lᵀ·x = values in place. */
function solve(factor: readonly Float64Array[], values: Float64Array): void {
  for (let row = 0; row < values.length; row++) {
    for (let i = 0; i < row; i++) values[row] -= factor[row][i] * values[i];
    values[row] /= factor[row][row];
  }
  for (let row = values.length - 1; row >= 0; row--) {
    for (let i = row + 1; i < values.length; i++) values[row] -= factor[i][row] * values[i];
    values[row] /= factor[row][row];
  }
}

/** The least-squares estimate of the response to one symbol, `length` samples long, from the preamble alone. */
export function estimateResponse(workspace: Workspace, signal: Samples, radio: Radio, length: number): Samples {
  const { preambleSymbols, samplesPerSymbol } = radio;
  const span = Math.ceil(length / samplesPerSymbol);
  if (span > MAX_SPAN) {
    throw new WbanError(
      `knowledge: "preamble" can estimate a channel of ${MAX_SPAN} symbols, and this one spans ${span}. Choose perfect, or send at a lower bit rate.`,
    );
  }
  if (preambleSymbols < 2 * span) {
    throw new WbanError(
      `knowledge: "preamble" needs at least ${2 * span} preamble symbols on this channel, and the packet has ` +
        `${preambleSymbols}. Set preambleSymbols to ${Math.max(90, 4 * span)} or more in the transmitter.`,
    );
  }
  spend(12 * length * (preambleSymbols + span));
  const preamble = preambleOf(preambleSymbols);
  const factor = normalFactor(preambleSymbols, span);
  const estimate = workspace.samples(length);
  const values = new Float64Array(span);
  for (const part of ["re", "im"] as const) {
    const received = signal[part];
    for (let phase = 0; phase < Math.min(samplesPerSymbol, length); phase++) {
      for (let lag = 0; lag < span; lag++) {
        let sum = 0;
        for (let k = lag; k < preambleSymbols; k++) sum += preamble[k - lag] * received[k * samplesPerSymbol + phase];
        values[lag] = sum;
      }
      solve(factor, values);
      for (let at = phase, lag = 0; at < length; at += samplesPerSymbol) estimate[part][at] = values[lag++];
    }
  }
  return estimate;
}

/** A path is resolved only if its pulse differs from the other paths' by at least this share of its energy. */
const DISTINCT = 1e-3;
/** A path within this share of a slot of the last one cannot be resolved, and is skipped. */
const SAME_PLACE = 1e-3;

/** into += (re + j·im)·x, for a real x */
function addScaled(into: Samples, x: Samples, re: number, im: number): void {
  for (let n = 0; n < x.re.length; n++) {
    into.re[n] += re * x.re[n];
    into.im[n] += im * x.re[n];
  }
}

/**
 * A receiver knows its own pulse, and needs only the gain of each path that it can resolve. So this projects an
 * estimated response onto the pulses at the paths' `places`, which removes the rest of the estimate's noise.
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
    // Gram–Schmidt: keep the part of this pulse that is orthogonal to the earlier ones.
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
 * The taps behind an estimated response, for a rake to choose among. The matched filter's output is as wide as the
 * pulse, so its samples are not the taps. Matching pursuit takes the highest, subtracts its pulse, and repeats.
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
