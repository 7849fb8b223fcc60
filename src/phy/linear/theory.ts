import { innerProduct, totalPower } from "../../dsp/samples";
import type { Samples } from "../../dsp/workspace";
import { normalTail } from "../../vendor/special";
import { afterDecoding, codewordCount } from "../codes/bch";
import type { Arrival } from "../detection";
import type { Radio } from "../radio";
import { rawBer } from "./awgn";
import { CONSTELLATIONS, isAntipodal } from "./constellations";

export const symbolEnergy = (modulation: string, bitCount: number, codedBits: number, ebN0: number): number =>
  (ebN0 * CONSTELLATIONS[modulation].bitsPerSymbol * bitCount) / codedBits;

/** The BER of a radio on white noise, or undefined where theory has none. With a code it is good to a few percent. */
export function awgnBer(radio: Radio, windowSamples: number, ebN0: number): number | undefined {
  const { modulation, spreading, bitCount, codedBits } = radio;
  const raw = rawBer(modulation, spreading, windowSamples, symbolEnergy(modulation, bitCount, codedBits, ebN0));
  if (raw === undefined || radio.code === "none") return raw;
  const independentErrors = ["bpsk", "qpsk", "ook", "ppm"].includes(modulation);
  return independentErrors ? afterDecoding(raw, Math.round(codedBits / codewordCount(bitCount))).ber : undefined;
}

/** So many of the strongest ISI terms have all their signs enumerated. The many weak ones count as noise. */
const ENUMERATED = 5;

/** P(1 + Σ ±cᵢ + n < 0): the BER of a binary decision under intersymbol interference cᵢ and normal noise n. */
function berWithInterference(interferers: readonly number[], noiseVariance: number): number {
  const sorted = interferers.map(Math.abs).sort((a, b) => b - a);
  const strongest = sorted.slice(0, ENUMERATED);
  const deviation = Math.sqrt(sorted.slice(ENUMERATED).reduce((sum, size) => sum + size * size, noiseVariance));
  const patterns = 1 << strongest.length;
  let total = 0;
  for (let pattern = 0; pattern < patterns; pattern++) {
    let level = 1;
    for (let i = 0; i < strongest.length; i++) level += (pattern >> i) & 1 ? strongest[i] : -strongest[i];
    total += normalTail(level / deviation);
  }
  return total / patterns;
}

/** ISI below this share of the symbol's energy counts as none. */
const NEGLIGIBLE = 1e-6;
/** For a response of more symbols than this, the formula would cost too much for every packet. */
const MAX_SPAN = 64;

/**
 * The BER that theory gives a linear detector on this one multipath channel: any modulation when symbols do not
 * overlap, and uncoded BPSK and QPSK when they do. `ebN0` is that of the energy which the detector gathers.
 */
export function multipathBer(arrival: Arrival, template: Samples, ebN0: number): number | undefined {
  const { radio, trueResponse, noiseVariance } = arrival;
  const span = Math.ceil(trueResponse.re.length / radio.slotSamples);
  if (span > MAX_SPAN) return undefined;
  const interferers: number[] = [];
  let interference = 0;
  for (let lag = 1 - span; lag < span; lag++) {
    if (lag === 0) continue;
    const { re, im } = innerProduct(trueResponse, template, lag * radio.slotSamples);
    interferers.push(re);
    if (radio.modulation === "qpsk") interferers.push(im);
    interference += re * re + im * im;
  }
  if (interference < NEGLIGIBLE) return awgnBer(radio, 0, ebN0);
  if (!isAntipodal(radio)) return undefined;
  const outputVariance = noiseVariance * totalPower(template);
  return berWithInterference(interferers, radio.modulation === "bpsk" ? outputVariance / 2 : outputVariance);
}
