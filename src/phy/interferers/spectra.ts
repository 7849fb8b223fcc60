// The power spectra of ideal waveforms with random bits.
import { spend } from "../../base/effort";
import { memoize } from "../../base/memo";
import { pulseOf, type PulseShape } from "../../dsp/pulse";
import type { Mask } from "../../propagation/models/interferers";
import { fourier } from "../../vendor/fft";

/** A spectrum is taken to end this many symbol rates from its carrier. */
export const SPECTRUM_REACH = 16;

/** The samples per symbol. This is also the number of frequency bins per symbol rate. */
export const STEPS = 64;
export const BINS = STEPS * STEPS;
const LAST_BIN = SPECTRUM_REACH * STEPS;

/** A symmetric spectrum of unit power, from the share of the power in each bin from the carrier up. */
export function spectrumOf(shareIn: (bin: number) => number, symbolRateHz: number): Mask {
  // The power above each bin's lower edge. Summing from the far end keeps the small tails precise.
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
