import { spend } from "../base/effort";
import type { Samples } from "./workspace";

/** A complex gain that turns by `stepRad` with every sample. */
export interface Carrier {
  readonly amplitude: number;
  readonly phaseRad: number;
  readonly stepRad: number;
}

/** y[n] += x[n − start]·carrier[n], for `count` samples from `start`. With no x it adds the carrier itself. */
export function addOnCarrier(y: Samples, start: number, count: number, carrier: Carrier, x?: Samples): void {
  spend(4 * count);
  const { amplitude, phaseRad, stepRad } = carrier;
  const [turnRe, turnIm] = [Math.cos(stepRad), Math.sin(stepRad)];
  let re = amplitude * Math.cos(phaseRad + stepRad * start);
  let im = amplitude * Math.sin(phaseRad + stepRad * start);
  const [yRe, yIm] = [y.re, y.im];
  for (let n = 0; n < count; n++) {
    yRe[start + n] += x ? x.re[n] * re - x.im[n] * im : re;
    yIm[start + n] += x ? x.re[n] * im + x.im[n] * re : im;
    const next = re * turnRe - im * turnIm;
    im = re * turnIm + im * turnRe;
    re = next;
  }
}
