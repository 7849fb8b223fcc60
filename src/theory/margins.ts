import { BCH, codewordCount } from "../radio/bch";
import { boundariesOf } from "../radio/boundaries";
import { MODULATIONS } from "../radio/modulations";
import type { Radio } from "../radio/radio";
import type { Chances, FlatLink } from "./flat";
import { withMiscorrection } from "./link";

/** The bins lie closer where a decision is nearly wrong: 2.5% apart at a whole margin. */
const BINS_PER_ROOT = 80;
const HALF = 200;

/** Decisions that are so alike that one chance serves them all, with the sums of two figures that describe them. */
export interface Bin {
  readonly kind: number;
  count: number;
  first: number;
  second: number;
}

/** How far each noiseless decision of a packet lies from each boundary, gathered in bins. */
export class Margins {
  readonly bins: Bin[] = [];
  /** The bin of each data symbol and boundary in turn. */
  readonly places: number[] = [];
  private readonly indices: (number | undefined)[] = [];

  /** `margin` is about 1 for a symbol that nothing has disturbed. Decisions of different kinds share no bin. */
  add(margin: number, first: number, second: number, kind = 0): void {
    const root = Math.min(HALF - 1, Math.floor(BINS_PER_ROOT * Math.sqrt(Math.abs(margin) || 0)));
    const key = 2 * HALF * kind + (margin < 0 ? HALF + root : root);
    const index = (this.indices[key] ??= this.bins.push({ kind, count: 0, first: 0, second: 0 }) - 1);
    const bin = this.bins[index];
    bin.count++;
    bin.first += first;
    bin.second += second;
    this.places.push(index);
  }
}

/** The chance that each coded bit is wrong, from that of each bin's being on the wrong side of its line. */
function bitChances({ places }: Margins, chances: readonly number[], labels: Uint8Array, radio: Radio): Float64Array {
  const lines = boundariesOf(radio.modulation);
  const width = MODULATIONS[radio.modulation].bitsPerSymbol;
  const bits = new Float64Array(radio.dataSymbols * width);
  lines.forEach((line, i) => {
    const other = lines[i - 1]?.bit === line.bit ? lines[i - 1] : undefined;
    const parallel = other ? Math.round(line.re * other.re + line.im * other.im) : 0;
    for (let symbol = 0; symbol < radio.dataSymbols; symbol++) {
      const [at, chance] = [symbol * width + line.bit, chances[places[symbol * lines.length + i]]];
      if (!other) bits[at] = chance;
      else if (parallel === 0) bits[at] += chance - 2 * chance * bits[at];
      else if (parallel * line.sides[labels[symbol]] * other.sides[labels[symbol]] > 0)
        bits[at] = Math.abs(bits[at] - chance);
      else bits[at] = Math.min(1, bits[at] + chance);
    }
  });
  return bits;
}

/** The wrong bits that the decoder leaves, and −ln of the chance that it leaves none, for independent errors. */
function decoded(bits: Float64Array, { bitCount }: Radio): [wrong: number, hazard: number] {
  const words = codewordCount(bitCount);
  let [wrong, hazard] = [0, 0];
  for (let word = 0, at = 0; word < words; word++) {
    const message = Math.floor(bitCount / words) + (word < bitCount % words ? 1 : 0);
    const length = message + BCH.length - BCH.messageBits;
    let [none, one, two, more, inMessage, spared] = [1, 0, 0, 0, 0, 0];
    // The message's wrong bits among one and among two errors, as chances.
    let [ofOne, ofTwo] = [0, 0];
    for (let i = 0; i < length; i++) {
      const p = bits[at++];
      const counts = i >= length - message ? 1 : 0;
      inMessage += p * (ofTwo + counts * (two + more));
      ofTwo += p * (ofOne + counts * one - ofTwo);
      ofOne += p * (counts * none - ofOne);
      more += p * two;
      two += p * (one - two);
      one += p * (none - one);
      none -= p * none;
      spared = counts ? spared * (1 - p) : more;
    }
    wrong += (withMiscorrection((inMessage * length) / message, more, length) * message) / length;
    hazard -= Math.log1p(Math.max(-1, spared - more));
  }
  return [wrong, hazard];
}

/**
 * The errors of one packet whose bins have these chances. Errors that share noise come in clusters; they are taken to
 * do so as those of a flat link do, at the rate that the erring bits have.
 */
export function packetChances(
  margins: Margins,
  chances: readonly number[],
  labels: Uint8Array,
  radio: Radio,
  flat: FlatLink,
): Chances {
  let [sum, squares, hazard] = [0, 0, 0];
  const add = (chance: number, count: number): void => {
    sum += count * chance;
    squares += count * chance * chance;
    hazard -= count * (chance < 1e-6 ? -chance : Math.log1p(-chance));
  };
  const coded = radio.code !== "none";
  // Where each bin stands for single bits and their order does not matter, the bins are enough.
  const bits =
    coded || margins.places.length !== radio.bitCount ? bitChances(margins, chances, labels, radio) : undefined;
  if (!bits) margins.bins.forEach(({ count }, i) => add(chances[i], count));
  else for (let i = 0; i < radio.codedBits; i++) add(bits[i], 1);
  if (sum === 0) return [0, 0];
  const [wrong, lost] = bits && coded ? decoded(bits, radio) : [sum, hazard];
  const [berRatio, hazardRatio] = flat.clustering(squares / sum);
  return [Math.min(1, (berRatio * wrong) / radio.bitCount), -Math.expm1(-hazardRatio * lost)];
}
