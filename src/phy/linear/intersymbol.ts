import { normalTail } from "../../vendor/special";

/** The strongest interferers, whose signs are enumerated. The rest are many and weak, and count as noise. */
const ENUMERATED = 5;

/** P(1 + Σ ±cᵢ + n < 0): the BER of a binary decision under intersymbol interference cᵢ and normal noise n. */
export function berWithInterference(interferers: readonly number[], noiseVariance: number): number {
  const sorted = interferers.map(Math.abs).sort((a, b) => b - a);
  const strongest = sorted.slice(0, ENUMERATED);
  const deviation = Math.sqrt(sorted.slice(ENUMERATED).reduce((sum, size) => sum + size * size, noiseVariance));
  const patterns = 1 << strongest.length;
  let total = 0;
  for (let pattern = 0; pattern < patterns; pattern++) {
    let level = 1;
    for (let i = 0; i < strongest.length; i++) level += (pattern >> i) & 1 ? strongest[i] : -strongest[i];
    total += normalTail(level / deviation);
  }
  return total / patterns;
}
