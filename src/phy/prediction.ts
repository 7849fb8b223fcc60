import { innerProduct, totalPower } from "../dsp/samples";
import type { Samples } from "../dsp/workspace";
import type { Arrival } from "./detection";
import { berWithInterference } from "./linear/intersymbol";
import { awgnBer } from "./linear/theory";

/** Interference below this share of the symbol's energy counts as none. */
const NEGLIGIBLE = 1e-6;
/** A longer response, in symbols, is not worth its cost for every packet. */
const MAX_SPAN = 64;

/**
 * The BER that theory gives a linear detector on this one multipath channel: any modulation when symbols do not
 * overlap, and uncoded BPSK and QPSK when they do. `ebN0` is that of the energy which the detector gathers.
 */
export function predictBer(
  { radio, trueResponse, noiseVariance }: Arrival,
  template: Samples,
  ebN0: number,
): number | undefined {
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
  if (radio.code !== "none" || radio.spreading > 1 || !["bpsk", "qpsk"].includes(radio.modulation)) return undefined;
  const outputVariance = noiseVariance * totalPower(template);
  return berWithInterference(interferers, radio.modulation === "bpsk" ? outputVariance / 2 : outputVariance);
}
