import { WbanError } from "./errors";

export const MAX_SAMPLES = 2 ** 25;
export const MAX_TAPS = 2 ** 20;
/** The most routine notes, and the most doubts, that one result keeps. */
export const MAX_NOTES = 20;
export const MAX_PATHS = 100_000;
export const MAX_SWEEP_POINTS = 100_000;
export const MAX_FILE_BYTES = 256 * 2 ** 20;

export function checkSampleCount(samples: number, remedy: string): void {
  if (samples <= MAX_SAMPLES) return;
  throw new WbanError(`The packet would have ${samples} samples; the limit is 2^25 (${MAX_SAMPLES}). ${remedy}`);
}
