import { RandomStream } from "./stream";

const REACH = 6;
const [KEPT_KNOTS, KEPT_KEYS] = [16, 4096];

/** For each key, its latest grid values as knot, first, second: a run in time asks for most of them again. */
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
 * A stationary Gaussian process of unit variance with correlation exp(−lag²/4), as white noise on a unit grid
 * smoothed by exp(−x²/2). Each grid value has its own stream, so any instant can be computed without its past.
 * Returns two independent processes.
 */
export function smoothNormalPair(key: readonly number[], position: number): [number, number] {
  let [first, second, energy] = [0, 0, 0];
  const knots = knotsOf(key);
  const centre = Math.round(position);
  for (let knot = centre - REACH; knot <= centre + REACH; knot++) {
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

/** The deviation of the process's slope: √(−ρ″(0)). */
export const SLOPE_DEVIATION: number = Math.SQRT1_2;
