import type { Signal } from "../channel/types";
import type { Samples } from "../dsp/workspace";

/**
 * Impulses without the zeros between them: `re` and `im` hold only every `stride`th sample. In a replay it goes from
 * the transmitter straight to the convolution, and nothing else ever sees it.
 */
export class ImpulseTrain implements Signal {
  readonly re: Float32Array;
  readonly im: Float32Array;
  readonly length: number;

  constructor(
    values: Samples,
    readonly stride: number,
    readonly sampleRateHz: number,
    readonly sentPowerMw: number,
  ) {
    this.re = values.re;
    this.im = values.im;
    this.length = values.re.length * stride;
  }
}
