import { spend } from "../base/effort";
import { WbanError } from "../base/errors";
import { memoize } from "../base/memo";
import type { Samples, Workspace } from "../dsp/workspace";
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
