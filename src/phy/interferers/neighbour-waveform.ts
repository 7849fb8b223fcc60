// Another radio's waveform, as much of it as lies within our sample rate.
import { resampledBand } from "../../dsp/resample";
import type { Paths } from "../../dsp/taps";
import type { Samples, Workspace } from "../../dsp/workspace";
import { INTERFERERS, maskOf, type Mask } from "../../propagation/models/interferers";
import type { RandomStream } from "../../random/stream";
import { bandwidthHz, noiseBandwidthHz } from "../band-limits";
import { classicBluetooth, sameRadio } from "./neighbours";
import type { Radio } from "../radio";
import { SPECTRUM_REACH, pulseSpectrum } from "./spectra";
import { gfskSpectrum } from "../gfsk/formulas";
import { familyOf } from "../families";

export type Sampler = (workspace: Workspace, count: number, random: RandomStream) => Samples;

/** An ideal transmitter of unit power, on its own carrier. */
export interface Waveform {
  readonly spectrum: Mask;
  /** The width of its main lobe. */
  readonly occupiedHz: number;
  readonly sampleRateHz: number;
  /** Impulses fill whatever sample rate they are made at, so only the part within their own rate is theirs. */
  readonly impulses: boolean;
  /** Makes it at so many times its own sample rate. Off our carrier it must be `unbroken`, with no jump of phase. */
  sampler(times: number, unbroken: boolean): Sampler;
}

function spectrumOf(radio: Radio): Mask {
  const widthHz = noiseBandwidthHz(radio);
  if (radio.pulse === "impulse") return maskOf(widthHz, widthHz, -Infinity, -Infinity);
  return familyOf(radio.modulation).spectrum?.(radio) ?? pulseSpectrum(radio.pulse, radio.rollOff, widthHz);
}

const oversampled = (radio: Radio, times: number): Radio => ({
  ...radio,
  samplesPerSymbol: times * radio.samplesPerSymbol,
  slotSamples: times * radio.slotSamples,
  sampleRateHz: times * radio.sampleRateHz,
});

/** One of our radios, over echoes like `paths`. */
export const radioWaveform = (radio: Radio, paths: Paths | undefined): Waveform => ({
  spectrum: spectrumOf(radio),
  occupiedHz: Math.min(radio.sampleRateHz, bandwidthHz(radio) * (familyOf(radio.modulation).mainLobe ?? 1)),
  sampleRateHz: radio.sampleRateHz,
  impulses: radio.pulse === "impulse",
  sampler: (times, unbroken) => (workspace, count, random) =>
    sameRadio(workspace, count, oversampled(radio, times), paths, unbroken, random),
});

/** Classic Bluetooth, which can be made at any sample rate. */
export function bluetoothWaveform(sampleRateHz: number): Waveform {
  const { index, widthHz } = INTERFERERS.bluetooth;
  return {
    spectrum: gfskSpectrum(index.value, widthHz.value),
    occupiedHz: widthHz.value,
    sampleRateHz,
    impulses: false,
    sampler: (times) => (workspace, count, random) => classicBluetooth(workspace, count, times * sampleRateHz, random),
  };
}

/** A main lobe may reach this far past half the sample rate, over that rate. Further out it would alias. */
const OVERHANG = 0.01;

/** Whether the waveform's own samples can be moved to the offset as they are. */
export const fits = (waveform: Waveform, offsetHz: number, sampleRateHz: number): boolean =>
  waveform.sampleRateHz === sampleRateHz &&
  Math.abs(offsetHz) + waveform.occupiedHz / 2 <= (0.5 + OVERHANG) * sampleRateHz;

/** A waveform is made with at least this many samples for each cycle of the highest frequency that is kept. */
const OVERSAMPLING = 3;

/**
 * Samples at our rate, which have yet to be moved by the offset. A waveform that does not fit is made at a higher rate,
 * and filtered to the band that the move will bring within ours. Some of its spectrum must lie in that band.
 */
export function samplerAt(waveform: Waveform, offsetHz: number, sampleRateHz: number): Sampler {
  if (fits(waveform, offsetHz, sampleRateHz)) return waveform.sampler(1, offsetHz !== 0);
  const { spectrum, impulses } = waveform;
  const edgeHz = spectrum.widthHz * (impulses ? 0.5 : SPECTRUM_REACH);
  const lowHz = Math.max(-edgeHz, -sampleRateHz / 2 - offsetHz);
  const highHz = Math.min(edgeHz, sampleRateHz / 2 - offsetHz);
  const times = Math.ceil((OVERSAMPLING * Math.max(-lowHz, highHz, spectrum.widthHz)) / waveform.sampleRateHz);
  const [rateHz, make] = [times * waveform.sampleRateHz, waveform.sampler(times, true)];
  const band = { low: lowHz / rateHz, high: highHz / rateHz, gain: impulses ? Math.sqrt(times) : 1 };
  return (workspace, count, random) =>
    resampledBand(workspace, (needed) => make(workspace, needed, random), band, rateHz / sampleRateHz, count);
}
