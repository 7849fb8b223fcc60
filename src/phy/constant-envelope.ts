import { WbanError } from "../base/errors";
import { checkSampleCount } from "../base/limits";
import { orElse } from "../params/fields";
import { MODULATIONS } from "./modulations";
import { CHIPS_PER_SYMBOL, OWN_SYMBOL_RATE_HZ, PATTERN_SYMBOLS, PRESETS } from "./presets";
import { NARROWBAND_POWER_DBM, NARROWBAND_SAMPLES_PER_SYMBOL, type Radio, type RadioChoice } from "./radio";

/** The zeros that end the convolutional code. Like padding, they are not charged to Eb. */
const TAIL_BITS = 3;

function checkOwnCoding({ code, spreading }: RadioChoice, modulation: "gfsk" | "oqpsk"): void {
  const { label } = MODULATIONS[modulation];
  const codes = modulation === "gfsk" ? ["none", "convolutional"] : ["none"];
  if (!codes.includes(code))
    throw new WbanError(`code: "${code}" is not a code of ${label}. Choose ${codes.join(" or ")}.`);
  if (spreading === 1 || spreading === (modulation === "oqpsk" ? CHIPS_PER_SYMBOL : code !== "none" && PATTERN_SYMBOLS))
    return;
  const remedy =
    modulation === "oqpsk"
      ? "It has chips of its own. Type 1"
      : code === "none"
        ? `Type 1, or set code to "convolutional" and spreading to ${PATTERN_SYMBOLS}`
        : `Type 1 or ${PATTERN_SYMBOLS}`;
  throw new WbanError(`spreading: ${spreading} is not a spreading of ${label}. ${remedy}.`);
}

/** GFSK or O-QPSK. A symbol on the air of O-QPSK is a chip. Only the payload is sent, with no preamble. */
export function constantEnvelopeRadio(choice: RadioChoice, modulation: "gfsk" | "oqpsk", bitCount: number): Radio {
  checkOwnCoding(choice, modulation);
  const { code, preset } = choice;
  const { label, bitsPerSymbol } = MODULATIONS[modulation];
  const spreading = modulation === "oqpsk" ? CHIPS_PER_SYMBOL : choice.spreading;
  const [codedPerBit, tailBits] = code === "none" ? [1, 0] : [2, TAIL_BITS];
  const airSymbolsPerBit = (codedPerBit * spreading) / bitsPerSymbol;
  const wantedHz = choice.bitRateBps === "auto" ? undefined : choice.bitRateBps * airSymbolsPerBit;
  const samplesPerSymbol = orElse(
    choice.samplesPerSymbol,
    wantedHz && choice.sampleRateHz !== "auto"
      ? Math.min(2 ** 16, Math.max(2, Math.round(choice.sampleRateHz / wantedHz)))
      : NARROWBAND_SAMPLES_PER_SYMBOL,
  );
  if (samplesPerSymbol < 2)
    throw new WbanError(`samplesPerSymbol: 1 cannot hold the waveform of ${label}. Type 2 or more, or auto.`);
  const sampleRateHz = orElse(choice.sampleRateHz, (wantedHz ?? OWN_SYMBOL_RATE_HZ[modulation]) * samplesPerSymbol);
  const symbolRateHz = sampleRateHz / samplesPerSymbol;
  const dataSymbols = Math.ceil((codedPerBit * (bitCount + tailBits)) / bitsPerSymbol);
  checkSampleCount(
    (dataSymbols * spreading + 2) * samplesPerSymbol,
    `Lower packetBits from ${bitCount}, or samplesPerSymbol from ${samplesPerSymbol}.`,
  );
  const bitRateBps = symbolRateHz / airSymbolsPerBit;
  const frame = preset === "none" ? undefined : PRESETS[preset].frame;
  return {
    modulation,
    pulse: modulation === "gfsk" ? "gaussian" : "half-sine",
    rollOff: choice.rollOff,
    samplesPerSymbol,
    slotSamples: samplesPerSymbol,
    sampleRateHz,
    symbolRateHz,
    bitRateBps,
    powerDbm: orElse(choice.powerDbm, NARROWBAND_POWER_DBM),
    code,
    spreading,
    bitCount,
    codedBits: codedPerBit * bitCount,
    dataSymbols,
    preambleSymbols: 0,
    airTimeS: frame ? frame.overheadS + bitCount / bitRateBps : (dataSymbols * spreading) / symbolRateHz,
  };
}
