import { fourier } from "../vendor/fft";
import type { Samples } from "./workspace";

const BINS = 256;
const MOST_SEGMENTS = 256;

/** Welch's estimate of the power density in mW/Hz, from −fs/2 up, with Hann windows spread over the whole signal. */
export function powerSpectrum({ re, im }: Samples, sampleRateHz: number): number[] {
  const length = Math.min(BINS, re.length);
  const window = Array.from({ length }, (_, n) => Math.sin((Math.PI * (n + 0.5)) / length) ** 2);
  const segments = Math.min(MOST_SEGMENTS, Math.floor((2 * re.length) / length) - 1);
  const scale = 1 / (segments * sampleRateHz * window.reduce((sum, weight) => sum + weight * weight, 0));
  const density = new Array<number>(BINS).fill(0);
  const segment = new Float64Array(2 * BINS);
  for (let index = 0; index < segments; index++) {
    const start = Math.floor(((re.length - length) * index) / Math.max(1, segments - 1));
    for (let n = 0; n < length; n++) {
      segment[2 * n] = window[n] * re[start + n];
      segment[2 * n + 1] = window[n] * im[start + n];
    }
    const spectrum = fourier(segment, "forward");
    for (let bin = 0; bin < BINS; bin++)
      density[(bin + BINS / 2) % BINS] += scale * (spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2);
  }
  return density;
}
