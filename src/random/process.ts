import { RandomStream } from "./stream";

const REACH = 6;

/**
 * A stationary Gaussian process of unit variance with correlation exp(−lag²/4), as white noise on a unit grid
 * smoothed by exp(−x²/2). Each grid value has its own stream, so any instant can be computed without its past.
 * Returns two independent processes.
 */
export function smoothNormalPair(key: readonly number[], position: number): [number, number] {
  let [first, second, energy] = [0, 0, 0];
  const centre = Math.round(position);
  for (let knot = centre - REACH; knot <= centre + REACH; knot++) {
    const weight = Math.exp(-((position - knot) ** 2) / 2);
    const stream = new RandomStream([...key, knot]);
    first += weight * stream.normal();
    second += weight * stream.normal();
    energy += weight * weight;
  }
  return [first / Math.sqrt(energy), second / Math.sqrt(energy)];
}

/** The lag at which the process's correlation has fallen to `correlation`. */
export const lagAt = (correlation: number): number => 2 * Math.sqrt(-Math.log(correlation));

/** The deviation of the process's slope: √(−ρ″(0)). */
export const SLOPE_DEVIATION: number = Math.SQRT1_2;
