import { memoize } from "../../base/memo";
import { bisect } from "../../base/solve";
import { fromDb, toDb } from "../../base/units";
import { afterDecoding, BCH, codewordCount, withMiscorrection } from "../codes/bch";
import { MARGIN_PER } from "../margin";
import { normalTail } from "../../vendor/special";
import { linkOver, type FlatLink } from "../flat";
import { probabilityBelowZero } from "../quadratic";
import type { Radio } from "../radio";
import { tabulated } from "../tabulated";
import { rawBer, spreadDifferentialBer, coherentPhaseTail } from "./awgn";
import { CONSTELLATIONS } from "./constellations";
import { probabilityOfAtMost, errorChain, wrongBitsPerSymbol, type ErrorChain } from "./paired-errors";
import { symbolEnergy } from "./theory";
import { excessErrors, independentDecisions, phaseDecisions, spreadDecisions, wrongBitsPerStep } from "./error-counts";
import type { Blocks, Decisions } from "./error-counts";

/** After this many decisions the chain has settled, and each further decision adds the same hazard. */
const SETTLED = 16;
/** Below this BER, errors are taken as independent. */
const UNSEEN = 1e-45;

interface Source {
  readonly decisions: Decisions;
  readonly bits: number;
  readonly blocks?: Blocks;
}

const independent = (raw: number): Source => ({ decisions: independentDecisions(raw, 0), bits: 1 });

/** The BER after decoding, and the packet's hazard. */
function packetErrors({ decisions, bits, blocks }: Source, raw: number, bitCount: number, codedBits: number): number[] {
  if (codedBits === bitCount) {
    const [count, settled] = [bitCount / bits, Math.ceil(SETTLED / (blocks?.length ?? 1)) * (blocks?.length ?? 1)];
    const after = (decided: number): number => excessErrors(decisions, 0, decided, blocks).hazard;
    if (count <= 2 * settled) return [raw, after(count)];
    const [early, late] = [after(settled), after(2 * settled)];
    return [raw, Math.min(1e9, late + ((late - early) * (count - 2 * settled)) / settled || late)];
  }
  const words = codewordCount(bitCount);
  const length = codedBits / words;
  const { hazard, wrongBits } = excessErrors(decisions, BCH.corrects, length / bits, blocks);
  const failure = -Math.expm1(-hazard);
  // A codeword that fails with all its errors in the parity still has its message.
  const inParity = -Math.expm1(
    -excessErrors(decisions, BCH.corrects, (length - bitCount / words) / bits, blocks).hazard,
  );
  const spared = inParity * (1 - raw) ** (bitCount / words);
  const lost = failure < 0.5 ? -Math.log1p(spared - failure) : -Math.log(Math.exp(-hazard) + spared);
  return [withMiscorrection(wrongBits, failure, length) / length, words * lost];
}

/** The BER of DQPSK or D8PSK with spreading. Each bit has one decision boundary, but the last of D8PSK has two. */
function spreadPhasesBer(bitsPerSymbol: number, terms: number, esN0: number): number {
  function beyond(angle: number): number {
    const [a, b] = [esN0 * (1 + Math.sin(angle)), esN0 * (1 - Math.sin(angle))];
    return probabilityBelowZero({ terms, plus: 1, a, minus: 1, b, threshold: 0 });
  }
  if (bitsPerSymbol === 2) return beyond(Math.PI / 4);
  const [near, far] = [beyond(Math.PI / 8), beyond((3 * Math.PI) / 8)];
  return (2 * (near + far - near * far)) / 3;
}

const linkOf = memoize(
  (modulation: string, spreading: number, windowSamples: number, bitCount: number, codedBits: number): FlatLink => {
    const { kind, bitsPerSymbol } = CONSTELLATIONS[modulation];
    const rawAt = (esN0: number): number =>
      rawBer(modulation, spreading, windowSamples, esN0) ?? spreadPhasesBer(bitsPerSymbol, spreading, esN0);

    function sourceAt(esN0: number, raw: number): Source {
      if (raw < UNSEEN) return independent(raw);
      if (kind === "differential") {
        const chainAt = (level: number): Decisions =>
          bitsPerSymbol === 1 && spreading > 1
            ? spreadDecisions(spreading, level)
            : phaseDecisions(2 ** bitsPerSymbol, level);
        if (spreading === 1) return { decisions: chainAt(esN0), bits: bitsPerSymbol };
        // The chain gives only how errors pair. So it is set to the level at which it has the formula's BER.
        const levelDb = bisect((at) => wrongBitsPerStep(chainAt(fromDb(at))) <= bitsPerSymbol * raw, -80, 35, 22);
        // Two blocks share hardly any noise, but a block's last and first symbols do. `kept` is fitted to counts.
        const kept = bitsPerSymbol > 1 && spreading === 2 ? 1 : (1 - 1 / spreading) ** 3;
        return { decisions: chainAt(fromDb(levelDb)), bits: bitsPerSymbol, blocks: { length: spreading, kept } };
      }
      if (bitsPerSymbol < 3) return independent(raw);
      // A decision is one phase of 8-PSK, or one axis of 16-QAM.
      const distance = Math.sqrt(esN0 / 5);
      const [bits, two] =
        modulation === "8psk"
          ? [3, coherentPhaseTail(esN0, (3 * Math.PI) / 8)]
          : [2, normalTail(3 * distance) - normalTail(5 * distance) / 2];
      return { decisions: independentDecisions(Math.max(0, bits * raw - 2 * two), two), bits };
    }

    const errorsAt = (esN0: number, raw = rawAt(esN0)): number[] =>
      packetErrors(sourceAt(esN0, raw), raw, bitCount, codedBits);
    const exact = (ebN0Db: number): number[] => errorsAt(symbolEnergy(modulation, bitCount, codedBits, fromDb(ebN0Db)));
    // At a very low Eb/N0 the errors follow the amplitude smoothly, so the table there has wide steps.
    const [table, faint] = [tabulated(exact, 0.5), tabulated(exact, 4)];
    const ratios = tabulated((rawDb) => {
      const esN0 = fromDb(bisect((at) => rawAt(fromDb(at)) <= fromDb(rawDb), -30, 60, 24));
      const raw = rawAt(esN0);
      const plain = packetErrors(independent(raw), raw, bitCount, codedBits);
      return errorsAt(esN0, raw).map((value, i) => value / plain[i]);
    }, 2);
    return linkOver(
      (ebN0Db) => (ebN0Db < -12 ? faint : table)(ebN0Db),
      (raw) =>
        kind !== "differential" && bitsPerSymbol < 3 ? [1, 1] : ratios(toDb(Math.max(1e-20, Math.min(0.4, raw)))),
    );
  },
  32,
);

/** The error rates of a linear modulation on white noise. */
export const flatLink = ({ modulation, spreading, bitCount, codedBits }: Radio, windowSamples: number): FlatLink =>
  linkOf(modulation, spreading, windowSamples, bitCount, codedBits);

/** In an uncoded packet of this many bits or more, the pairing of errors moves the margin by 0.1 dB at most. */
const LONG_BITS = 400;
/** In a longer codeword, under 2% of the decoder's failures leave the message intact. */
const SHORT_WORD_BITS = 32;

/** The probability that a packet arrives. `atMost` gives the probability of at most so many errors in `bits`. */
function deliveryRatio(
  bitCount: number,
  codedBits: number,
  atMost: (corrected: number, bits: number) => number,
): number {
  if (codedBits === bitCount) return atMost(0, bitCount);
  const words = codewordCount(bitCount);
  // A codeword that fails with all its errors in the parity still has its message.
  const spared =
    bitCount > SHORT_WORD_BITS ? 0 : atMost(0, bitCount) * (1 - atMost(BCH.corrects, codedBits - bitCount));
  return (atMost(BCH.corrects, Math.round(codedBits / words)) + spared) ** words;
}

/** The BER before decoding at which a packet is lost with MARGIN_PER, when errors come in pairs. */
function pairedBerAllowed(bitsPerSymbol: number, spreading: number, bitCount: number, codedBits: number): number {
  const chainAt = (esN0Db: number): ErrorChain => errorChain(2 ** bitsPerSymbol, spreading, fromDb(esN0Db));
  const meets = (chain: ErrorChain): boolean =>
    deliveryRatio(bitCount, codedBits, (corrected, bits) =>
      probabilityOfAtMost(chain, corrected, bits / bitsPerSymbol),
    ) >=
    1 - MARGIN_PER;
  return wrongBitsPerSymbol(chainAt(bisect((esN0Db) => meets(chainAt(esN0Db)), -5, 25, 12))) / bitsPerSymbol;
}

/**
 * The Eb/N0 that gives MARGIN_PER on white noise. Its cost is bounded, and it does not call `spend`. If it did, the
 * work would move to a worker, this thread's cache would stay empty, and every later packet would move too.
 */
export const requiredEbN0Db = memoize(
  (modulation: string, spreading: number, windowSamples: number, bitCount: number, codedBits: number): number => {
    const { kind, bitsPerSymbol } = CONSTELLATIONS[modulation];
    const paired = kind === "differential" && (codedBits > bitCount || bitCount < LONG_BITS);
    // The chain's grid is coarse. So the chain gives only the allowed BER, and the exact formula gives the level.
    const allowed = paired && pairedBerAllowed(bitsPerSymbol, spreading, bitCount, codedBits);
    const meets = (ebN0Db: number): boolean => {
      const esN0 = symbolEnergy(modulation, bitCount, codedBits, fromDb(ebN0Db));
      const raw =
        rawBer(modulation, spreading, windowSamples, esN0) ?? spreadDifferentialBer(bitsPerSymbol, spreading, esN0);
      if (allowed) return raw <= allowed;
      const atMost = (corrected: number, bits: number): number =>
        corrected ? 1 - afterDecoding(raw, bits).failure : (1 - raw) ** bits;
      return 1 - deliveryRatio(bitCount, codedBits, atMost) <= MARGIN_PER;
    };
    return bisect(meets, -10, 50, 20);
  },
  64,
);
