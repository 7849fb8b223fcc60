import { WbanError } from "../base/errors";
import type { Band } from "../propagation/models/bands";
import { orElse } from "../params/fields";
import { familyOf, PRESETS } from "./families";
import { NARROWBAND_SAMPLES_PER_SYMBOL, ROLL_OFF, type Radio, type RadioChoice } from "./radio";

/** The settings, with the preset's values in the fields that the preset fixes. */
function withPreset(choice: RadioChoice): RadioChoice {
  const { modulation, spreading, code, symbolRateHz, sampleRateHz, preambleSymbols = 0 } = PRESETS[choice.preset];
  const samplesPerSymbol = sampleRateHz
    ? sampleRateHz / symbolRateHz
    : orElse(choice.samplesPerSymbol, NARROWBAND_SAMPLES_PER_SYMBOL);
  if (samplesPerSymbol !== orElse(choice.samplesPerSymbol, samplesPerSymbol)) {
    throw new WbanError(
      `samplesPerSymbol: ${choice.samplesPerSymbol} does not fit the preset "${choice.preset}", which has ${samplesPerSymbol}. Type auto.`,
    );
  }
  return {
    ...choice,
    modulation,
    spreading,
    samplesPerSymbol,
    pulse: "auto",
    bitRateBps: "auto",
    rollOff: ROLL_OFF,
    code,
    sampleRateHz: symbolRateHz * samplesPerSymbol,
    preambleSymbols: orElse(choice.preambleSymbols, preambleSymbols),
  };
}

/** Works out every `auto` of a transmitter's settings. */
export function resolveRadio(typed: RadioChoice, channelBand: Band, bitCount: number): Radio {
  if (typed.preset === "none") return familyOf(typed.modulation).resolve(typed, channelBand, bitCount);
  const choice = withPreset(typed);
  const { label, band, frame } = PRESETS[choice.preset];
  if (frame && bitCount > 8 * frame.mostOctets) {
    const cause = `${bitCount} bits do not fit a frame of ${label}, which carries ${frame.mostOctets} octets`;
    throw new WbanError(
      choice.source === "message"
        ? `The message's ${cause}. Send ${frame.mostOctets} bytes or fewer.`
        : `packetBits: ${cause}. Send ${8 * frame.mostOctets} bits or fewer.`,
    );
  }
  const radio = familyOf(choice.modulation).resolve(choice, band, bitCount);
  return frame ? { ...radio, airTimeS: frame.overheadS + bitCount / radio.bitRateBps } : radio;
}
