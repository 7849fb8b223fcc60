import { spend } from "../../base/effort";
import { memoize } from "../../base/memo";
import { fromDb } from "../../base/units";
import { correlate } from "../../dsp/correlate";
import { GFSK_SPAN, gaussianDeviation, gaussianTurn, unitPulse } from "../../dsp/pulse";
import { scaled, totalPower } from "../../dsp/samples";
import { joinSegments } from "../../dsp/shaping";
import type { Samples, Workspace } from "../../dsp/workspace";
import { differentialProducts, type Arrival, type Decided } from "../detection";
import { PATTERN_SYMBOLS } from "../presets";
import type { Radio } from "../radio";
import { decideBits } from "../decide";
import { MODULATIONS } from "../modulations";

/**
 * Where the channel filter is 3 dB down, over the symbol rate, and the symbols on each side of its peak. Both are assumed,
 * and about the best: a code works in more noise, which makes a narrower filter pay.
 */
const FILTERS = { plain: { bandwidth: 0.5, reach: 1 }, coded: { bandwidth: 0.35, reach: 2 } };

/** The 32 pieces of the kernel `gfskSegments`, at unit power. */
const segmentsOf = memoize((samplesPerSymbol: number): Samples => {
  spend(3000 * samplesPerSymbol);
  const [re, im] = [new Float32Array(32 * samplesPerSymbol), new Float32Array(32 * samplesPerSymbol)];
  for (let n = 0; n < samplesPerSymbol; n++) {
    const made = Array.from({ length: GFSK_SPAN }, (_, age) => gaussianTurn(age + n / samplesPerSymbol));
    for (let piece = 0; piece < 32; piece++) {
      const turns = made.reduce((sum, share, age) => sum + ((piece >> age) & 1 ? share : -share), piece >> 3);
      re[piece * samplesPerSymbol + n] = Math.cos((Math.PI / 2) * turns);
      im[piece * samplesPerSymbol + n] = Math.sin((Math.PI / 2) * turns);
    }
  }
  return { re, im };
}, 4);

function symbolsOnAir(workspace: Workspace, given: Uint8Array, { code, spreading, dataSymbols }: Radio): Uint8Array {
  const bits = workspace.residentBytes(given);
  if (code === "none") return bits;
  const coded = workspace.bytes(dataSymbols);
  workspace.kernels.convolutionalEncode(bits.byteOffset, bits.length, coded.byteOffset);
  if (spreading === 1) return coded;
  const patterns = workspace.bytes(PATTERN_SYMBOLS * dataSymbols);
  workspace.kernels.mapPatterns(coded.byteOffset, dataSymbols, patterns.byteOffset);
  return patterns;
}

/** exp(j·π/2·Σ ±q(t − k)) at unit power, with q from `gaussianTurn` and + for a 1. It is two symbols longer than `symbols`. */
function gfskWaveform(workspace: Workspace, symbols: Uint8Array, samplesPerSymbol: number, amplitude = 1): Samples {
  const pieces = workspace.bytes(symbols.length + 2);
  workspace.kernels.gfskSegments(workspace.residentBytes(symbols).byteOffset, symbols.length, pieces.byteOffset);
  return joinSegments(workspace, pieces, scaled(workspace, segmentsOf(samplesPerSymbol), amplitude), samplesPerSymbol);
}

/** Bits → code → patterns → GFSK. */
export const modulateGfsk = (workspace: Workspace, bits: Uint8Array, radio: Radio): Samples =>
  gfskWaveform(workspace, symbolsOnAir(workspace, bits, radio), radio.samplesPerSymbol, fromDb(radio.powerDbm / 2));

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
export function detectGfsk({ workspace, radio, signal, response, timing }: Arrival): Omit<Decided, "capturedShare"> {
  const { kernels } = workspace;
  const { samplesPerSymbol, dataSymbols, spreading, bitCount } = radio;
  const filter = channelFilter(samplesPerSymbol, radio.code !== "none", timing.lag);
  const count = dataSymbols * spreading;
  const outputs = correlate(workspace, signal, filter, {
    start: timing.firstTap + samplesPerSymbol - filter.re.length / 2,
    stride: samplesPerSymbol,
    count: count + 1,
  });
  // This scale only tidies the picture.
  const energy = totalPower(response) / samplesPerSymbol;
  const gain = 1 / Math.sqrt(energy) / filter.re.reduce((sum, value) => sum + value);
  let decisions = differentialProducts(workspace, outputs, count, gain);
  if (spreading > 1) {
    const turns = decisions;
    decisions = workspace.samples(dataSymbols);
    for (const part of ["re", "im"] as const)
      kernels.unmapPatterns(turns[part].byteOffset, dataSymbols, decisions[part].byteOffset);
  }
  if (radio.code === "none")
    return { decisions, decidedBits: decideBits(workspace, decisions, MODULATIONS.gfsk.points, radio) };
  const decidedBits = workspace.bytes(bitCount);
  kernels.viterbiDecode(decisions.im.byteOffset, bitCount, workspace.reserve(dataSymbols), decidedBits.byteOffset);
  return { decisions, decidedBits };
}
