import alea from "seedrandom/lib/alea";

/** The murmur3 finaliser: a bijection in which each input bit flips about half of the output bits. */
export function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** Hashes a name to a number, for use in a stream's key. */
export function nameKey(name: string): number {
  let key = 0;
  for (let i = 0; i < name.length; i++) key = mix(key + name.charCodeAt(i));
  return key;
}

const fraction = (word: number): number => (word >>> 0) / 2 ** 32;

/**
 * The key is hashed straight into the 116 bits of the generator's state. That is several times faster than seeding with
 * text, and the probability that any two of 10⁷ trials share a stream is below 10⁻²⁰.
 */
function seeded(key: readonly number[]): () => number {
  let x = 0x243f6a88;
  let y = 0x85a308d3 | 0;
  let z = 0x13198a2e;
  let w = 0x03707344;
  for (const part of key) {
    x = mix((x + (part | 0)) ^ w);
    y = mix((y + (Math.floor(part / 2 ** 32) | 0)) ^ x);
    z = mix((z + y) | 0);
    w = mix((w + z) | 0);
  }
  const state = { s0: fraction(mix(x ^ w)), s1: fraction(mix(y ^ z)), s2: fraction(z), c: 1 + (w >>> 12) };
  // The state overrides the seed, and an empty seed is the quickest to process.
  return alea("", { state });
}

/** The random draws of one stage in one trial. A key is a list of whole numbers, and equal keys give equal draws. */
export class RandomStream {
  private readonly next: () => number;
  private spareNormal = NaN;

  constructor(key: readonly number[]) {
    this.next = seeded(key);
  }

  int32(): number {
    return (this.next() * 2 ** 32) | 0;
  }

  /** Uniform on the open interval (0, 1). */
  uniform(): number {
    return this.next() + 2 ** -33;
  }

  /** Standard normal, by Marsaglia's polar method. */
  normal(): number {
    const spare = this.spareNormal;
    if (!Number.isNaN(spare)) {
      this.spareNormal = NaN;
      return spare;
    }
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const square = x * x + y * y;
      if (square >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareNormal = y * scale;
      return x * scale;
    }
  }

  /** Poisson, by inversion. A large mean is drawn in parts, because exp(−mean) would underflow. */
  poisson(mean: number): number {
    let total = 0;
    for (let left = mean; left > 0; left -= 500) {
      const part = Math.min(left, 500);
      let count = 0;
      let mass = Math.exp(-part);
      for (let rest = this.uniform() - mass; rest > 0; rest -= mass) mass *= part / ++count;
      total += count;
    }
    return total;
  }
}
