import { withMiscorrection, BCH, codewordCount } from "../codes/bch";
import { boundariesOf, CONSTELLATIONS } from "./constellations";
import type { Radio } from "../radio";
import type { ErrorRates, FlatLink } from "../flat";

/** Bins are even in √distance, so they are finer where a decision is nearly wrong. At 1 they are 2.5% apart. */
const BINS_PER_ROOT = 80;
const HALF = 200;

/** Decisions so alike that they share one error probability. `first` and `second` sum two figures of each. */
export interface Bin {
  readonly kind: number;
  count: number;
  first: number;
  second: number;
}

/** A histogram of the distances from each noiseless decision variable of a packet to each decision boundary. */
export class DecisionDistances {
  readonly bins: Bin[] = [];
  /** The bin of each data symbol and boundary in turn. */
  readonly places: Uint16Array;
  private added = 0;
  private readonly indices: (number | undefined)[] = [];

  constructor(decisions: number) {
    this.places = new Uint16Array(decisions);
  }

  /** The bin of a distance, which is about 1 for an undisturbed symbol. Different kinds never share a bin. */
  placeOf(distance: number, kind = 0): number {
    const root = Math.min(HALF - 1, Math.floor(BINS_PER_ROOT * Math.sqrt(Math.abs(distance) || 0)));
    const key = 2 * HALF * kind + (distance < 0 ? HALF + root : root);
    return (this.indices[key] ??= this.bins.push({ kind, count: 0, first: 0, second: 0 }) - 1);
  }

  /** Puts the next decision in the bin at `place`. */
  add(place: number, first: number, second: number): void {
    const bin = this.bins[place];
    bin.count++;
    bin.first += first;
    bin.second += second;
    this.places[this.added++] = place;
  }
}

/** The error probability of each coded bit, from each bin's probability of crossing its boundary. */
function perCodedBit(places: Uint16Array, perBin: readonly number[], labels: Uint8Array, radio: Radio): Float64Array {
  const lines = boundariesOf(radio.modulation);
  const width = CONSTELLATIONS[radio.modulation].bitsPerSymbol;
  const bits = new Float64Array(radio.dataSymbols * width);
  lines.forEach((line, i) => {
    const other = lines[i - 1]?.bit === line.bit ? lines[i - 1] : undefined;
    const parallel = other ? Math.round(line.re * other.re + line.im * other.im) : 0;
    for (let symbol = 0; symbol < radio.dataSymbols; symbol++) {
      const [at, p] = [symbol * width + line.bit, perBin[places[symbol * lines.length + i]]];
      if (!other) bits[at] = p;
      else if (parallel === 0) bits[at] += p - 2 * p * bits[at];
      else if (parallel * line.sides[labels[symbol]] * other.sides[labels[symbol]] > 0)
        bits[at] = Math.abs(bits[at] - p);
      else bits[at] = Math.min(1, bits[at] + p);
    }
  });
  return bits;
}

/**
 * The mean number of wrong bits after the BCH decoder, and the packet's hazard, for independent errors. Coded bit i is
 * wrong with the probability `perBin[places[i]]`, or `perBin[i]` if there are no places.
 */
function decoded(perBin: Float64Array, places: Uint16Array | undefined, bitCount: number): [number, number] {
  const words = codewordCount(bitCount);
  let [wrong, hazard] = [0, 0];
  for (let word = 0, at = 0; word < words; word++) {
    const message = Math.floor(bitCount / words) + (word < bitCount % words ? 1 : 0);
    const length = message + BCH.length - BCH.messageBits;
    // The probabilities of no, one, two and more errors so far in the codeword. The parity bits come first.
    let none = 1,
      one = 0,
      two = 0,
      more = 0;
    // The mean number of wrong message bits in the cases of one, two and more errors, each weighted by its case's
    // probability. `spared` is the probability of a failure whose errors all lie in the parity.
    let ofOne = 0,
      ofTwo = 0,
      inMessage = 0,
      spared = 0;
    for (let i = 0; i < length; i++, at++) {
      const p = perBin[places ? places[at] : at];
      const q = 1 - p;
      if (i >= length - message) {
        inMessage += p * (ofTwo + two + more);
        ofTwo = q * ofTwo + p * (ofOne + one);
        ofOne = q * ofOne + p * none;
        spared *= q;
      } else spared += p * two;
      more += p * two;
      two = q * two + p * one;
      one = q * one + p * none;
      none *= q;
    }
    wrong += (withMiscorrection((inMessage * length) / message, more, length) * message) / length;
    hazard -= Math.log1p(Math.max(-1, spared - more));
  }
  return [wrong, hazard];
}

/**
 * The error rates of one packet, from the error probability of each bin. Errors that share noise come in clusters. They
 * are taken to cluster as on a flat link whose BER is the mean error probability of the bits that go wrong.
 */
export function packetErrorRates(
  distances: DecisionDistances,
  perBin: readonly number[],
  labels: Uint8Array,
  radio: Radio,
  flat: FlatLink,
): ErrorRates {
  // Where each decision is one bit, the bins are enough.
  const single = distances.places.length === radio.codedBits;
  const each = single ? Float64Array.from(perBin) : perCodedBit(distances.places, perBin, labels, radio);
  const coded = radio.code !== "none";
  let [sum, squares, hazard] = [0, 0, 0];
  for (let i = 0; i < (single ? each.length : radio.codedBits); i++) {
    const p = each[i];
    const count = single ? distances.bins[i].count : 1;
    sum += count * p;
    squares += count * p * p;
    if (!coded) hazard -= count * (p < 1e-6 ? -p : Math.log1p(-p));
  }
  if (sum === 0) return [0, 0];
  const [wrong, lost] = coded ? decoded(each, single ? distances.places : undefined, radio.bitCount) : [sum, hazard];
  const [berRatio, hazardRatio] = flat.clustering(squares / sum);
  return [Math.min(1, (berRatio * wrong) / radio.bitCount), -Math.expm1(-hazardRatio * lost)];
}
