import { RandomStream } from "./stream";

const HALF_WIDTH = 6;
const [KEPT_KNOTS, KEPT_KEYS] = [16, 4096];

/** A cache of each key's latest grid values, as (knot, first, second). Successive times reuse most of them. */
const recent = new Map<string, number[]>();

function knotsOf(key: readonly number[]): number[] {
  const name = key.join();
  let knots = recent.get(name);
  if (knots) return knots;
  if (recent.size >= KEPT_KEYS) recent.clear();
  recent.set(name, (knots = new Array<number>(3 * KEPT_KNOTS).fill(NaN)));
  return knots;
}

/**
 * Samples two independent stationary Gaussian processes with unit variance and correlation exp(−lag²/4). Each is white
 * noise on a unit grid, smoothed by exp(−x²/2). Each grid point (knot) has its own random stream, so any instant can be
 * computed without its past.
 */
export function smoothNormalPair(key: readonly number[], position: number): [number, number] {
  let [first, second, energy] = [0, 0, 0];
  const knots = knotsOf(key);
  const centre = Math.round(position);
  for (let knot = centre - HALF_WIDTH; knot <= centre + HALF_WIDTH; knot++) {
    const weight = Math.exp(-((position - knot) ** 2) / 2);
    const at = 3 * (knot & (KEPT_KNOTS - 1));
    if (knots[at] !== knot) {
      const stream = new RandomStream([...key, knot]);
      knots[at] = knot;
      knots[at + 1] = stream.normal();
      knots[at + 2] = stream.normal();
    }
    first += weight * knots[at + 1];
    second += weight * knots[at + 2];
    energy += weight * weight;
  }
  return [first / Math.sqrt(energy), second / Math.sqrt(energy)];
}

/** The lag at which the process's correlation has fallen to `correlation`. */
export const lagAt = (correlation: number): number => 2 * Math.sqrt(-Math.log(correlation));

/** The standard deviation of the process's slope: √(−ρ″(0)). */
export const SLOPE_DEVIATION: number = Math.SQRT1_2;
