import type { Signal } from "./types";
import { accumulate } from "../../dsp/convolve";
import { UNIT_TAP } from "../../dsp/taps";
import type { Samples, Workspace } from "../../dsp/workspace";

/**
 * Impulses without the zeros between them: `re` and `im` hold only every `stride`th sample. In a replay it goes from
 * the transmitter straight to the convolution, and with its `echoes` perhaps on to the noise. Nothing else sees it.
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
    private readonly echoes?: Samples,
  ) {
    this.re = values.re;
    this.im = values.im;
    this.length = values.re.length * stride + (echoes?.re.length ?? 1) - 1;
  }

  through(echoes: Samples): ImpulseTrain {
    return new ImpulseTrain(this, this.stride, this.sampleRateHz, this.sentPowerMw, echoes);
  }

  /** Adds the waveform to samples of its length. */
  addTo(workspace: Workspace, samples: Samples): Signal {
    const { stride, sampleRateHz, length, sentPowerMw } = this;
    const echoes = workspace.resident(this.echoes ?? UNIT_TAP);
    accumulate(workspace, this, stride, echoes, 0, echoes.re.length, samples);
    return { sampleRateHz, length, sentPowerMw, re: samples.re, im: samples.im };
  }
}
