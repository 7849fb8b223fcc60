import { BCH, codewordCount } from "../codes/bch";
import { MODULATIONS, type ModulationName } from "../modulations";
import type { Radio } from "../radio";
import { logChoose } from "../../random/distributions";
import { rawBer } from "./awgn";
import { gfskBer } from "../gfsk/formulas";

/** The share of the 2¹² syndromes that the decoder takes for two errors. */
const MISCORRECTED = (63 * 62) / 2 / 4096;

/** A miscorrection flips two more bits, each as likely to mend an error as errors are common. */
export const withMiscorrection = (wrongBits: number, failure: number, length: number): number =>
  wrongBits + 2 * MISCORRECTED * (length / BCH.length) ** 2 * (failure - (2 * wrongBits) / length);

/** The probability of a failed codeword and its mean bit error rate, for independent errors at rate `raw`. */
export function afterDecoding(raw: number, length: number): { failure: number; ber: number } {
  let failure = 0;
  let wrongBits = 0;
  for (let errors = BCH.corrects + 1; errors <= length && raw > 0; errors++) {
    const mass = Math.exp(logChoose(length, errors) + errors * Math.log(raw) + (length - errors) * Math.log1p(-raw));
    failure += mass;
    wrongBits += mass * withMiscorrection(errors, 1, length);
  }
  return { failure, ber: wrongBits / length };
}

export const symbolEnergy = (modulation: ModulationName, bitCount: number, codedBits: number, ebN0: number): number =>
  (ebN0 * MODULATIONS[modulation].bitsPerSymbol * bitCount) / codedBits;

/** The BER of a radio on white noise, or undefined where theory has none. With a code it is good to a few percent. */
export function awgnBer(radio: Radio, windowSamples: number, ebN0: number): number | undefined {
  const { modulation, spreading, bitCount, codedBits } = radio;
  if (modulation === "gfsk" && radio.code === "none") return gfskBer(radio.samplesPerSymbol, ebN0);
  const raw = rawBer(modulation, spreading, windowSamples, symbolEnergy(modulation, bitCount, codedBits, ebN0));
  if (raw === undefined || radio.code === "none") return raw;
  const independentErrors = ["bpsk", "qpsk", "ook", "ppm"].includes(modulation);
  return independentErrors ? afterDecoding(raw, Math.round(codedBits / codewordCount(bitCount))).ber : undefined;
}
