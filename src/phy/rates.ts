import { checkSampleCount } from "../base/limits";
import type { PulseShape } from "../dsp/pulse";
import { orElse } from "../params/fields";
import { CODES, type CodeName } from "./codes/codes";
import { NARROWBAND_POWER_DBM, NARROWBAND_SAMPLES_PER_SYMBOL, type Radio, type RadioChoice } from "./radio";

/** How a family lays out its symbols. */
export interface Layout {
  readonly pulse: PulseShape;
  readonly bitsPerSymbol: number;
  /** The pulse positions in a symbol, and the fewest samples in each. Both are 1 by default. */
  readonly slots?: number;
  readonly leastSamples?: number;
  /** The data is padded to whole blocks of this many symbols. */
  readonly block?: number;
  /** The samples per symbol and the sample rate where the user's settings decide neither. */
  readonly usualSamples?: number;
  usualHz(samplesPerSymbol: number): number;
  /** A sample rate to stay near. A typed bit rate then changes the samples per symbol. */
  readonly keptHz?: number;
}

/** The symbols that carry so many information bits, before spreading. */
export function symbolsFor(bitCount: number, code: CodeName, { bitsPerSymbol, block = 1 }: Layout): number {
  const { codedBits, tailBits = 0 } = CODES[code];
  return Math.ceil((codedBits(bitCount) + tailBits) / bitsPerSymbol / block) * block;
}

/** bit rate = symbol rate · bits per symbol · code rate / spreading. The air time is that of the payload alone. */
export function resolveRates(choice: RadioChoice, layout: Layout, bitCount: number): Radio {
  const { modulation, rollOff, code, spreading } = choice;
  const { pulse, bitsPerSymbol, slots = 1, leastSamples = 1, usualSamples = NARROWBAND_SAMPLES_PER_SYMBOL } = layout;
  const { rate, codedBits } = CODES[code];
  const wantedHz = choice.bitRateBps === "auto" ? undefined : (choice.bitRateBps * spreading) / bitsPerSymbol / rate;
  const keptHz = orElse(choice.sampleRateHz, layout.keptHz);
  const fitted = wantedHz && keptHz && Math.max(leastSamples, Math.round(keptHz / wantedHz / slots));
  const samplesPerSymbol = orElse(choice.samplesPerSymbol, fitted ? Math.min(2 ** 16, slots * fitted) : usualSamples);
  const automaticHz = wantedHz ? wantedHz * samplesPerSymbol : layout.usualHz(samplesPerSymbol);
  const sampleRateHz = orElse(choice.sampleRateHz, automaticHz);
  const symbolRateHz = sampleRateHz / samplesPerSymbol;
  const dataSymbols = symbolsFor(bitCount, code, layout);
  return {
    modulation,
    pulse,
    rollOff,
    samplesPerSymbol,
    slotSamples: samplesPerSymbol / slots,
    sampleRateHz,
    symbolRateHz,
    bitRateBps: ((symbolRateHz * bitsPerSymbol) / spreading) * rate,
    powerDbm: orElse(choice.powerDbm, NARROWBAND_POWER_DBM),
    code,
    spreading,
    bitCount,
    codedBits: codedBits(bitCount),
    dataSymbols,
    preambleSymbols: orElse(choice.preambleSymbols, 0),
    airTimeS: (dataSymbols * spreading) / symbolRateHz,
  };
}

/** Refuses a waveform of too many samples, before anything is allocated. */
export const checkLength = ({ bitCount, samplesPerSymbol }: Radio, samples: number): void =>
  checkSampleCount(samples, `Lower packetBits from ${bitCount}, or samplesPerSymbol from ${samplesPerSymbol}.`);
