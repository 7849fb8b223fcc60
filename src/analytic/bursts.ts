// The errors of one packet on a flat channel, under bursts of white noise whose times are given.
import { toDb } from "../base/units";
import type { Span } from "../random/bursts";
import type { FlatLink, ErrorsByGain } from "../phy/flat";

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
export function underBursts(
  flat: FlatLink,
  gatheredDb: number,
  sources: readonly Bursts[],
  length: number,
): ErrorsByGain {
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
