import { spend } from "../../base/effort";
import { memoize } from "../../base/memo";
import { fromDb } from "../../base/units";
import { correlate } from "../../dsp/correlate";
import { GAUSSIAN_SPAN, gaussianDeviation, gaussianTurn, unitPulse } from "../../dsp/pulse";
import { scaled, totalPower } from "../../dsp/samples";
import { joinSegments } from "../../dsp/shaping";
import type { Samples, Workspace } from "../../dsp/workspace";
import { differentialProducts, decideBits, type Arrival, type Decided, type DetectorChoice } from "../detection";
import type { Radio } from "../radio";
import { CODES } from "../codes/codes";
import { shareCaptured, templateOf } from "../front-end";

/** With S = 8, LE Coded sends each coded bit as a pattern of this many symbols. */
export const PATTERN_SYMBOLS = 4;
/** The turn of the phase in one symbol, for a 0 and for a 1. */
const TURNS: Samples = { re: Float32Array.of(0, 0), im: Float32Array.of(-1, 1) };

/**
 * The channel filter's 3 dB bandwidth in symbol rates, and its reach in symbols on each side of its peak. Both are
 * assumed, and near the optimum. A coded link works in more noise, so a narrower filter suits it.
 */
const FILTERS = { plain: { bandwidth: 0.5, reach: 1 }, coded: { bandwidth: 0.35, reach: 2 } };

/** The 32 pieces of waveform, one symbol long and of unit power, among which the kernel `gfskSegments` chooses. */
const segmentsOf = memoize((samplesPerSymbol: number): Samples => {
  spend(3000 * samplesPerSymbol);
  const [re, im] = [new Float32Array(32 * samplesPerSymbol), new Float32Array(32 * samplesPerSymbol)];
  for (let n = 0; n < samplesPerSymbol; n++) {
    const made = Array.from({ length: GAUSSIAN_SPAN }, (_, age) => gaussianTurn(age + n / samplesPerSymbol));
    for (let piece = 0; piece < 32; piece++) {
      const turns = made.reduce((sum, share, age) => sum + ((piece >> age) & 1 ? share : -share), piece >> 3);
      re[piece * samplesPerSymbol + n] = Math.cos((Math.PI / 2) * turns);
      im[piece * samplesPerSymbol + n] = Math.sin((Math.PI / 2) * turns);
    }
  }
  return { re, im };
}, 4);

/** Bits → code → patterns → exp(j·π/2·Σ ±q(t − k)), with q from `gaussianTurn` and + for a 1. Two symbols are added. */
export function modulate(workspace: Workspace, bits: Uint8Array, radio: Radio): Samples {
  const { code, spreading, dataSymbols, samplesPerSymbol, powerDbm } = radio;
  const coded = CODES[code].encode(workspace, bits);
  const symbols = spreading === 1 ? coded : workspace.bytes(PATTERN_SYMBOLS * dataSymbols);
  if (spreading > 1) workspace.kernels.mapPatterns(coded.byteOffset, dataSymbols, symbols.byteOffset);
  const pieces = workspace.bytes(symbols.length + 2);
  workspace.kernels.gfskSegments(symbols.byteOffset, symbols.length, pieces.byteOffset);
  const table = scaled(workspace, segmentsOf(samplesPerSymbol), fromDb(powerDbm / 2));
  return joinSegments(workspace, pieces, table, samplesPerSymbol);
}

/** The receiver's Gaussian filter, of unit energy. Its peak lies `lag` samples after half its length. */
export const channelFilter = memoize((samplesPerSymbol: number, coded: boolean, lag: number): Samples => {
  spend(400 * samplesPerSymbol);
  const { bandwidth, reach } = FILTERS[coded ? "coded" : "plain"];
  const [half, deviation] = [reach * samplesPerSymbol, gaussianDeviation(bandwidth) * samplesPerSymbol];
  return unitPulse(Array.from({ length: 2 * half }, (_, n) => Math.exp(-(((n - half - lag) / deviation) ** 2) / 2)));
}, 4);

/**
 * The channel filter's output y at the ends of each symbol gives z_k = y_{k+1}·conj(y_k), whose imaginary part is
 * positive for a 1. The decoder takes those parts as they are, since noise and fading scale them all alike.
 */
export function detect(arrival: Arrival, choice: DetectorChoice): Decided {
  const { workspace, radio, signal, response, timing } = arrival;
  const capturedShare = shareCaptured(arrival, templateOf(arrival, choice));
  const { kernels } = workspace;
  const { samplesPerSymbol, dataSymbols, spreading, bitCount } = radio;
  const filter = channelFilter(samplesPerSymbol, radio.code !== "none", timing.lag);
  const count = dataSymbols * spreading;
  const start = timing.firstTap + samplesPerSymbol - filter.re.length / 2;
  const outputs = correlate(workspace, signal, filter, { start, stride: samplesPerSymbol, count: count + 1 });
  // This scale matters only to the plots.
  const energy = totalPower(response) / samplesPerSymbol;
  const gain = 1 / Math.sqrt(energy) / filter.re.reduce((sum, value) => sum + value);
  let decisions = differentialProducts(workspace, outputs, count, gain);
  if (spreading > 1) {
    const turns = decisions;
    decisions = workspace.samples(dataSymbols);
    for (const part of ["re", "im"] as const)
      kernels.unmapPatterns(turns[part].byteOffset, dataSymbols, decisions[part].byteOffset);
  }
  if (radio.code === "none") return { decisions, decidedBits: decideBits(arrival, decisions, TURNS), capturedShare };
  const decidedBits = workspace.bytes(bitCount);
  kernels.viterbiDecode(decisions.im.byteOffset, bitCount, workspace.reserve(dataSymbols), decidedBits.byteOffset);
  return { decisions, decidedBits, capturedShare };
}
