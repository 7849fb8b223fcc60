import { spend } from "../base/effort";
import { memoize } from "../base/memo";
import { convolve } from "./convolve";
import type { Samples, Workspace } from "./workspace";

/** The filter's length, in samples of the result. Each of its edges is then a sixteenth of the new sample rate wide. */
const FILTER_SAMPLES = 128;
/** The cosine terms of the Blackman–Harris window, whose side lobes are 92 dB down. */
const WINDOW = [0.35875, 0.48829, 0.14128, 0.01168];

/** A windowed edge halves the amplitude, not the power. This shift, in bins, makes it pass a sharp edge's power. */
const EDGE_BINS = 0.65;

/** The frequencies that a filter passes, in cycles a sample, and its amplitude gain there. */
export interface Passband {
  readonly low: number;
  readonly high: number;
  readonly gain: number;
}

/** A windowed sinc, moved to the middle of the band, with `reach` taps on each side of its peak. */
const bandFilter = memoize((low: number, high: number, gain: number, reach: number): Samples => {
  spend(300 * reach);
  const [re, im] = [new Float32Array(2 * reach + 1), new Float32Array(2 * reach + 1)];
  const width = high - low + EDGE_BINS / reach;
  for (let n = -reach; n <= reach; n++) {
    const window = WINDOW.reduce((sum, term, k) => sum + term * Math.cos((Math.PI * k * n) / reach), 0);
    const sinc = n === 0 ? width : Math.sin(Math.PI * width * n) / (Math.PI * n);
    re[n + reach] = gain * window * sinc * Math.cos(Math.PI * (high + low) * n);
    im[n + reach] = gain * window * sinc * Math.sin(Math.PI * (high + low) * n);
  }
  return { re, im };
});

/** y[n] = x(first + n·step), by Lagrange's cubic through the four nearest samples. */
function interpolate(x: Float32Array, first: number, step: number, y: Float32Array): void {
  for (let n = 0; n < y.length; n++) {
    const whole = Math.floor(n * step);
    const [at, t] = [first + whole, n * step - whole];
    y[n] =
      ((t * (t - 1)) / 6) * ((t + 1) * x[at + 2] - (t - 2) * x[at - 1]) +
      (((t + 1) * (t - 2)) / 2) * ((t - 1) * x[at] - t * x[at + 1]);
  }
}

/**
 * `count` samples of one band of a signal, taken `step` of the signal's own samples apart. `make` gives as many samples
 * of the signal as it is asked for. Unless `step` is a whole number, the band must lie well inside their sample rate.
 */
export function resampledBand(
  workspace: Workspace,
  make: (count: number) => Samples,
  { low, high, gain }: Passband,
  step: number,
  count: number,
): Samples {
  const reach = Math.ceil((FILTER_SAMPLES / 2) * Math.max(1, step));
  // The filter is full from this sample on, and the cubic needs one sample before its own and two after.
  const first = 2 * reach + 1;
  const filtered = convolve(workspace, make(first + Math.ceil(count * step) + 3), bandFilter(low, high, gain, reach));
  const out = workspace.samples(count);
  spend(20 * count);
  for (const part of ["re", "im"] as const) interpolate(filtered[part], first, step, out[part]);
  return out;
}
