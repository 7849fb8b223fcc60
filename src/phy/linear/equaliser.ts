import { spend } from "../../base/effort";
import { convolve } from "../../dsp/convolve";
import { correlate } from "../../dsp/correlate";
import { slice, totalPower } from "../../dsp/samples";
import type { Samples } from "../../dsp/workspace";
import { fourier } from "../../vendor/fft";
import { payloadStart, type Arrival } from "../detection";

/** The equaliser's length as a multiple of the channel's, and its least length in symbols. */
const LENGTH_FACTOR = 16;
const MIN_LENGTH = 64;
/** With no noise at all the equaliser would divide by the channel's nulls. */
const LEAST_NOISE = 1e-5;

/**
 * The linear MMSE equaliser after a matched filter: W(f) = 1 / (R(f) + N0/Es), where R is the spectrum of the filter's
 * output to one symbol. It is scaled to pass the wanted symbol at unit gain. BPSK is decided by the real part alone,
 * so only the real part of R, and half of the noise, counts against it.
 */
export function equaliserFor(arrival: Arrival, template: Samples, count: number): Samples {
  const { workspace, radio, response } = arrival;
  const stride = radio.samplesPerSymbol;
  const span = Math.ceil(response.re.length / stride);
  const size =
    2 ** Math.ceil(Math.log2(Math.max(MIN_LENGTH, Math.min(LENGTH_FACTOR * span, 2 * (span + count)), 2 * span)));
  spend(20 * size * Math.log2(size));
  const real = radio.modulation === "bpsk";

  const lags = correlate(workspace, response, template, { start: (1 - span) * stride, stride, count: 2 * span - 1 });
  const autocorrelation = new Float64Array(2 * size);
  for (let lag = 1 - span; lag < span; lag++) {
    autocorrelation[2 * ((lag + size) % size)] = lags.re[lag + span - 1];
    autocorrelation[2 * ((lag + size) % size) + 1] = real ? 0 : lags.im[lag + span - 1];
  }
  const spectrum = fourier(autocorrelation, "forward");
  const noise = Math.max(LEAST_NOISE, arrival.noiseVariance / totalPower(response) / (real ? 2 : 1));
  let gain = 0;
  for (let bin = 0; bin < 2 * size; bin += 2) {
    const power = Math.max(0, spectrum[bin]);
    spectrum[bin] = 1 / (power + noise);
    spectrum[bin + 1] = 0;
    gain += (power * spectrum[bin]) / size;
  }
  const weights = fourier(spectrum, "inverse");
  const filter = workspace.samples(size);
  for (let i = 0; i < size; i++) {
    filter.re[i] = weights[2 * ((i + size / 2) % size)] / gain;
    filter.im[i] = weights[2 * ((i + size / 2) % size) + 1] / gain;
  }

  return filter;
}

/** The decision variables of `count` symbols. The filter's middle is its time zero. */
export function equalise(arrival: Arrival, template: Samples, count: number): Samples {
  const { workspace, radio } = arrival;
  const filter = equaliserFor(arrival, template, count);
  const [size, stride] = [filter.re.length, radio.samplesPerSymbol];
  const start = payloadStart(radio) - (size / 2) * stride;
  const matched = correlate(workspace, arrival.signal, template, { start, stride, count: count + size });
  return slice(convolve(workspace, matched, filter), size, count);
}
