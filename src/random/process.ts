import { mix, RandomStream } from "./stream";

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

const REACH = 4;
/** The kernel's value at the end of its reach. It is taken off, so that a knot joins and leaves without a jump. */
const EDGE = Math.exp(-(REACH ** 2) / 2);
const GOLDEN = 0x9e3779b9;

/**
 * The same kind of process as `smoothNormalPair`, for fading so fast that most samples need new knots. Each knot is a
 * hash of the key and the knot's number, which is many times quicker than starting a stream.
 */
export class QuickNormalPair {
  first = 0;
  second = 0;
  /** The latest knots, as (knot, first, second). */
  private readonly knots = new Array<number>(3 * 2 * REACH).fill(NaN);

  constructor(private readonly key: number) {}

  /** Sets `first` and `second` to the processes' values at a position. */
  seek(position: number): void {
    const { knots } = this;
    const start = Math.floor(position) - REACH + 1;
    let [first, second, energy] = [0, 0, 0];
    // From one knot to the next, exp(−x²/2) changes by a ratio that itself falls by a factor of e.
    let bell = Math.exp(-((position - start) ** 2) / 2);
    let ratio = Math.exp(position - start - 0.5);
    for (let knot = start; knot < start + 2 * REACH; knot++) {
      const at = 3 * (knot & (2 * REACH - 1));
      if (knots[at] !== knot) this.draw(knot, at);
      const weight = bell - EDGE;
      first += weight * knots[at + 1];
      second += weight * knots[at + 2];
      energy += weight * weight;
      bell *= ratio;
      ratio /= Math.E;
    }
    this.first = first / Math.sqrt(energy);
    this.second = second / Math.sqrt(energy);
  }

  /** Two standard normals, by Marsaglia's polar method. */
  private draw(knot: number, at: number): void {
    const { knots, key } = this;
    for (let word = (mix(mix(knot ^ key) + Math.floor(knot / 2 ** 32)) + key) | 0; ; word = (word + 2 * GOLDEN) | 0) {
      const x = (mix(word) + 0.5) / 2 ** 31;
      const y = (mix((word + GOLDEN) | 0) + 0.5) / 2 ** 31;
      const square = x * x + y * y;
      if (square >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      knots[at] = knot;
      knots[at + 1] = x * scale;
      knots[at + 2] = y * scale;
      return;
    }
  }
}

/** The lag at which the process's correlation has fallen to `correlation`. */
export const lagAt = (correlation: number): number => 2 * Math.sqrt(-Math.log(correlation));

/** The standard deviation of the process's slope: √(−ρ″(0)). */
export const SLOPE_DEVIATION: number = Math.SQRT1_2;
