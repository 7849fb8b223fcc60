// The waveforms of interfering radios, at unit power, and the part of each that lies within our sample rate.
import { resampledBand } from "../../dsp/resample";
import { layOutTaps, pathsToTaps, type Paths } from "../../dsp/taps";
import type { Samples, Workspace } from "../../dsp/workspace";
import { INTERFERERS, maskOf, type Mask } from "../../propagation/models/interferers";
import type { RandomStream } from "../../random/stream";
import { bandwidthHz, noiseBandwidthHz } from "../band-limits";
import type { Radio } from "../radio";
import { gfskSpectrum } from "../gfsk/formulas";
import { familyOf, MODULATIONS } from "../families";
import { spend } from "../../base/effort";
import { memoize } from "../../base/memo";
import { fromDb } from "../../base/units";
import { convolve } from "../../dsp/convolve";
import { randomBits } from "../../dsp/noise";
import { GAUSSIAN_SPAN, gaussianTurn } from "../../dsp/pulse";
import { scaledInPlace } from "../../dsp/samples";
import { SPECTRUM_REACH, pulseSpectrum } from "./spectra";

/** The interferer's channel in the same room: our paths' delays and shares of the power, with new random phases. */
function otherTaps(workspace: Workspace, paths: Paths, radio: Radio, random: RandomStream): Samples {
  const sizes = paths.re.map((re, path) => Math.hypot(re, paths.im[path]));
  const phases = sizes.map(() => 2 * Math.PI * random.uniform());
  const [re, im] = [Math.cos, Math.sin].map((part) => sizes.map((size, path) => size * part(phases[path])));
  const gain = { re: 1 / Math.sqrt(sizes.reduce((sum, size) => sum + size * size, 0)), im: 0 };
  const layout = layOutTaps(paths, radio.sampleRateHz, "sinc");
  return pathsToTaps(workspace, { delaysNs: paths.delaysNs, re, im }, layout, gain, radio.pulse === "impulse");
}

/** The data symbols that are left out at each end of an unbroken packet. */
const END_SYMBOLS = 8;

/** The same radio with a packet of at least `count` samples. Bits are added in fours, which make whole symbols. */
function lengthened(radio: Radio, count: number): Radio {
  const { bitCount, codedBits, dataSymbols, spreading, samplesPerSymbol } = radio;
  const symbolsPerBit = codedBits / bitCount / MODULATIONS[radio.modulation].bitsPerSymbol;
  const lacking = Math.max(0, count / spreading / samplesPerSymbol - dataSymbols);
  const moreBits = 4 * Math.ceil(lacking / symbolsPerBit / 4);
  return { ...radio, bitCount: bitCount + moreBits, dataSymbols: dataSymbols + moreBits * symbolsPerBit };
}

/**
 * `count` samples of a radio that repeats one packet of random bits, starting at a random sample. A continuous phase
 * would jump where the packet starts again, and the jump spreads power far beyond the spectrum. So `unbroken` samples
 * of such a radio come from the middle of one longer packet.
 */
function sameRadio(
  workspace: Workspace,
  count: number,
  given: Radio,
  paths: Paths | undefined,
  unbroken: boolean,
  random: RandomStream,
): Samples {
  const family = familyOf(given.modulation);
  const end = unbroken && family.continuousPhase ? END_SYMBOLS * given.spreading * given.samplesPerSymbol : 0;
  const radio = end ? lengthened(given, count + 3 * end) : given;
  const sent = family.modulate(workspace, randomBits(workspace, radio.bitCount, random), radio);
  const period = family.packetSamples?.(radio) ?? sent.re.length;
  const echoed =
    paths && paths.re.length > 1 ? convolve(workspace, sent, otherTaps(workspace, paths, radio, random)) : sent;
  const packet = scaledInPlace(workspace, echoed, fromDb(-radio.powerDbm / 2), 0);
  const start = end + Math.floor((end || period) * random.uniform());
  const out = workspace.samples(count);
  for (const part of ["re", "im"] as const) {
    const values = packet[part];
    // The tail that rings on after a packet is added to the start of the next packet.
    for (let n = period; n < values.length; n++) values[n % period] += values[n];
    for (let at = 0, from = start; at < count; at += period - from, from = 0)
      out[part].set(values.subarray(from, Math.min(period, from + count - at)), at);
  }
  return out;
}

const TURN_STEPS = 64;
const turnTable = memoize(() =>
  Float64Array.from({ length: GAUSSIAN_SPAN * TURN_STEPS + 2 }, (_, i) => gaussianTurn(i / TURN_STEPS)),
);

/** Classic Bluetooth's GFSK with random bits. Its symbols need not be whole numbers of samples. */
function classicBluetooth(workspace: Workspace, count: number, sampleRateHz: number, random: RandomStream): Samples {
  spend(60 * count);
  const { widthHz, index } = INTERFERERS.bluetooth;
  const turns = turnTable();
  const anySign = (): number => (random.uniform() < 0.5 ? -1 : 1);
  const signs = Array.from({ length: GAUSSIAN_SPAN }, anySign);
  const out = workspace.samples(count);
  for (let n = 0, finished = 0, t = random.uniform(); n < count; n++, t += widthHz.value / sampleRateHz) {
    for (; t >= 1; t--) {
      finished += signs.pop() ?? 0;
      signs.unshift(anySign());
    }
    const step = Math.floor(t * TURN_STEPS);
    const rest = t * TURN_STEPS - step;
    let turned = finished;
    for (let age = 0, at = step; age < GAUSSIAN_SPAN; age++, at += TURN_STEPS)
      turned += signs[age] * (turns[at] + rest * (turns[at + 1] - turns[at]));
    out.re[n] = Math.cos(Math.PI * index.value * turned);
    out.im[n] = Math.sin(Math.PI * index.value * turned);
  }
  return out;
}

export type Sampler = (workspace: Workspace, count: number, random: RandomStream) => Samples;

/** An ideal transmitter of unit power, on its own carrier. */
export interface Waveform {
  readonly spectrum: Mask;
  /** The width of its main lobe. */
  readonly occupiedHz: number;
  readonly sampleRateHz: number;
  /** Impulses fill any sample rate that they are made at, so only the part within their own rate is real. */
  readonly impulses: boolean;
  /** Makes the waveform at `times` its own sample rate. Off our carrier it must be `unbroken`: no jump of phase. */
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

/** A main lobe may pass half the sample rate by this share of the sample rate. Further out it would alias. */
const OVERHANG = 0.01;

/** Whether the waveform's own samples can be shifted to the offset without resampling. */
export const fits = (waveform: Waveform, offsetHz: number, sampleRateHz: number): boolean =>
  waveform.sampleRateHz === sampleRateHz &&
  Math.abs(offsetHz) + waveform.occupiedHz / 2 <= (0.5 + OVERHANG) * sampleRateHz;

/** A waveform is made with at least this many samples for each cycle of the highest frequency that is kept. */
const OVERSAMPLING = 3;

/**
 * Samples at our rate, before the shift by the offset. A waveform that does not fit is made at a higher rate, and
 * filtered to the band that the shift will bring within ours. Some of its spectrum must lie in that band.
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
