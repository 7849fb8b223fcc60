import { spend } from "../../base/effort";
import { MAX_POINTS } from "../../base/even-sample";
import { extent } from "../../base/lists";
import { snapshot } from "../../base/objects";
import { counted, tenths, toFiniteDb } from "../../base/units";
import type { Channel, Packet, Signal } from "../../link/channel/types";
import { correlate } from "../../dsp/correlate";
import { powerAt, scaled, slice } from "../../dsp/samples";
import { powerSpectrum } from "../../dsp/spectrum";
import { Workspace, type Samples } from "../../dsp/workspace";
import { orElse } from "../../params/fields";
import { payloadStart } from "../../phy/detection";
import type { Point, Series } from "../chart";
import { minMaxLine } from "../decimate";
import { never, type View } from "../view";
import { familyOf, MODULATIONS, receiveFilterOf } from "../../phy/families";
import { symbolAmplitude } from "../../phy/radio";

type Shown = Pick<Channel, "packet" | "taps" | "interference" | "noise" | "reception">;
type WithSignal = Shown & { signal: Signal };
type WithPacket = WithSignal & { packet: Packet };

const EYE_TRACES = 80;
const EYE_POINTS = 48;

const shownOf = ({ signal, packet, taps, interference, noise, reception }: Channel): WithSignal =>
  ({ signal, packet, taps, interference: snapshot(interference), noise: snapshot(noise), reception }) as WithSignal;

const anySignal: Omit<View<WithSignal>, "draw"> = {
  expects: "a channel with a signal, from a transmitter",
  splitsBy: never,
  collect: (_, { channel }) => channel?.signal && shownOf(channel),
};

const anyPacket: Omit<View<WithPacket>, "draw"> = {
  ...anySignal,
  collect: (_, { channel }) => channel?.signal && channel.packet && (shownOf(channel) as WithPacket),
};

function describe({ packet, taps, interference, noise }: Shown): string {
  const place =
    noise?.ebN0Db === undefined ? (taps ? "after the channel" : "as sent") : `at Eb/N0 ${tenths(noise.ebN0Db)} dB`;
  const silent = interference?.sources.every(({ burstsS }) => burstsS?.length === 0);
  const disturbed = silent
    ? ", between the interference's bursts"
    : interference
      ? `, with ${counted(interference.sources.length, "interferer")}`
      : "";
  return `${packet ? MODULATIONS[packet.modulation].label : "A recording"}, ${place}${disturbed}`;
}

/** The largest of `units` in which `value` is at least 1, and its size. Each unit is 1,000 times the last. */
function unitFor(value: number, smallest: number, units: readonly string[]): [string, number] {
  const step = Math.min(units.length - 1, Math.max(0, Math.floor(Math.log10(value / smallest) / 3) || 0));
  return [units[step], smallest * 1000 ** step];
}

export const waveformView: View<WithSignal> = {
  ...anySignal,
  draw(_, { symbols }, channel) {
    const { signal, packet } = channel;
    const wanted = packet
      ? orElse(symbols, packet.pulse === "impulse" ? 6 : 32) * packet.samplesPerSymbol
      : signal.length;
    const count = Math.min(signal.length, wanted);
    spend(100 * count);
    let peak = 0;
    for (let i = 0; i < count; i++) peak = Math.max(peak, powerAt(signal, i));
    const [timeUnit, seconds] = unitFor(count / signal.sampleRateHz / 3, 1e-9, ["ns", "µs", "ms", "s"]);
    const [powerUnit, milliwatts] = unitFor(peak, 1e-15, ["aW", "fW", "pW", "nW", "µW", "mW"]);
    const timeAt = (i: number): number => i / signal.sampleRateHz / seconds;
    const part = (name: string, values: Float32Array, colour: number): Series => {
      const points = minMaxLine(count, timeAt, (i) => values[i] / Math.sqrt(milliwatts));
      return { name, mark: "line", colour, points };
    };
    const series = [part("In phase", signal.re, 0), part("Quadrature", signal.im, 1)];
    const [x, y] = [{ label: `Time (${timeUnit})` }, { label: `Amplitude (√${powerUnit})` }];
    return { kind: "xy", title: "Waveform", subtitle: describe(channel), x, y, series };
  },
};

export const spectrumView: View<WithSignal> = {
  ...anySignal,
  draw(traces, _, latest) {
    const [unit, hertz] = unitFor(latest.signal.sampleRateHz / 2, 1, ["Hz", "kHz", "MHz", "GHz"]);
    const spectra = traces.map(({ state: { signal } }) => {
      const density = powerSpectrum(signal, signal.sampleRateHz);
      return density.map((power, bin) => [
        ((bin / density.length - 0.5) * signal.sampleRateHz) / hertz,
        toFiniteDb(power),
      ]);
    });
    const [low, high] = extent(spectra.flat().map(([, level]) => level));
    const min = Math.min(high - 20, Math.max(low, high - 70));
    const series = spectra.map((spectrum, colour): Series => {
      const points = spectrum.map(([frequency, level]) => [frequency, Math.max(level, min)]);
      return { name: traces[colour].name, mark: "line", colour, points };
    });
    const x = { label: `Offset from the carrier (${unit})` };
    const y = { label: "Power density (dBm/Hz)", min, max: high + 3 };
    const subtitle = traces.length === 1 ? describe(latest) : undefined;
    return { kind: "xy", title: "Spectrum", subtitle, x, y, series };
  },
};

/** The output of a filter matched to the pulse, timed and scaled to the strongest tap, every `stride` samples. */
function filtered({ signal, packet, taps }: WithPacket, stride: number, count: number): Samples {
  let strongest = 0;
  for (let tap = 1; taps && tap < taps.re.length; tap++)
    if (powerAt(taps, tap) > powerAt(taps, strongest)) strongest = tap;
  const scale = 1 / symbolAmplitude(packet) / (taps ? powerAt(taps, strongest) : 1);
  const pulse = receiveFilterOf(packet);
  return Workspace.run((workspace) => {
    const template = scaled(workspace, pulse, scale * (taps?.re[strongest] ?? 1), scale * (taps?.im[strongest] ?? 0));
    const stretch = slice(signal, payloadStart(packet) + strongest, (count - 1) * stride + pulse.re.length);
    const { re, im } = correlate(workspace, stretch, template, { start: 0, stride, count });
    return { re: re.slice(), im: im.slice() };
  });
}

/** How far the filtered signal's phase turns over the symbol that starts at each sample, in quarter turns. */
function turnsOf(channel: WithPacket, count: number): Float32Array {
  const { samplesPerSymbol: step } = channel.packet;
  const { re, im } = filtered(channel, 1, count + step);
  const angleAt = (n: number): number =>
    Math.atan2(im[n + step] * re[n] - re[n + step] * im[n], re[n + step] * re[n] + im[n + step] * im[n]);
  return Float32Array.from({ length: count }, (_, n) => (2 * angleAt(n)) / Math.PI);
}

export const eyeView: View<WithPacket> = {
  ...anyPacket,
  draw(_traces, _, channel) {
    const { modulation, dataSymbols, spreading } = channel.packet;
    const { staggered, phaseTurns } = familyOf(modulation).plots ?? {};
    // Of staggered chips, only every second one lies on I.
    const [unit, onAir] = staggered ? ["pairs of chips", 2] : ["symbols", 1];
    const samplesPerSymbol = onAir * channel.packet.samplesPerSymbol;
    const most = Math.min(EYE_TRACES, Math.ceil(2 ** 17 / samplesPerSymbol));
    const count = Math.max(1, Math.min(most, (dataSymbols * spreading) / onAir - 2));
    const length = (count + 1) * samplesPerSymbol + 1;
    const re = phaseTurns ? turnsOf(channel, length) : filtered(channel, 1, length).re;
    const step = Math.ceil((2 * samplesPerSymbol) / EYE_POINTS);
    const reach = step * Math.floor(samplesPerSymbol / step);
    const points: Point[] = [];
    for (let symbol = 1; symbol <= count; symbol++) {
      for (let at = -reach; at <= reach; at += step)
        points.push([at / samplesPerSymbol, re[symbol * samplesPerSymbol + at]]);
      points.push([1, null]);
    }
    const x = { label: `Time (${unit})`, min: -1, max: 1 };
    const y = { label: phaseTurns ? "Quarter turns in a symbol" : "In phase, after the pulse filter" };
    const series: Series[] = [{ name: "", mark: "traces", colour: 0, points }];
    return { kind: "xy", title: "Eye diagram", subtitle: describe(channel), x, y, series };
  },
};

/** A point for each symbol on the air. Staggered chips are paired: one on I, and the next on Q. */
function pointsOnAir(channel: WithPacket): Samples {
  const { modulation, dataSymbols, spreading, samplesPerSymbol } = channel.packet;
  const chips = familyOf(modulation).plots?.staggered ? 2 : 1;
  const { re, im } = filtered(channel, samplesPerSymbol, Math.min(chips * MAX_POINTS, dataSymbols * spreading));
  return { re: re.filter((_, i) => i % chips === 0), im: im.filter((_, i) => i % chips === chips - 1) };
}

export const constellationView: View<WithPacket> = {
  ...anyPacket,
  draw(_traces, _, channel) {
    const { packet, reception } = channel;
    const { re, im } = reception ? { re: reception.decisionsRe, im: reception.decisionsIm } : pointsOnAir(channel);
    const count = Math.min(MAX_POINTS, re.length);
    const subtitle =
      describe(channel) + (reception ? `: ${reception.bitErrors} of ${counted(reception.bits, "bit")} wrong` : "");
    const dots = (point: (index: number) => Point): Series[] => [
      { name: "", mark: "dots", colour: 0, points: Array.from({ length: count }, (_, i) => point(i)) },
    ];
    if (reception?.detector === "energy") {
      const [x, y] = [{ label: "Symbol number" }, { label: "Energy against the threshold (symbols)" }];
      return { kind: "xy", title: "Decision variables", subtitle, x, y, series: dots((i) => [i, re[i]]) };
    }
    let reach = 1.5;
    for (let i = 0; i < count; i++) reach = Math.max(reach, Math.abs(re[i]), Math.abs(im[i]));
    const [x, y] = ["In phase", "Quadrature"].map((label) => ({ label, min: -reach, max: reach }));
    const title = (reception && familyOf(packet.modulation).plots?.decisions) ?? "Constellation";
    return { kind: "xy", title, subtitle, x, y, square: true, series: dots((i) => [re[i], im[i]]) };
  },
};
