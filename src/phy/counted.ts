// GFSK and O-QPSK have no formula for their packets, and the code has none for its bits. Their errors on white noise
// come from counts of the waveform, joined by cubics. Beyond the last count they follow a formula, or the counts' slope.
import { memoize } from "../base/memo";
import { bisect } from "../base/solve";
import { fromDb } from "../base/units";
import type { Radio } from "./radio";
import { COUNTS } from "./gfsk/counts";
import { gfskBer, oqpskBounds } from "./gfsk/formulas";
import { linkOver, type FlatLink } from "./flat";
import { MARGIN_PER } from "./margin";
import { tabulated } from "./tabulated";

/** The packet lengths of the table, and the first of its values of Eb/N0, which are 1 dB apart. */
export const COUNTED_BITS = [8, 64, 512];
export const FIRST_LEVEL_DB = -8;
const COUNTED_SAMPLES = 4;

type Receiver = keyof typeof COUNTS;
/** For each bit: its chance of being wrong, and its share of −ln of the chance that the packet arrives. */
type Rates = readonly number[];
type Curve = (levelDb: number) => Rates;

/** So many packets must arrive for their share to be known. */
const LEAST_ARRIVED = 100;

function receiverOf({ modulation, code, spreading }: Radio, coherent: boolean): Receiver {
  if (modulation === "oqpsk") return coherent ? "oqpsk-coherent" : "oqpsk";
  return code === "none" ? "gfsk" : spreading === 1 ? "gfsk-coded" : "gfsk-patterns";
}

/** At each counted level. Where nearly every packet is lost, a bit's hazard is taken from shorter packets. */
function countedRates(receiver: Receiver, length: number): Rates[] {
  const bits = COUNTED_BITS[length];
  const shorter = length > 0 ? countedRates(receiver, length - 1) : [];
  return COUNTS[receiver][length].map(([packets, lost, wrong], level) => {
    const ber = wrong / packets / bits;
    if (length === 0 || packets - lost >= LEAST_ARRIVED) return [ber, -Math.log1p(-lost / packets) / bits];
    return [ber, (shorter[level][1] * ber) / shorter[level][0]];
  });
}

/** How rare errors fall, in any scale. */
function tailOf(receiver: Receiver, rates: readonly Rates[]): Curve {
  if (receiver === "gfsk") return (levelDb) => [1, 1].map(() => gfskBer(COUNTED_SAMPLES, fromDb(levelDb)));
  if (receiver === "oqpsk" || receiver === "oqpsk-coherent")
    return (levelDb) => oqpskBounds(receiver === "oqpsk-coherent", fromDb(levelDb));
  // Any tail of this noise falls as exp(−slope·Eb/N0).
  const [last, earlier] = [rates.length - 1, rates.length - 3];
  const slope =
    Math.log(rates[earlier][1] / rates[last][1]) / (fromDb(FIRST_LEVEL_DB + last) - fromDb(FIRST_LEVEL_DB + earlier));
  return (levelDb) => [1, 1].map(() => Math.exp(-slope * fromDb(levelDb)));
}

/** A curve for each of COUNTED_BITS, at whole levels. */
const curvesOf = memoize((receiver: Receiver): Curve[] => {
  const joined = (rates: readonly Rates[], tail: Curve): Curve => {
    const lastDb = FIRST_LEVEL_DB + rates.length - 1;
    const scales = tail(lastDb).map((value, i) => rates[rates.length - 1][i] / value);
    return (levelDb) => {
      if (levelDb > lastDb) return tail(levelDb).map((value, i) => value * scales[i]);
      if (levelDb >= FIRST_LEVEL_DB) return rates[levelDb - FIRST_LEVEL_DB];
      // Towards guessing, in step with the amplitude where the phase is known, and otherwise with the power.
      const share = fromDb((levelDb - FIRST_LEVEL_DB) / (receiver === "oqpsk-coherent" ? 2 : 1));
      return [0.5, Math.LN2].map((guess, i) => guess + share * (rates[0][i] - guess));
    };
  };
  const all = COUNTED_BITS.map((_, length) => countedRates(receiver, length));
  const longest = joined(all[all.length - 1], tailOf(receiver, all[all.length - 1]));
  return all.map((rates) => joined(rates, longest));
});

/** Beyond this every chance is 0. */
const HIGHEST_DB = 32;

const linkOf = memoize((receiver: Receiver, bitCount: number, samplesPerSymbol: number): FlatLink => {
  // A packet's ends add a fixed amount to its errors, so a rate for each bit is a straight line in 1/length.
  const bits = Math.max(bitCount, COUNTED_BITS[0] / 2);
  const length = bits < COUNTED_BITS[1] ? 0 : 1;
  const [short, long] = curvesOf(receiver).slice(length);
  const weight = (1 / bits - 1 / COUNTED_BITS[length + 1]) / (1 / COUNTED_BITS[length] - 1 / COUNTED_BITS[length + 1]);
  const table = tabulated((levelDb) => {
    if (levelDb > HIGHEST_DB) return [0, 0];
    const [few, many] = [short(levelDb), long(levelDb)];
    const [ber, hazard] = many.map((rate, i) => Math.max(rate / 4, rate + weight * (few[i] - rate)));
    const exact = receiver === "gfsk" && levelDb >= FIRST_LEVEL_DB ? gfskBer(samplesPerSymbol, fromDb(levelDb)) : ber;
    return [exact, ber > 0 ? (bitCount * hazard * exact) / ber : 0];
  }, 1);
  return linkOver(table, () => [1, 1]);
}, 32);

/** The errors of GFSK or O-QPSK on white noise. `coherent` is whether the detector knows the phase. */
export const countedLink = (radio: Radio, coherent: boolean): FlatLink =>
  linkOf(receiverOf(radio, coherent), radio.bitCount, radio.samplesPerSymbol);

/** The Eb/N0 at which such a link loses MARGIN_PER of its packets. */
export const countedRequirementDb = memoize((link: FlatLink): number =>
  bisect((ebN0Db) => link.at(ebN0Db)[1] <= MARGIN_PER, -10, 30, 20),
);

/** The lowest BER that was counted, for a radio that has no formula to go on with. */
export function leastCountedBer(radio: Radio): number {
  if (radio.code === "none") return 0;
  return Math.min(...countedRates(receiverOf(radio, false), COUNTED_BITS.length - 1).map(([ber]) => ber));
}
