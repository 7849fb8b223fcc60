import { toFiniteDb } from "../base/units";
import { innerProduct } from "../dsp/samples";
import type { Samples } from "../dsp/workspace";
import type { Arrival, Decided } from "../radio/detection";
import { windowOf } from "../radio/energy-detector";
import { shareCaptured, templateOf, type FilterChoice } from "../radio/linear-detector";
import { bitsPerAirSymbol, payloadS, type Radio } from "../radio/radio";
import { flatLink, type FlatLink } from "../theory/flat";
import type { Forecast } from "../theory/forecast";
import { energyOverlap, linearOverlap, type Overlap } from "../theory/overlap";
import { unsteadyOf } from "../channel/disturbance";
import { pulsesOverlap } from "../channel/floor";
import type { Interferer, Packet, Sections } from "../channel/types";
import { MODULATIONS, hasConstantEnvelope } from "../radio/modulations";
import { countedLink } from "../theory/counted";
import { besideTone, underBursts } from "../theory/disturbed";

const NONE: Samples = { re: new Float32Array(0), im: new Float32Array(0) };
/** A link with no noise is taken to have this much, against a symbol's energy. */
const LEAST_NOISE = 1e-13;

/** The errors of a radio on white noise. */
export const whiteNoiseLink = (radio: Radio, detector: string | undefined, windowSamples: number): FlatLink =>
  hasConstantEnvelope(radio.modulation)
    ? countedLink(radio, detector === "matched")
    : flatLink(radio.modulation, radio.spreading, windowSamples, radio.bitCount, radio.codedBits);

/** Why no forecast can be made of this link's errors, if none can. */
export function whyNoForecast({ packet, reception, profile, taps, interference }: Sections): string | undefined {
  if (!packet || !reception) return "there is no receiver";
  if (reception.knowledge === "preamble") return "the receiver's estimate of the channel is itself noisy";
  const echoes = (profile?.model ?? "flat") !== "flat" && (profile?.model !== "measured" || (taps?.re.length ?? 1) > 1);
  if (echoes && hasConstantEnvelope(packet.modulation)) return "no formula covers GFSK or O-QPSK over echoes";
  const unsteady = unsteadyOf(interference);
  if (unsteady.length === 0) return undefined;
  if (echoes || pulsesOverlap(packet, reception.windowSamples))
    return "no formula covers overlapping symbols beside interference that is not steady white noise";
  if (unsteady.every(({ form }) => form === "white")) {
    const tuned = reception.detector === "energy" && packet.modulation === "ook";
    return tuned ? "the threshold of OOK is not set for the interferer's bursts" : undefined;
  }
  const [{ form, burstsS }] = unsteady;
  const plain = ["bpsk", "qpsk"].includes(packet.modulation) && packet.code === "none" && packet.spreading === 1;
  return plain && unsteady.length === 1 && form === "tone" && !burstsS
    ? undefined
    : "no formula covers this interferer beside this radio";
}

function disturbedBy(
  unsteady: readonly Interferer[],
  flat: FlatLink,
  gatheredDb: number,
  { radio, noiseVariance }: Arrival,
): Overlap {
  const [{ form, asNoiseMw, phaseRad, offsetHz }] = unsteady;
  if (form !== "tone") {
    const bursts = unsteady.map(({ inBandMw, burstsS = [] }) => ({ ratio: inBandMw / noiseVariance, spans: burstsS }));
    return underBursts(flat, gatheredDb, bursts, payloadS(radio));
  }
  const [{ bitsPerSymbol }, stepRad] = [MODULATIONS[radio.modulation], (2 * Math.PI * offsetHz) / radio.symbolRateHz];
  // The second bit of QPSK is decided a quarter turn from the first.
  const phaseAt = (bit: number): number =>
    phaseRad + stepRad * Math.floor(bit / bitsPerSymbol) + ((bit % bitsPerSymbol) * Math.PI) / 2;
  return besideTone(gatheredDb, { ratio: asNoiseMw / noiseVariance, phaseAt }, radio.bitCount);
}

/** What a receiver knows of a packet that is never sent: no decisions, but the chances of its errors. */
export function forecastOf(
  given: Arrival,
  filter: FilterChoice | undefined,
  windowSamples: number,
  { packet: { bits }, interference }: Sections & { packet: Packet },
): Decided & { forecast: Forecast } {
  const { radio, trueResponse, workspace } = given;
  const energy = innerProduct(trueResponse, trueResponse).re;
  const arrival = given.noiseVariance > 0 ? given : { ...given, noiseVariance: LEAST_NOISE * energy };
  const flat = whiteNoiseLink(radio, filter?.detector, windowSamples);
  const template = filter && templateOf(arrival, filter);
  const capturedShare = template ? shareCaptured(arrival, template) : windowOf(arrival, windowSamples).capturedShare;
  const found = hasConstantEnvelope(radio.modulation)
    ? 1
    : template
      ? (linearOverlap(arrival, template, filter.detector === "mmse", bits, flat) ?? 1)
      : energyOverlap(arrival, windowSamples, bits, flat);
  const [overlap, share] = typeof found === "number" ? [undefined, found] : [found, 1];
  const gatheredDb = toFiniteDb((share * capturedShare * energy) / arrival.noiseVariance / bitsPerAirSymbol(radio));
  const unsteady = interference && unsteadyOf(interference);
  const disturbed = unsteady?.length ? disturbedBy(unsteady, flat, gatheredDb, arrival) : undefined;
  return {
    forecast: { flat, gatheredDb, overlap, disturbed },
    capturedShare,
    decisions: NONE,
    decidedBits: workspace.residentBytes(bits),
  };
}
