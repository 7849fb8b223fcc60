import type { Samples, Workspace } from "../dsp/workspace";
import { delayed } from "../dsp/delay";
import type { Radio } from "./radio";
import { CODES } from "./codes/codes";
import type { Timing } from "./timing";

/** The received signal, and what the detector knows about the channel. */
export interface Arrival {
  readonly workspace: Workspace;
  readonly radio: Radio;
  readonly signal: Samples;
  readonly pulse: Samples;
  /** The channel's taps, as the receiver knows them. */
  readonly taps: Samples;
  /** The received waveform of one symbol of unit energy, as the receiver knows it. */
  readonly response: Samples;
  /** The same waveform as it really is. */
  readonly trueResponse: Samples;
  readonly timing: Timing;
  /** The variance of the noise, including any interference that is steady white noise. */
  readonly noiseVariance: number;
}

export type Detector = "matched" | "rake" | "differential" | "energy" | "mmse" | "correlator";

export interface DetectorChoice {
  readonly detector: Detector;
  readonly fingers: number;
  readonly fingerChoice: "strongest" | "first";
  /** The samples that the energy detector sums; 0 for the other detectors. */
  readonly windowSamples: number;
}

export interface Decided {
  /** One decision variable for each data symbol. */
  readonly decisions: Samples;
  readonly decidedBits: Uint8Array;
  /** The share of the received energy that the detector gathers. */
  readonly capturedShare: number;
  /** The filter of a linear detector with no equaliser. */
  readonly template?: Samples;
}

/** Shifts a waveform by a fraction of a sample: from the signal's grid to the receiver's (−1), or back (1). */
export const retimed = (
  { workspace, pulse, timing }: Arrival,
  x: Samples,
  way: 1 | -1,
  length = x.re.length,
): Samples => (timing.lag ? delayed(workspace, x, way * timing.lag, length, pulse.re.length === 1) : x);

/** The first sample after the preamble. */
export const payloadStart = (radio: Radio): number => radio.preambleSymbols * radio.samplesPerSymbol;

/** z_k = y_{k+1}·conj(y_k), with each y times `gain`. */
export function differentialProducts(workspace: Workspace, { re, im }: Samples, count: number, gain = 1): Samples {
  const { kernels } = workspace;
  const out = workspace.samples(count);
  kernels.differentialProducts(re.byteOffset, im.byteOffset, count, gain, out.re.byteOffset, out.im.byteOffset);
  return out;
}

/**
 * The information bits that the decision variables stand for: the nearest point, then the decoder. `energyWeight` is 1
 * for QAM. Points of equal energy are told apart by angle alone, so that rounding favours none when the signal is weak.
 */
export function decideBits(arrival: Arrival, decisions: Samples, points: Samples, energyWeight = 0): Uint8Array {
  const { workspace, radio } = arrival;
  const { kernels } = workspace;
  const width = Math.log2(points.re.length);
  const count = radio.dataSymbols;
  const { re, im } = workspace.resident(points);
  let coded = workspace.bytes(count);
  const [zRe, zIm] = [decisions.re.byteOffset, decisions.im.byteOffset];
  kernels.nearestPoints(zRe, zIm, count, re.byteOffset, im.byteOffset, re.length, energyWeight, coded.byteOffset);
  if (width > 1) {
    const labels = coded;
    coded = workspace.bytes(count * width);
    kernels.ungroupBits(labels.byteOffset, count, width, coded.byteOffset);
  }
  const { decode } = CODES[radio.code];
  if (decode) return decode(workspace, coded, radio.bitCount);
  return coded.length === radio.bitCount ? coded : coded.subarray(0, radio.bitCount);
}

export function countBitErrors(workspace: Workspace, sent: Uint8Array, decided: Uint8Array): number {
  return workspace.kernels.countDifferences(workspace.residentBytes(sent).byteOffset, decided.byteOffset, sent.length);
}
