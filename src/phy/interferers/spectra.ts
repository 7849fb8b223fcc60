// The power spectra of ideal waveforms with random bits.
import { spend } from "../../base/effort";
import { memoize } from "../../base/memo";
import { GFSK_SPAN, gaussianTurn, pulseOf, type PulseShape } from "../../dsp/pulse";
import type { Mask } from "../../propagation/models/interferers";
import { fourier } from "../../vendor/fft";

/** A spectrum is taken to end this many symbol rates from its carrier. */
export const SPECTRUM_REACH = 16;

/** The samples in a symbol, which are also the bins in a symbol rate. */
const STEPS = 64;
const BINS = STEPS * STEPS;
const LAST_BIN = SPECTRUM_REACH * STEPS;

/** A symmetric spectrum of unit power, from the share of the power in each bin from the carrier up. */
function spectrumOf(shareIn: (bin: number) => number, symbolRateHz: number): Mask {
  // The power above each bin's lower edge. Summing from the far end keeps the digits of the tails.
  const tails = new Float64Array(LAST_BIN + 2);
  for (let bin = LAST_BIN; bin >= 0; bin--) tails[bin] = tails[bin + 1] + Math.max(0, shareIn(bin));
  const above = (hertz: number): number => {
    if (hertz < 0) return 2 * above(0) - above(-hertz);
    const place = (STEPS * hertz) / symbolRateHz + 0.5;
    const bin = Math.floor(place);
    return bin > LAST_BIN ? 0 : tails[bin] + (place - bin) * (tails[bin + 1] - tails[bin]);
  };
  return {
    widthHz: symbolRateHz,
    between: (lowHz, highHz) => (highHz < 0 ? above(-highHz) - above(-lowHz) : above(lowHz) - above(highHz)),
    isFlat: () => false,
  };
}

/** |P(f)|², for independent symbols on the pulse p. */
export const pulseSpectrum = memoize((shape: PulseShape, rollOff: number, symbolRateHz: number): Mask => {
  spend(200 * BINS);
  const pulse = new Float64Array(2 * BINS);
  pulseOf(shape, STEPS, rollOff).re.forEach((value, n) => (pulse[2 * n] = value));
  const transform = fourier(pulse, "forward");
  return spectrumOf((bin) => (transform[2 * bin] ** 2 + transform[2 * bin + 1] ** 2) / BINS, symbolRateHz);
});

/**
 * The transform of GFSK's autocorrelation, for the modulation index h and q from `gaussianTurn`:
 *
 * R(τ) = the mean over t of Π cos(π·h·(q(t + τ − k) − q(t − k))), where the product is over the symbols k.
 */
export const gfskSpectrum = memoize((index: number, symbolRateHz: number): Mask => {
  spend(1000 * BINS);
  const span = GFSK_SPAN * STEPS;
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
