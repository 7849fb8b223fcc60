import { spend } from "../base/effort";
import { memoize } from "../base/memo";
import type { Samples } from "./workspace";
import { normalTail } from "../vendor/special";

export type PulseShape = "rectangular" | "rrc" | "impulse" | "gaussian" | "half-sine";

/** The standard deviation, in symbols, of a Gaussian filter whose 3 dB bandwidth is so many symbol rates. */
export const gaussianDeviation = (bandwidth: number): number => Math.sqrt(Math.LN2) / (2 * Math.PI * bandwidth);

/** The Gaussian frequency pulse: Bluetooth's bandwidth-time product, and a span in symbols that loses 2e-5 of it. */
const GAUSSIAN_BT = 0.5;
export const GAUSSIAN_SPAN = 3;

/** The share of its phase turn that a Gaussian frequency pulse has made, `t` symbols after it began. */
export function gaussianTurn(t: number): number {
  const deviation = gaussianDeviation(GAUSSIAN_BT);
  // The second integral of the filter's response.
  const ramp = (x: number): number =>
    x * normalTail(-x / deviation) + (deviation * Math.exp(-((x / deviation) ** 2) / 2)) / Math.sqrt(2 * Math.PI);
  const turned = (x: number): number => ramp(x - 1) - ramp(x - 2);
  return (turned(Math.max(0, Math.min(GAUSSIAN_SPAN, t))) - turned(0)) / (turned(GAUSSIAN_SPAN) - turned(0));
}

/** Laurent's main pulse. Gaussian frequency keying of index ½ is nearly a sum of these, with the same spectrum. */
function laurentPulse(t: number): number {
  const factor = (x: number): number => Math.sin((Math.PI / 2) * (gaussianTurn(x) - gaussianTurn(x - GAUSSIAN_SPAN)));
  return factor(t) * factor(t + 1) * factor(t + 2);
}

/** The symbols on each side of a root-raised-cosine pulse's peak. */
const RRC_REACH = 8;

/** The root-raised-cosine pulse at `t` symbols from its peak; the two special cases are its limits. */
function rootRaisedCosine(t: number, rollOff: number): number {
  const scaled = 4 * rollOff * t;
  if (t === 0) return 1 - rollOff + (4 * rollOff) / Math.PI;
  if (Math.abs(Math.abs(scaled) - 1) < 1e-9) {
    const angle = Math.PI / (4 * rollOff);
    return (rollOff / Math.SQRT2) * ((1 + 2 / Math.PI) * Math.sin(angle) + (1 - 2 / Math.PI) * Math.cos(angle));
  }
  const numerator = Math.sin(Math.PI * t * (1 - rollOff)) + scaled * Math.cos(Math.PI * t * (1 + rollOff));
  return numerator / (Math.PI * t * (1 - scaled * scaled));
}

/** A pulse's length in samples. At one sample per slot, every pulse is the matched filter's one output sample. */
export function pulseLength(shape: PulseShape, slotSamples: number): number {
  if (shape === "impulse" || slotSamples === 1) return 1;
  if (shape === "rrc") return 2 * RRC_REACH * slotSamples + 1;
  return slotSamples * (shape === "rectangular" ? 1 : shape === "half-sine" ? 2 : GAUSSIAN_SPAN + 1);
}

/** These values as a real pulse of unit energy. */
export function unitPulse(values: readonly number[]): Samples {
  const norm = Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));
  return { re: Float32Array.from(values, (value) => value / norm), im: new Float32Array(values.length) };
}

/** A real pulse of unit energy. */
export const pulseOf = memoize((shape: PulseShape, slotSamples: number, rollOff: number): Samples => {
  const length = pulseLength(shape, slotSamples);
  spend(300 * length);
  const valueAt = (n: number): number => {
    if (shape === "rrc") return rootRaisedCosine((n - (length - 1) / 2) / slotSamples, rollOff);
    if (shape === "gaussian") return laurentPulse(n / slotSamples);
    return shape === "half-sine" ? Math.sin((Math.PI * n) / length) : 1;
  };
  return unitPulse(Array.from({ length }, (_, n) => valueAt(n)));
});
