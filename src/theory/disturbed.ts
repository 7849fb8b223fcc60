// The errors of one packet on a flat channel, beside interference that is not steady white noise.
import { fromDb, toDb } from "../base/units";
import type { Span } from "../random/bursts";
import { normalTail } from "../vendor/special";
import type { FlatLink } from "./flat";
import type { Overlap } from "./overlap";

/** White noise that comes in bursts, against the steady noise. */
export interface Bursts {
  readonly ratio: number;
  readonly spans: readonly Span[];
}

/** Each level of added noise that a packet meets, with the share of the packet that has it. */
function sharesOfLevels(sources: readonly Bursts[], length: number): Map<number, number> {
  const edges = sources
    .flatMap(({ spans }, source) =>
      spans.flatMap(([start, end]) => [
        [start, source, 1],
        [end, source, 0],
      ]),
    )
    .sort(([a], [b]) => a - b);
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
export function underBursts(flat: FlatLink, gatheredDb: number, sources: readonly Bursts[], length: number): Overlap {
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

/** A tone after the matched filter: its power against the noise there, and its phase at each bit's decision. */
export interface Tone {
  readonly ratio: number;
  phaseAt(bit: number): number;
}

const BINS = 128;

/** Uncoded BPSK or QPSK: a bit errs with ½·Σ± Q(√(2·Eb/N0) ± √(2·ratio)·cos θ), and its neighbours do not share that. */
export function besideTone(gatheredDb: number, tone: Tone, bitCount: number): Overlap {
  const [counts, sums] = [new Float64Array(BINS + 1), new Float64Array(BINS + 1)];
  for (let bit = 0; bit < bitCount; bit++) {
    const push = Math.abs(Math.cos(tone.phaseAt(bit)));
    counts[Math.floor(BINS * push)]++;
    sums[Math.floor(BINS * push)] += push;
  }
  return (gain) => {
    const margin = Math.sqrt(2 * gain * fromDb(gatheredDb));
    let [wrong, hazard] = [0, 0];
    counts.forEach((count, bin) => {
      if (count === 0) return;
      const push = (Math.sqrt(2 * tone.ratio) * sums[bin]) / count;
      const chance = (normalTail(margin - push) + normalTail(margin + push)) / 2;
      wrong += count * chance;
      hazard -= count * Math.log1p(-chance);
    });
    return [wrong / bitCount, -Math.expm1(-hazard)];
  };
}
