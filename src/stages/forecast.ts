import { toFiniteDb } from "../base/units";
import { innerProduct } from "../dsp/samples";
import type { Samples } from "../dsp/workspace";
import type { Arrival, Detection } from "../radio/detection";
import { windowOf } from "../radio/energy-detector";
import { shareCaptured, templateOf, type FilterChoice } from "../radio/linear-detector";
import { bitsPerAirSymbol } from "../radio/radio";
import { flatLink } from "../theory/flat";
import type { Forecast } from "../theory/forecast";
import { energyOverlap, linearOverlap } from "../theory/overlap";

export type Decided = Omit<Detection, "points"> & { readonly decidedBits: Uint8Array };

const NONE: Samples = { re: new Float32Array(0), im: new Float32Array(0) };
/** A link with no noise is taken to have this much, against a symbol's energy. */
const LEAST_NOISE = 1e-13;

/** What a receiver knows of a packet that is never sent: no decisions, but the chances of its errors. */
export function forecastOf(
  given: Arrival,
  filter: FilterChoice | undefined,
  windowSamples: number,
  bits: Uint8Array,
): Decided & { forecast: Forecast } {
  const { radio, trueResponse, workspace } = given;
  const energy = innerProduct(trueResponse, trueResponse).re;
  const arrival = given.noiseVariance > 0 ? given : { ...given, noiseVariance: LEAST_NOISE * energy };
  const flat = flatLink(radio.modulation, radio.spreading, windowSamples, radio.bitCount, radio.codedBits);
  const template = filter && templateOf(arrival, filter);
  const capturedShare = template ? shareCaptured(arrival, template) : windowOf(arrival, windowSamples).capturedShare;
  const found = template
    ? (linearOverlap(arrival, template, filter.detector === "mmse", bits, flat) ?? 1)
    : energyOverlap(arrival, windowSamples, bits, flat);
  const [overlap, share] = typeof found === "number" ? [undefined, found] : [found, 1];
  const gatheredDb = toFiniteDb((share * capturedShare * energy) / arrival.noiseVariance / bitsPerAirSymbol(radio));
  return {
    forecast: { flat, gatheredDb, overlap },
    capturedShare,
    decisions: NONE,
    decidedBits: workspace.residentBytes(bits),
  };
}
