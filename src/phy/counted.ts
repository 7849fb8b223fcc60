// Error rates on white noise for receivers that have no formula for whole packets. The rates come from counts of the
// waveform, joined by cubics. Beyond the last count they follow a formula, or the slope of the counts.
import { memoize } from "../base/memo";
import { fromDb } from "../base/units";
import { linkOver, type FlatLink } from "./flat";
import { tabulated } from "./tabulated";

/** The packet lengths that were counted, and the lowest Eb/N0. The levels of Eb/N0 are 1 dB apart. */
export const COUNTED_BITS = [8, 64, 512];
export const FIRST_LEVEL_DB = -8;

/** The BER, and the packet's hazard per bit. `FlatLink` defines the hazard. */
type Rates = readonly number[];
type Curve = (levelDb: number) => Rates;

/** A receiver whose errors `npm run table` has counted. */
export interface Receiver {
  /** For each packet length and Eb/N0: the packets sent, the packets lost, and the wrong bits. */
  readonly counts: readonly (readonly (readonly number[])[])[];
  /** How the rates fall beyond the last count, in any scale. Default: they keep the slope of the counts. */
  readonly tail?: Curve;
  /** A formula for the BER. The counts then give only the ratio of lost packets to wrong bits. */
  exactBer?(samplesPerSymbol: number, ebN0: number): number;
  /** The receiver knows the phase of the carrier. */
  readonly coherent?: boolean;
}

/** The delivery ratio is known well enough only if this many packets arrived. */
const LEAST_ARRIVED = 100;

/** The rates at each counted level. Where nearly every packet is lost, the hazard comes from shorter packets. */
function countedRates(receiver: Receiver, length: number): Rates[] {
  const bits = COUNTED_BITS[length];
  const shorter = length > 0 ? countedRates(receiver, length - 1) : [];
  return receiver.counts[length].map(([packets, lost, wrong], level) => {
    const ber = wrong / packets / bits;
    if (length === 0 || packets - lost >= LEAST_ARRIVED) return [ber, -Math.log1p(-lost / packets) / bits];
    return [ber, (shorter[level][1] * ber) / shorter[level][0]];
  });
}

/** A tail that continues the counts. In Gaussian noise, rare errors fall as exp(−slope·Eb/N0). */
function slopeOf(rates: readonly Rates[]): Curve {
  const [last, earlier] = [rates.length - 1, rates.length - 3];
  const slope =
    Math.log(rates[earlier][1] / rates[last][1]) / (fromDb(FIRST_LEVEL_DB + last) - fromDb(FIRST_LEVEL_DB + earlier));
  return (levelDb) => [1, 1].map(() => Math.exp(-slope * fromDb(levelDb)));
}

/** A curve for each of COUNTED_BITS, defined at whole dB. */
const curvesOf = memoize((receiver: Receiver): Curve[] => {
  const joined = (rates: readonly Rates[], tail: Curve): Curve => {
    const lastDb = FIRST_LEVEL_DB + rates.length - 1;
    const scales = tail(lastDb).map((value, i) => rates[rates.length - 1][i] / value);
    return (levelDb) => {
      if (levelDb > lastDb) return tail(levelDb).map((value, i) => value * scales[i]);
      if (levelDb >= FIRST_LEVEL_DB) return rates[levelDb - FIRST_LEVEL_DB];
      // Below the counts, the rates approach those of guessing. The gap shrinks with the amplitude if the receiver
      // knows the phase, and otherwise with the power.
      const share = fromDb((levelDb - FIRST_LEVEL_DB) / (receiver.coherent ? 2 : 1));
      return [0.5, Math.LN2].map((guess, i) => guess + share * (rates[0][i] - guess));
    };
  };
  const all = COUNTED_BITS.map((_, length) => countedRates(receiver, length));
  const longest = joined(all[all.length - 1], receiver.tail ?? slopeOf(all[all.length - 1]));
  return all.map((rates) => joined(rates, longest));
});

/** Above this Eb/N0, every error probability is 0. */
const HIGHEST_DB = 32;

export const countedLink = memoize((receiver: Receiver, bitCount: number, samplesPerSymbol: number): FlatLink => {
  // A packet's ends add a fixed number of errors, so a rate per bit is a straight line in 1/length.
  const bits = Math.max(bitCount, COUNTED_BITS[0] / 2);
  const length = bits < COUNTED_BITS[1] ? 0 : 1;
  const [short, long] = curvesOf(receiver).slice(length);
  const weight = (1 / bits - 1 / COUNTED_BITS[length + 1]) / (1 / COUNTED_BITS[length] - 1 / COUNTED_BITS[length + 1]);
  const table = tabulated((levelDb) => {
    if (levelDb > HIGHEST_DB) return [0, 0];
    const [few, many] = [short(levelDb), long(levelDb)];
    const [ber, hazard] = many.map((rate, i) => Math.max(rate / 4, rate + weight * (few[i] - rate)));
    const exact =
      receiver.exactBer && levelDb >= FIRST_LEVEL_DB ? receiver.exactBer(samplesPerSymbol, fromDb(levelDb)) : ber;
    return [exact, ber > 0 ? (bitCount * hazard * exact) / ber : 0];
  }, 1);
  return linkOver(table);
}, 32);

export const leastCountedBer = (receiver: Receiver): number =>
  Math.min(...countedRates(receiver, COUNTED_BITS.length - 1).map(([ber]) => ber));
