import { memoize } from "../../base/memo";
import { GAUSSIAN_SPAN, gaussianTurn } from "../../dsp/pulse";
import { innerProduct } from "../../dsp/samples";
import { channelFilter } from "./waveform";
import { probabilityOfSmaller } from "../quadratic";
import { BINS, spectrumOf, STEPS } from "../interferers/spectra";
import { spend } from "../../base/effort";
import { fourier } from "../../vendor/fft";
import type { Mask } from "../../propagation/models/interferers";

/** Finer sampling changes no figure here. */
const MOST_SAMPLES = 16;
/** The number of symbols that affect the two filter outputs of one decision. */
const REACH = GAUSSIAN_SPAN + 2;

/**
 * Im(y₁·conj y₀) is a multiple of |u|² − |v|², where u, v = (m ± j·p)/√2 and p, m = (y₁ ± y₀)/√(2·(1 ± ρ)) have
 * independent noise. This gives the noiseless |u|² and |v|² over Es/N0, for each pattern with a 1 in its middle.
 */
const gfskPatterns = memoize((samples: number): [number, number][] => {
  const filter = channelFilter(samples, false, 0);
  const rho = innerProduct(filter, filter, samples).re;
  const patterns = Array.from({ length: 2 ** REACH }, (_, pattern) => pattern).filter((pattern) => pattern & 4);
  return patterns.map((pattern) => {
    const phaseAt = (t: number): number => {
      let turns = 0;
      for (let k = 0; k < REACH; k++) turns += ((pattern >> k) & 1 ? 1 : -1) * gaussianTurn(t + 2 - k);
      return (Math.PI / 2) * turns;
    };
    const output = (at: number, part: (angle: number) => number): number =>
      filter.re.reduce((sum, tap, n) => sum + tap * part(phaseAt(at + n / samples)), 0) / Math.sqrt(samples);
    const [pRe, pIm] = [Math.cos, Math.sin].map((part) => (output(1, part) + output(0, part)) / Math.sqrt(2 + 2 * rho));
    const [mRe, mIm] = [Math.cos, Math.sin].map((part) => (output(1, part) - output(0, part)) / Math.sqrt(2 - 2 * rho));
    return [((mRe - pIm) ** 2 + (mIm + pRe) ** 2) / 2, ((mRe + pIm) ** 2 + (mIm - pRe) ** 2) / 2];
  });
}, 4);

/** The BER of uncoded GFSK behind its channel filter, on white noise. */
export function gfskBer(samplesPerSymbol: number, ebN0: number): number {
  const patterns = gfskPatterns(Math.min(MOST_SAMPLES, samplesPerSymbol));
  return patterns.reduce((sum, [u, v]) => sum + probabilityOfSmaller(u * ebN0, v * ebN0), 0) / patterns.length;
}

/**
 * The transform of GFSK's autocorrelation, for the modulation index h and q from `gaussianTurn`:
 *
 * R(τ) = the mean over t of Π cos(π·h·(q(t + τ − k) − q(t − k))), where the product is over the symbols k.
 */
export const gfskSpectrum = memoize((index: number, symbolRateHz: number): Mask => {
  spend(1000 * BINS);
  const span = GAUSSIAN_SPAN * STEPS;
  const turns = Array.from({ length: span + 1 }, (_, n) => gaussianTurn(n / STEPS));
  const turned = (n: number): number => turns[Math.max(0, Math.min(span, n))];
  const productAt = (t: number, lag: number): number => {
    let product = 1;
    for (let age = span - STEPS + t; age + lag > 0; age -= STEPS)
      product *= Math.cos(Math.PI * index * (turned(age + lag) - turned(age)));
    return product;
  };
  const correlation = new Float64Array(2 * BINS);
  for (let lag = 0; lag <= BINS / 2; lag++) {
    let value = 0;
    // Beyond the pulse's length, each further symbol adds one whole turn.
    if (lag >= span + STEPS) value = Math.cos(Math.PI * index) * correlation[2 * (lag - STEPS)];
    else for (let t = 0; t < STEPS; t++) value += productAt(t, lag) / STEPS;
    correlation[2 * lag] = correlation[2 * ((BINS - lag) % BINS)] = value;
  }
  const transform = fourier(correlation, "forward");
  return spectrumOf((bin) => transform[2 * bin] / BINS, symbolRateHz);
});
