import type { Signal } from "./types";
import { accumulate } from "../../dsp/convolve";
import { UNIT_TAP } from "../../dsp/taps";
import type { Samples, Workspace } from "../../dsp/workspace";

/**
 * An impulse signal stored without its zeros: `re` and `im` hold only every `stride`th sample. Only a replay uses it,
 * from the transmitter straight to the convolution, and sometimes (with its `echoes`) on to the noise stage.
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

  /** Adds the full waveform to `samples`, which must have the same length. */
  addTo(workspace: Workspace, samples: Samples): Signal {
    const { stride, sampleRateHz, length, sentPowerMw } = this;
    const echoes = workspace.resident(this.echoes ?? UNIT_TAP);
    accumulate(workspace, this, stride, echoes, 0, echoes.re.length, samples);
    return { sampleRateHz, length, sentPowerMw, re: samples.re, im: samples.im };
  }
}
