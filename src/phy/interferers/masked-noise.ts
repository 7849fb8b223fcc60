import { spend } from "../../base/effort";
import { memoize } from "../../base/memo";
import { convolve } from "../../dsp/convolve";
import { complexNormals } from "../../dsp/noise";
import { slice } from "../../dsp/samples";
import type { Samples, Workspace } from "../../dsp/workspace";
import type { Mask } from "../../propagation/models/interferers";
import type { RandomStream } from "../../random/stream";
import { fourier } from "../../vendor/fft";

// A sampled signal holds only the frequencies within half its sample rate of the carrier. The rest of an interferer is
// taken as filtered away, so none of it aliases.

/** The shaping filter has about 32 frequency bins across the mask's width, and 128 to 8,192 bins in all. */
const [BINS_ACROSS, FEWEST_BINS, MOST_BINS] = [32, 128, 8192];

/** The share of an interferer's power that lies within the sample rate. */
export const shareInBand = (mask: Mask, offsetHz: number, sampleRateHz: number): number =>
  mask.between(-sampleRateHz / 2 - offsetHz, sampleRateHz / 2 - offsetHz);

export const isWhite = (mask: Mask, offsetHz: number, sampleRateHz: number): boolean =>
  mask.isFlat(-sampleRateHz / 2 - offsetHz, sampleRateHz / 2 - offsetHz);

/** The shaping filter: the inverse transform of the mask's amplitude, Hann-windowed, with the in-band power. */
const filterOf = memoize((mask: Mask, offsetHz: number, sampleRateHz: number): Samples => {
  const wanted = 2 ** Math.ceil(Math.log2((BINS_ACROSS * sampleRateHz) / mask.widthHz));
  const bins = Math.max(FEWEST_BINS, Math.min(MOST_BINS, wanted));
  spend(500 * bins);
  const spectrum = new Float64Array(2 * bins);
  const within = (bin: number): number => Math.max(-0.5, Math.min(0.5, bin / bins)) * sampleRateHz - offsetHz;
  for (let bin = -bins / 2; bin <= bins / 2; bin++)
    spectrum[2 * ((bin + bins) % bins)] += mask.between(within(bin - 0.5), within(bin + 0.5));
  const response = fourier(spectrum.map(Math.sqrt), "inverse");
  const part = (which: number): Float32Array =>
    Float32Array.from(
      { length: bins },
      (_, n) => response[2 * ((n + bins / 2) % bins) + which] * Math.sin((Math.PI * n) / bins) ** 2,
    );
  const [re, im] = [part(0), part(1)];
  const energy = re.reduce((sum, value, n) => sum + value * value + im[n] * im[n], 0);
  const scale = Math.sqrt(shareInBand(mask, offsetHz, sampleRateHz) / energy);
  return { re: re.map((value) => scale * value), im: im.map((value) => scale * value) };
});

/** Gaussian noise with the spectrum that a mask of unit power has within the sample rate. */
export function maskedNoise(
  workspace: Workspace,
  count: number,
  mask: Mask,
  offsetHz: number,
  sampleRateHz: number,
  random: RandomStream,
): Samples {
  if (isWhite(mask, offsetHz, sampleRateHz))
    return complexNormals(workspace, count, random, shareInBand(mask, offsetHz, sampleRateHz));
  const filter = filterOf(mask, offsetHz, sampleRateHz);
  const taps = filter.re.length;
  return slice(convolve(workspace, complexNormals(workspace, count + taps, random), filter), taps, count);
}

/** |R(f)|² of a real filter. At unit energy its mean over the sample rate is 1. */
export const powerGainAt = memoize(({ re }: Samples, cyclesPerSample: number): number => {
  spend(40 * re.length);
  const along = (part: (angle: number) => number): number =>
    re.reduce((sum, tap, n) => sum + tap * part(2 * Math.PI * cyclesPerSample * n), 0);
  return along(Math.cos) ** 2 + along(Math.sin) ** 2;
});

const STEPS = 256;
/** The size of the cache, which must exceed the number of channels of a hopping interferer. */
const MOST_OFFSETS = 128;

/** The variance of the white noise that would put as much through `filter` as a mask of unit power does. */
export const asWhiteNoise = memoize(
  (mask: Mask, offsetHz: number, sampleRateHz: number, filter: Samples, slotSamples: number): number => {
    if (isWhite(mask, offsetHz, sampleRateHz) || filter.re.length === 1)
      return shareInBand(mask, offsetHz, sampleRateHz);
    // No filter passes much beyond eight times the rate of its slots.
    const stepHz = (sampleRateHz * Math.min(1, 16 / slotSamples)) / STEPS;
    let variance = 0;
    for (let step = -STEPS / 2; step < STEPS / 2; step++) {
      const power = mask.between(step * stepHz - offsetHz, (step + 1) * stepHz - offsetHz);
      if (power > 0) variance += power * powerGainAt(filter, ((step + 0.5) * stepHz) / sampleRateHz);
    }
    return variance;
  },
  MOST_OFFSETS,
);
