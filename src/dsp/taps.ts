import { spend } from "../base/effort";
import { WbanError } from "../base/errors";
import { MAX_TAPS } from "../base/limits";
import type { Samples, Workspace } from "./workspace";

export interface Paths {
  readonly delaysNs: readonly number[];
  readonly re: readonly number[];
  readonly im: readonly number[];
}

export const UNIT_TAP: Samples = { re: Float32Array.of(1), im: Float32Array.of(0) };

/** The taps on each side of a path that lies between two samples. */
const HALF_WIDTH = 16;
/** A path this close to a sample, in samples, lies on it. */
const ON_SAMPLE = 1e-6;

export interface TapLayout {
  samplesPerNs: number;
  interpolation: "sinc" | "nearest";
  /** The taps before time zero, which hold the leading ripples of the earliest paths. */
  delaySamples: number;
  length: number;
}

const isOnSample = (position: number): boolean => Math.abs(position - Math.round(position)) < ON_SAMPLE;

/** The layout of the taps. Nothing is allocated yet, so a response that is too long is refused in time. */
export function layOutTaps(paths: Paths, sampleRateHz: number, interpolation: TapLayout["interpolation"]): TapLayout {
  const samplesPerNs = sampleRateHz / 1e9;
  let first = 0;
  let last = 0;
  for (const delayNs of paths.delaysNs) {
    const position = delayNs * samplesPerNs;
    const whole = interpolation === "nearest" || isOnSample(position);
    first = Math.min(first, whole ? Math.round(position) : Math.floor(position) - HALF_WIDTH + 1);
    last = Math.max(last, whole ? Math.round(position) : Math.floor(position) + HALF_WIDTH);
  }
  const length = last - first + 1;
  if (length > MAX_TAPS) {
    throw new WbanError(
      `The delay profile spans ${length} samples; the limit is ${MAX_TAPS}. Use shorter delays or a lower sample rate.`,
    );
  }
  return { samplesPerNs, interpolation, delaySamples: Math.abs(first), length };
}

/**
 * h[n] = gain·Σ a_l·sinc(n − t_l·fs). The taper of the sinc takes a few percent of the energy at the very edge of the
 * band; for a signal that fills the band, `fullBand` gives that back, so that each path delivers its own energy.
 */
export function pathsToTaps(
  workspace: Workspace,
  paths: Paths,
  layout: TapLayout,
  gain: { re: number; im: number },
  fullBand: boolean,
): Samples {
  spend(300 * paths.delaysNs.length);
  const taps = workspace.zeros(layout.length);
  const [tapsRe, tapsIm] = [taps.re.byteOffset, taps.im.byteOffset];
  for (let path = 0; path < paths.delaysNs.length; path++) {
    const re = paths.re[path] * gain.re - paths.im[path] * gain.im;
    const im = paths.re[path] * gain.im + paths.im[path] * gain.re;
    const position = paths.delaysNs[path] * layout.samplesPerNs;
    if (layout.interpolation === "nearest" || isOnSample(position)) {
      taps.re[Math.round(position) + layout.delaySamples] += re;
      taps.im[Math.round(position) + layout.delaySamples] += im;
      continue;
    }
    const fraction = position - Math.floor(position);
    const sine = Math.sin(Math.PI * fraction) / Math.PI;
    const skipped = 4 * (Math.floor(position) - HALF_WIDTH + 1 + layout.delaySamples);
    workspace.kernels.addPath(re, im, fraction, sine, fullBand ? 1 : 0, tapsRe + skipped, tapsIm + skipped);
  }
  return taps;
}
