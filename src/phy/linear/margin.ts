import { memoize } from "../../base/memo";
import { bisect } from "../../base/solve";
import { fromDb } from "../../base/units";
import { afterDecoding, BCH, codewordCount } from "../codes/bch";
import { MARGIN_PER } from "../margin";
import { rawBer, spreadDifferentialBer } from "./awgn";
import { CONSTELLATIONS } from "./constellations";
import { chanceOfAtMost, errorChain, wrongBitsPerSymbol, type ErrorChain } from "./paired-errors";
import { symbolEnergy } from "./theory";

/** In an uncoded packet of this many bits or more, the pairing of errors moves the margin by 0.1 dB at most. */
const LONG_BITS = 400;
/** In a longer codeword, under 2% of the failures spare the message. */
const SHORT_WORD_BITS = 32;

/** The chance that a packet arrives, from that of at most `mended` errors among some bits. */
function chanceToArrive(bitCount: number, codedBits: number, atMost: (mended: number, bits: number) => number): number {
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
    chanceToArrive(bitCount, codedBits, (mended, bits) => chanceOfAtMost(chain, mended, bits / bitsPerSymbol)) >=
    1 - MARGIN_PER;
  return wrongBitsPerSymbol(chainAt(bisect((esN0Db) => meets(chainAt(esN0Db)), -5, 25, 12))) / bitsPerSymbol;
}

/**
 * The Eb/N0 that gives MARGIN_PER on white noise. Its cost is bounded, and not announced: moved to a worker, it would
 * never be remembered here, and every later packet would follow it.
 */
export const requiredEbN0Db = memoize(
  (modulation: string, spreading: number, windowSamples: number, bitCount: number, codedBits: number): number => {
    const { kind, bitsPerSymbol } = CONSTELLATIONS[modulation];
    const paired = kind === "differential" && (codedBits > bitCount || bitCount < LONG_BITS);
    // The chain's grid is coarse, so it gives only the BER, and the exact formula the level for that.
    const allowed = paired && pairedBerAllowed(bitsPerSymbol, spreading, bitCount, codedBits);
    const meets = (ebN0Db: number): boolean => {
      const esN0 = symbolEnergy(modulation, bitCount, codedBits, fromDb(ebN0Db));
      const raw =
        rawBer(modulation, spreading, windowSamples, esN0) ?? spreadDifferentialBer(bitsPerSymbol, spreading, esN0);
      if (allowed) return raw <= allowed;
      const atMost = (mended: number, bits: number): number =>
        mended ? 1 - afterDecoding(raw, bits).failure : (1 - raw) ** bits;
      return 1 - chanceToArrive(bitCount, codedBits, atMost) <= MARGIN_PER;
    };
    return bisect(meets, -10, 50, 20);
  },
  64,
);
