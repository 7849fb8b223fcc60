import { convolve } from "../../dsp/convolve";
import { correlate } from "../../dsp/correlate";
import { powerAt, scaled, slice, totalPower, windowProduct } from "../../dsp/samples";
import type { Samples } from "../../dsp/workspace";
import { boundariesOf, CONSTELLATIONS } from "./constellations";
import { retimed, type Arrival } from "../detection";
import { equaliserFor } from "./equaliser";
import { dataLabels, slotsOf } from "./modulate";
import { symbolAmplitude, type Radio } from "../radio";
import { onOffThreshold } from "./awgn";
import { normalTail } from "../../vendor/special";
import { DecisionDistances, packetErrorRates } from "./decision-distances";
import { probabilityBelowZero } from "../quadratic";
import { windowOf } from "../front-end";
import type { ErrorsByGain } from "../flat";
import { flatLink } from "./flat-link";

// The error model under intersymbol interference (ISI). The packet's own symbols pass through the channel and the
// detector without noise, at one sample per slot. Each decision's distance then gives its error probability.

/** ISI below this share of the symbol's energy changes a BER of 1e-12 by under 0.5%. */
const NEGLIGIBLE = 4e-6;
/** Below this share of leakage between slots, ISI is ignored. For PPM the leakage is taken off the signal. */
const LEAK = { ppm: 5e-3, ook: 2e-4 };

/** A response that is sampled once per slot. Its time zero lies at `centre`. */
type Lags = Samples & { readonly centre: number };

/** The place on the air of one repeat of a data symbol. */
const onAir = (symbol: number, repeat: number, repeats: number): number =>
  (symbol - (symbol % repeats) + repeat) * repeats + (symbol % repeats);

const leadOf = (radio: Radio): number => (radio.preambleSymbols * radio.samplesPerSymbol) / radio.slotSamples;

/** A packet's decision distances, and each bin's error probability for a given noise variance before the filter. */
type Judged = { distances: DecisionDistances; perBin(variance: number): number[] };

function linearDistances(z: Samples, noise: Lags, labels: Uint8Array, radio: Radio): Judged {
  const { spreading, modulation } = radio;
  const [lines, slots] = [boundariesOf(modulation), modulation === "ppm" ? 2 : 1];
  const at = (lag: number): number => noise.re[noise.centre + lag] ?? 0;
  let power = 0;
  for (let apart = 1 - spreading; apart < spreading; apart++) {
    const lag = slots * spreading * apart;
    power +=
      ((spreading - Math.abs(apart)) / spreading ** 2) *
      (slots === 2 ? 2 * at(lag) - at(lag - 1) - at(lag + 1) : at(lag));
  }
  const distances = new DecisionDistances(labels.length * lines.length);
  for (let symbol = 0; symbol < labels.length; symbol++) {
    let [re, im] = [0, 0];
    for (let repeat = 0; repeat < spreading; repeat++) {
      const k = slots * onAir(symbol, repeat, spreading);
      re += slots === 2 ? z.re[k + 1] - z.re[k] : z.re[k];
      im += slots === 2 ? 0 : z.im[k];
    }
    for (const line of lines) {
      const distance = line.sides[labels[symbol]] * ((line.re * re + line.im * im) / spreading - line.offset);
      distances.add(distances.placeOf(distance), distance, distance * distance);
    }
  }
  const perBin = (variance: number): number[] =>
    distances.bins.map(({ count, first, second }) => {
      const mean = first / count;
      return normalTail(mean / Math.sqrt((variance * power) / 2 + Math.max(1e-30, second / count - mean * mean)));
    });
  return { distances, perBin };
}

/** Re(z₁·conj(z₀·ν)) is a quadratic form whose weights follow from the correlation ρ of the two outputs' noise. */
function differentialDistances(z: Samples, noise: Lags, labels: Uint8Array, radio: Radio): Judged {
  const { spreading: terms } = radio;
  const lines = boundariesOf(radio.modulation);
  const power = noise.re[noise.centre];
  const [rhoRe, rhoIm] = [noise.re, noise.im].map((part) => (part[noise.centre + 1] ?? 0) / power);
  const white = Math.hypot(rhoRe, rhoIm) < 1e-3;
  // ρ·conj(ν) for each line and side
  const turned = lines.flatMap(({ re, im }) =>
    [1, -1].map((side) => [side * (rhoRe * re + rhoIm * im), side * (rhoIm * re - rhoRe * im)]),
  );
  const distances = new DecisionDistances(labels.length * lines.length);
  for (let symbol = 0; symbol < labels.length; symbol++) {
    let [re, im, energy] = [0, 0, 0];
    for (let repeat = 0; repeat < terms; repeat++) {
      const k = onAir(symbol, repeat, terms);
      re += z.re[k + 1] * z.re[k] + z.im[k + 1] * z.im[k];
      im += z.im[k + 1] * z.re[k] - z.re[k + 1] * z.im[k];
      energy += powerAt(z, k) + powerAt(z, k + 1);
    }
    for (let i = 0; i < lines.length; i++) {
      const side = lines[i].sides[labels[symbol]];
      const kind = 2 * i + (side > 0 ? 0 : 1);
      const along = side * (re * lines[i].re + im * lines[i].im);
      const across = side * (im * lines[i].re - re * lines[i].im);
      const spread = Math.max(0, energy + 2 * (turned[kind][0] * along - turned[kind][1] * across)) / 4;
      // The error probability depends on the difference of the two amplitudes that are compared.
      const distance =
        (Math.sqrt(2 * spread + Math.abs(along)) - Math.sqrt(Math.max(0, 2 * spread - Math.abs(along)))) /
        Math.sqrt(2 * terms);
      distances.add(distances.placeOf(along < 0 ? -distance : distance, white ? 0 : kind), along, spread);
    }
  }
  const perBin = (variance: number): number[] =>
    distances.bins.map(({ count, first, second, kind }) => {
      const [real, imaginary] = turned[kind];
      const root = Math.sqrt(1 - imaginary ** 2);
      const [plus, minus] = [Math.max(1e-6, root + real) / 2, Math.max(1e-6, root - real) / 2];
      const [along, spread] = [first / (count * variance * power), second / (count * variance * power)];
      const [a, b] = [(spread + minus * along) / plus / root, (spread - plus * along) / minus / root];
      return probabilityBelowZero({ terms, plus, a: Math.max(0, a), minus, b: Math.max(0, b), threshold: 0 });
    });
  return { distances, perBin };
}

/** The error model of a detector with a filter, or 1 where symbols do not overlap. */
export function filterIsi(arrival: Arrival, template: Samples, equalised: boolean, bits: Uint8Array): ErrorsByGain | 1 {
  const { workspace, radio, trueResponse, noiseVariance } = arrival;
  const stride = radio.slotSamples;
  const centre = Math.ceil(Math.max(trueResponse.re.length, template.re.length) / stride) - 1;
  if (centre === 0) return 1;
  const lagsOf = (x: Samples): Lags => ({
    ...correlate(workspace, x, template, { start: -centre * stride, stride, count: 2 * centre + 1 }),
    centre,
  });
  const signal = lagsOf(trueResponse);
  const wanted = powerAt(signal, centre);
  if (totalPower(signal) - wanted < NEGLIGIBLE * wanted) return 1;

  const [noise, flat] = [lagsOf(template), flatLink(radio, 0)];
  const labels = dataLabels(workspace, bits, radio);
  const slots = scaled(workspace, slotsOf(workspace, labels, radio), 1 / symbolAmplitude(radio));
  const differential = CONSTELLATIONS[radio.modulation].kind === "differential";
  const count = slots.re.length - leadOf(radio);
  function judge(response: Lags, colour: Lags): Judged {
    const z = slice(convolve(workspace, slots, response), response.centre + leadOf(radio), count);
    return (differential ? differentialDistances : linearDistances)(z, colour, labels, radio);
  }
  function judgeEqualised(variance: number): Judged {
    const filter = equaliserFor({ ...arrival, noiseVariance: variance }, template, count);
    const filtered = (lags: Lags): Lags => ({
      ...convolve(workspace, lags, filter),
      centre: lags.centre + filter.re.length / 2,
    });
    return judge(filtered(signal), filtered(filtered(noise)));
  }
  const fixed = equalised ? undefined : judge(signal, noise);
  return (gain) => {
    const variance = noiseVariance / gain;
    const { distances, perBin } = fixed ?? judgeEqualised(variance);
    return packetErrorRates(distances, perBin(variance), labels, radio, flat);
  };
}

/** The energies in the right and the wrong slot of a symbol, and the bin of that decision. */
interface EnergyDecision {
  readonly place: number;
  readonly right: number;
  readonly wrong: number;
}

/** Longer patterns seldom come twice in a packet. */
const LONGEST_PATTERN = 10;

/** A decision depends only on its own bit and the bits `before` and `after` it. Each pattern is worked out once. */
export function addByPattern(
  distances: DecisionDistances,
  labels: Uint8Array,
  before: number,
  after: number,
  decisionOn: (symbol: number) => EnergyDecision,
): void {
  const width = before + 1 + after;
  const known = new Array<EnergyDecision | undefined>(width <= LONGEST_PATTERN ? 2 ** width : 0);
  for (let next = 0, pattern = 0; next < labels.length + after; next++) {
    const symbol = next - after;
    if (next < labels.length) pattern = (2 * pattern + labels[next]) & (known.length - 1);
    if (symbol < 0) continue;
    const whole = known.length > 0 && symbol >= before && next < labels.length;
    const { place, right, wrong } = whole ? (known[pattern] ??= decisionOn(symbol)) : decisionOn(symbol);
    distances.add(place, right, wrong);
  }
}

/** The error model of an energy detector. Where ISI is negligible, it gives the useful share of the energy. */
export function energyIsi(arrival: Arrival, windowSamples: number, bits: Uint8Array): ErrorsByGain | number {
  const { workspace, radio, noiseVariance } = arrival;
  const { slotSamples, spreading } = radio;
  const position = radio.modulation === "ppm";
  const { offset, onEnergy } = windowOf(arrival, windowSamples);
  const response = retimed(arrival, arrival.trueResponse, -1);
  // The parts of one pulse's response that fall in the windows of its own slot, and of those before and after it.
  const parts: { lag: number; start: number }[] = [];
  const firstLag = -Math.floor((offset + windowSamples - 1) / slotSamples);
  for (let lag = firstLag; offset + lag * slotSamples < response.re.length; lag++)
    parts.push({ lag, start: offset + lag * slotSamples });
  const products = parts.map((one) =>
    parts.map((other) => windowProduct(response, one.start, other.start, windowSamples)),
  );
  const own = parts.findIndex(({ lag }) => lag === 0);
  const energyAt = (i: number): number => products[i]?.[i] ?? 0;
  const leak = parts.reduce((sum, _, i) => (i === own ? sum : sum + energyAt(i) + 2 * Math.abs(products[own][i])), 0);
  if (leak <= LEAK[position ? "ppm" : "ook"] * energyAt(own))
    return position ? 1 - (energyAt(own - 1) + energyAt(own + 1)) / 2 / energyAt(own) : 1;

  const labels = dataLabels(workspace, bits, radio);
  const slots = scaled(workspace, slotsOf(workspace, labels, radio), 1 / symbolAmplitude(radio)).re;
  function energyIn(symbol: number, slot: number): number {
    let energy = 0;
    for (let repeat = 0; repeat < spreading; repeat++) {
      const k = leadOf(radio) + (position ? 2 : 1) * onAir(symbol, repeat, spreading) + slot - parts[0].lag;
      for (let i = 0; i < parts.length && i <= k; i++) {
        if (k - i >= slots.length || slots[k - i] === 0) continue;
        for (let j = Math.max(0, k - slots.length + 1); j < parts.length && j <= k; j++)
          energy += slots[k - i] * slots[k - j] * products[i][j];
      }
    }
    return Math.max(0, energy);
  }
  const distances = new DecisionDistances(labels.length);
  const whole = spreading * onEnergy;
  function decisionOn(symbol: number): EnergyDecision {
    const label = labels[symbol];
    const [right, wrong] = position ? [energyIn(symbol, label), energyIn(symbol, 1 - label)] : [energyIn(symbol, 0), 0];
    const distance = (Math.sqrt(right) - Math.sqrt(wrong)) / Math.sqrt(whole);
    return { place: distances.placeOf(distance, position ? 0 : label), right, wrong };
  }
  const [before, after] = [parts[parts.length - 1].lag, -firstLag].map((lag) => Math.ceil(lag / (position ? 2 : 1)));
  addByPattern(distances, labels, spreading === 1 ? before : Infinity, after, decisionOn);
  const [terms, flat] = [spreading * windowSamples, flatLink(radio, windowSamples)];
  return (gain) => {
    const variance = noiseVariance / gain;
    const threshold = position ? 0 : onOffThreshold(whole / variance, terms);
    const perBin = distances.bins.map(({ count, first, second, kind }) => {
      const [a, b] = [first / count / variance, second / count / variance];
      if (position || kind === 1)
        return probabilityBelowZero({ terms, plus: 1, a, minus: position ? 1 : 0, b, threshold });
      return probabilityBelowZero({ terms, plus: 0, a: 0, minus: 1, b: a, threshold: -threshold });
    });
    return packetErrorRates(distances, perBin, labels, radio, flat);
  };
}
