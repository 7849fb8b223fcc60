import { memoize } from "../../base/memo";
import { GFSK_SPAN, gaussianTurn, pulseOf } from "../../dsp/pulse";
import { innerProduct } from "../../dsp/samples";
import { channelFilter } from "./waveform";
import { CHIP_SEQUENCES } from "../oqpsk/waveform";
import { CHIPS_PER_SYMBOL } from "../presets";
import { normalTail } from "../../vendor/special";
import { chanceOfSmaller } from "../quadratic";

/** Finer sampling changes no figure here. */
const MOST_SAMPLES = 16;
/** The symbols that reach the two filter outputs of one decision. */
const REACH = GFSK_SPAN + 2;

/**
 * Im(y₁·conj y₀) is a multiple of |u|² − |v|², where u, v = (m ± j·p)/√2 and p, m = (y₁ ± y₀)/√(2·(1 ± ρ)) have
 * independent noise. This gives the noiseless |u|² and |v|² over Es/N0, for each pattern with a 1 in its middle.
 */
const gfskPatterns = memoize((samples: number): [number, number][] => {
  const filter = channelFilter(samples, false, 0);
  const rho = innerProduct(filter, filter, samples).re;
  const patterns = Array.from({ length: 2 ** REACH }, (_, pattern) => pattern).filter((pattern) => pattern & 4);
  return patterns.map((pattern) => {
    const phaseAt = (t: number): number => {
      let turns = 0;
      for (let k = 0; k < REACH; k++) turns += ((pattern >> k) & 1 ? 1 : -1) * gaussianTurn(t + 2 - k);
      return (Math.PI / 2) * turns;
    };
    const output = (at: number, part: (angle: number) => number): number =>
      filter.re.reduce((sum, tap, n) => sum + tap * part(phaseAt(at + n / samples)), 0) / Math.sqrt(samples);
    const [pRe, pIm] = [Math.cos, Math.sin].map((part) => (output(1, part) + output(0, part)) / Math.sqrt(2 + 2 * rho));
    const [mRe, mIm] = [Math.cos, Math.sin].map((part) => (output(1, part) - output(0, part)) / Math.sqrt(2 - 2 * rho));
    return [((mRe - pIm) ** 2 + (mIm + pRe) ** 2) / 2, ((mRe + pIm) ** 2 + (mIm - pRe) ** 2) / 2];
  });
}, 4);

/** The BER of uncoded GFSK behind its channel filter, on white noise. */
export function gfskBer(samplesPerSymbol: number, ebN0: number): number {
  const patterns = gfskPatterns(Math.min(MOST_SAMPLES, samplesPerSymbol));
  return patterns.reduce((sum, [u, v]) => sum + chanceOfSmaller(u * ebN0, v * ebN0), 0) / patterns.length;
}

/** The correlation of the waveforms of each two sequences, and the bits in which their symbols differ. */
const sequencePairs = memoize(() => {
  const pulse = pulseOf("half-sine", MOST_SAMPLES, 0);
  const overlap = innerProduct(pulse, pulse, MOST_SAMPLES).re;
  return CHIP_SEQUENCES.flatMap((sent, a) =>
    CHIP_SEQUENCES.slice(0, a).map((other, b) => {
      const mean = (term: (chip: number, k: number) => number): number =>
        other.reduce((sum, chip, k) => sum + term(chip, k), 0) / CHIPS_PER_SYMBOL;
      const re = mean((chip, k) => chip * sent[k]);
      const im = overlap * mean((chip, k) => (k % 2 ? -chip : chip) * ((sent[k - 1] ?? 0) + (sent[k + 1] ?? 0)));
      return { re, im, bits: (a ^ b).toString(2).replaceAll("0", "").length };
    }),
  );
});

/** The union bounds of O-QPSK on white noise: its BER, and its wrong symbols for each bit. They grow tight as errors grow rare. */
export function oqpskBounds(coherent: boolean, ebN0: number): [number, number] {
  const esN0 = 4 * ebN0;
  let [bits, symbols] = [0, 0];
  for (const pair of sequencePairs()) {
    const apart = Math.sqrt(1 - pair.re ** 2 - pair.im ** 2);
    const chance = coherent
      ? normalTail(Math.sqrt(esN0 * (1 - pair.re)))
      : chanceOfSmaller((esN0 * (1 + apart)) / 2, (esN0 * (1 - apart)) / 2);
    bits += chance * pair.bits;
    symbols += chance;
  }
  const perBit = 2 / CHIP_SEQUENCES.length / 4;
  return [perBit * bits, perBit * symbols];
}
