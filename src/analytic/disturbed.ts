// The error rates of one packet on a flat channel, beside interference that is not steady white noise.
import { toDb, fromDb } from "../base/units";
import type { Span } from "../random/bursts";
import type { FlatLink, ErrorsByGain } from "../phy/flat";
import { normalTail } from "../vendor/special";

/** One case of what a source of white noise does to a packet. The probabilities of a source's cases add up to 1. */
export interface NoiseCase {
  readonly probability: number;
  /** The source's power while it is on, divided by the steady noise's power. */
  readonly ratio: number;
  /** The share of that power in each output of the receiver's filter. Absent where the share is 1 throughout. */
  readonly cover?: Float64Array;
}

/** A share of a packet's outputs, and how far the added noise lowers their Eb/N0. */
type Part = readonly [share: number, lossDb: number];

/** Outputs whose noise differs by less than this share one level. */
const BIN_DB = 0.1;

function partsOf(cases: readonly NoiseCase[]): Part[] {
  const outputs = cases.find(({ cover }) => cover)?.cover?.length ?? 1;
  const bins = new Map<number, { count: number; sum: number }>();
  let [bin, before] = [{ count: 0, sum: 0 }, NaN];
  for (let k = 0; k < outputs; k++) {
    let noise = 1;
    for (const { ratio, cover } of cases) noise += cover ? ratio * cover[k] : ratio;
    if (noise !== before) {
      const key = Math.round(toDb(noise) / BIN_DB);
      bins.set(key, (bin = bins.get(key) ?? { count: 0, sum: 0 }));
      before = noise;
    }
    bin.count++;
    bin.sum += noise;
  }
  return Array.from(bins.values(), ({ count, sum }) => [count / outputs, toDb(sum / count)]);
}

/** A case is negligible if its probability is below this share of the BER found so far. */
const NEGLIGIBLE = 1e-5;

/**
 * The mean over every combination of the sources' cases, each weighted by its probability. In one combination, each
 * part of the packet has the BER of its own noise, and adds its share of that noise's hazard.
 */
export function underNoise(flat: FlatLink, gatheredDb: number, sources: readonly NoiseCase[][]): ErrorsByGain {
  const combinations = sources
    .reduce<NoiseCase[][]>((all, cases) => all.flatMap((others) => cases.map((one) => [...others, one])), [[]])
    .map((cases) => ({ cases, probability: cases.reduce((product, { probability }) => product * probability, 1) }))
    .sort((a, b) => b.probability - a.probability);
  const parts: Part[][] = [];
  return (gain) => {
    const levelDb = gatheredDb + toDb(gain);
    let [ber, per] = [0, 0];
    for (const [i, { cases, probability }] of combinations.entries()) {
      if (probability <= NEGLIGIBLE * ber) break;
      let hazard = 0;
      for (const [share, lossDb] of (parts[i] ??= partsOf(cases))) {
        const rates = flat.rates(levelDb - lossDb);
        ber += probability * share * rates[0];
        hazard += share * rates[1];
      }
      per -= probability * Math.expm1(-hazard);
    }
    return [ber, Math.min(1, per)];
  };
}

/** A tone after the matched filter: its power divided by the noise's there, and its phase at each decision. */
export interface Tone {
  readonly ratio: number;
  phaseAt(bit: number): number;
}

const BINS = 128;

/** Uncoded BPSK or QPSK: each bit is wrong independently, with P = ½·Σ± Q(√(2·Eb/N0) ± √(2·ratio)·cos θ). */
export function besideTone(gatheredDb: number, tone: Tone, bitCount: number): ErrorsByGain {
  const [counts, sums] = [new Float64Array(BINS + 1), new Float64Array(BINS + 1)];
  for (let bit = 0; bit < bitCount; bit++) {
    const push = Math.abs(Math.cos(tone.phaseAt(bit)));
    counts[Math.floor(BINS * push)]++;
    sums[Math.floor(BINS * push)] += push;
  }
  return (gain) => {
    const distance = Math.sqrt(2 * gain * fromDb(gatheredDb));
    let [wrong, hazard] = [0, 0];
    counts.forEach((count, bin) => {
      if (count === 0) return;
      const push = (Math.sqrt(2 * tone.ratio) * sums[bin]) / count;
      const probability = (normalTail(distance - push) + normalTail(distance + push)) / 2;
      wrong += count * probability;
      hazard -= count * Math.log1p(-probability);
    });
    return [wrong / bitCount, -Math.expm1(-hazard)];
  };
}

/** Bursts of white noise at given times. `ratio` is their power divided by the steady noise's power. */
export interface Bursts {
  readonly ratio: number;
  readonly spans: readonly Span[];
}

/** Each level of added noise that a packet meets, with the share of the packet that has it. */
function sharesOfLevels(sources: readonly Bursts[], length: number): Map<number, number> {
  // Each edge is a time, a source, and whether that source is on from then.
  const edges = sources.flatMap(({ spans }, source) => spans.flat().map((time, i) => [time, source, 1 - (i % 2)]));
  edges.sort(([a], [b]) => a - b);
  const on = sources.map(() => 0);
  const shares = new Map<number, number>();
  let before = 0;
  for (const [time, source, state] of [...edges, [length, 0, 0]]) {
    const level = sources.reduce((sum, { ratio }, i) => sum + on[i] * ratio, 0);
    if (time > before) shares.set(level, (shares.get(level) ?? 0) + (time - before) / length);
    [before, on[source]] = [time, state];
  }
  return shares;
}

/** Each part of a packet has the BER of its own noise, and adds its share of that noise's hazard. */
export function underBursts(flat: FlatLink, gatheredDb: number, sources: Bursts[], length: number): ErrorsByGain {
  const parts = [...sharesOfLevels(sources, length)];
  return (gain) => {
    let [ber, hazard] = [0, 0];
    for (const [level, share] of parts) {
      const rates = flat.rates(gatheredDb + toDb(gain / (1 + level)));
      ber += share * rates[0];
      hazard += share * rates[1];
    }
    return [ber, -Math.expm1(-hazard)];
  };
}
