import { toFiniteDb } from "../base/units";
import { totalPower } from "../dsp/samples";
import type { Samples } from "../dsp/workspace";
import type { Arrival, Decided } from "../phy/detection";
import { windowOf } from "../phy/linear/energy-detector";
import { shareCaptured, templateOf, type FilterChoice } from "../phy/linear/detector";
import { bitsPerAirSymbol, payloadS, type Radio } from "../phy/radio";
import type { RandomStream } from "../random/stream";
import { underBursts } from "./bursts";
import { flatLink, type FlatLink } from "../phy/flat";
import type { Forecast } from "./mean-errors";
import { energyOverlap, linearOverlap, type Overlap } from "../phy/linear/overlap";
import { changingOf, unsteadyOf } from "../link/channel/disturbance";
import type { Interferer, Packet, Sections } from "../link/channel/types";
import { MODULATIONS, hasConstantEnvelope } from "../phy/modulations";
import { countedLink } from "../phy/counted";
import { besideTone, underNoise } from "./disturbed";
import { weightedCases } from "./noise-cases";

const NONE: Samples = { re: new Float32Array(0), im: new Float32Array(0) };
/** A link with no noise is taken to have this much, against a symbol's energy. */
const LEAST_NOISE = 1e-13;

/** The errors of a radio on white noise. */
export const whiteNoiseLink = (radio: Radio, detector: string | undefined, windowSamples: number): FlatLink =>
  hasConstantEnvelope(radio.modulation)
    ? countedLink(radio, detector === "matched")
    : flatLink(radio.modulation, radio.spreading, windowSamples, radio.bitCount, radio.codedBits);

function withTone({ asNoiseMw, phaseRad, offsetHz }: Interferer, gatheredDb: number, arrival: Arrival): Overlap {
  const { radio, noiseVariance } = arrival;
  const [{ bitsPerSymbol }, stepRad] = [MODULATIONS[radio.modulation], (2 * Math.PI * offsetHz) / radio.symbolRateHz];
  // The second bit of QPSK is decided a quarter turn from the first.
  const phaseAt = (bit: number): number =>
    phaseRad + stepRad * Math.floor(bit / bitsPerSymbol) + ((bit % bitsPerSymbol) * Math.PI) / 2;
  return besideTone(gatheredDb, { ratio: asNoiseMw / noiseVariance, phaseAt }, radio.bitCount);
}

function disturbedBy(
  sources: readonly Interferer[],
  flat: FlatLink,
  gatheredDb: number,
  arrival: Arrival,
  random: RandomStream | undefined,
): Overlap {
  if (sources[0].form === "tone") return withTone(sources[0], gatheredDb, arrival);
  if (random)
    return underNoise(
      flat,
      gatheredDb,
      sources.map((source) => weightedCases(source, arrival, random)),
    );
  const drawn = sources.map(({ inBandMw, burstsS = [] }) => ({
    ratio: inBandMw / arrival.noiseVariance,
    spans: burstsS,
  }));
  return underBursts(flat, gatheredDb, drawn, payloadS(arrival.radio));
}

/**
 * What a receiver knows of a packet that is never sent: no decisions, but the chances of its errors. With `random`, they
 * are averaged over the interferers' bursts and fading. Without it, those are taken as the channel has them.
 */
export function forecastOf(
  given: Arrival,
  filter: FilterChoice | undefined,
  windowSamples: number,
  { packet: { bits }, interference }: Sections & { packet: Packet },
  random?: () => RandomStream,
): Decided & { forecast: Forecast } {
  const { radio, trueResponse, workspace } = given;
  const energy = totalPower(trueResponse);
  const sources = random ? changingOf(interference) : unsteadyOf(interference);
  // A source that fades but is always on has been counted with the receiver's own noise.
  const steadyMw = sources.reduce(
    (rest, { form, burstsS, inBandMw }) => (form === "white" && !burstsS ? rest - inBandMw : rest),
    given.noiseVariance,
  );
  const noiseVariance = steadyMw > 0 ? steadyMw : LEAST_NOISE * energy;
  const arrival = noiseVariance === given.noiseVariance ? given : { ...given, noiseVariance };
  const flat = whiteNoiseLink(radio, filter?.detector, windowSamples);
  const template = filter && templateOf(arrival, filter);
  const capturedShare = template ? shareCaptured(arrival, template) : windowOf(arrival, windowSamples).capturedShare;
  // Beside such sources the channel is flat, and only the cut-off tails of a pulse could overlap.
  const found =
    hasConstantEnvelope(radio.modulation) || sources.length > 0
      ? 1
      : template
        ? (linearOverlap(arrival, template, filter.detector === "mmse", bits, flat) ?? 1)
        : energyOverlap(arrival, windowSamples, bits, flat);
  const [overlap, share] = typeof found === "number" ? [undefined, found] : [found, 1];
  const gatheredDb = toFiniteDb((share * capturedShare * energy) / arrival.noiseVariance / bitsPerAirSymbol(radio));
  const disturbed = sources.length ? disturbedBy(sources, flat, gatheredDb, arrival, random?.()) : undefined;
  return {
    forecast: { flat, gatheredDb, overlap, disturbed },
    capturedShare,
    decisions: NONE,
    decidedBits: workspace.residentBytes(bits),
  };
}
