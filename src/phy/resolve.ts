import { WbanError } from "../base/errors";
import { checkSampleCount } from "../base/limits";
import { pulseLength, type PulseShape } from "../dsp/pulse";
import type { Band } from "../propagation/models/bands";
import { orElse } from "../params/fields";
import { BCH, codedBitCount } from "./codes/bch";
import { MODULATIONS, hasConstantEnvelope } from "./modulations";
import {
  headerSpreading,
  type Code,
  NARROWBAND_FRAME,
  NARROWBAND_SYMBOL_RATE_HZ,
  PRESETS,
  UWB_CHANNEL_HZ,
  UWB_POWER_DBM,
} from "./presets";
import { NARROWBAND_POWER_DBM, NARROWBAND_SAMPLES_PER_SYMBOL, ROLL_OFF, type Radio, type RadioChoice } from "./radio";
import { constantEnvelopeRadio } from "./constant-envelope";

/** 7.8 Msym/s, one of the standard's rates: a symbol outlasts most echoes of a hospital room. */
const UWB_SAMPLES_PER_SYMBOL = 64;

/** A preset stands in for the fields that it fixes. */
function withPreset(choice: RadioChoice): RadioChoice {
  if (choice.preset === "none") return choice;
  const { band, modulation, spreading, code, symbolRateHz } = PRESETS[choice.preset];
  const uwb = band === "uwb";
  const samplesPerSymbol = uwb
    ? UWB_CHANNEL_HZ / symbolRateHz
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
    preambleSymbols: orElse(choice.preambleSymbols, uwb ? 0 : NARROWBAND_FRAME.preambleSymbols),
  };
}

const codedBitsOf = (code: Code, bitCount: number): number => (code === "none" ? bitCount : codedBitCount(bitCount));

function checkFrame({ preset, source }: RadioChoice, bitCount: number): void {
  const { label, frame } = PRESETS[preset];
  if (!frame || bitCount <= 8 * frame.mostOctets) return;
  const cause = `${bitCount} bits do not fit a frame of ${label}, which carries ${frame.mostOctets} octets`;
  throw new WbanError(
    source === "message"
      ? `The message's ${cause}. Send ${frame.mostOctets} bytes or fewer.`
      : `packetBits: ${cause}. Send ${8 * frame.mostOctets} bits or fewer.`,
  );
}

/** Settles every `auto`, and refuses a packet that is too long before anything is allocated. */
export function resolveRadio(typed: RadioChoice, channelBand: Band, bitCount: number): Radio {
  const choice = withPreset(typed);
  if (choice.preset !== "none") checkFrame(choice, bitCount);
  if (hasConstantEnvelope(choice.modulation)) return constantEnvelopeRadio(choice, choice.modulation, bitCount);
  const { code, spreading, rollOff } = choice;
  if (code === "convolutional")
    throw new WbanError('code: "convolutional" is that of Bluetooth LE. Choose none or bch-63-51.');
  const band = choice.preset === "none" ? channelBand : PRESETS[choice.preset].band;
  const uwb = band === "uwb";
  const modulation = orElse(choice.modulation, uwb ? "bpsk" : "dbpsk");
  const { kind, bitsPerSymbol } = MODULATIONS[modulation];
  const narrowPulse = kind === "on-off" || kind === "position" ? "rectangular" : "rrc";
  const pulse = orElse<PulseShape>(choice.pulse, uwb ? "impulse" : narrowPulse);
  const codeRate = code === "none" ? 1 : BCH.messageBits / BCH.length;
  const wantedHz =
    choice.bitRateBps === "auto" ? undefined : (choice.bitRateBps * spreading) / bitsPerSymbol / codeRate;
  const impulses = uwb && pulse === "impulse";
  // An impulse is as wide as the sample rate, so there a bit rate moves the impulses apart instead.
  const keptHz = choice.sampleRateHz === "auto" ? impulses && UWB_CHANNEL_HZ : choice.sampleRateHz;
  const slots = kind === "position" ? 2 : 1;
  const usualSamples = impulses ? UWB_SAMPLES_PER_SYMBOL : NARROWBAND_SAMPLES_PER_SYMBOL;
  const samplesPerSymbol = orElse(
    choice.samplesPerSymbol,
    wantedHz && keptHz
      ? slots * Math.min(2 ** 16 / slots, Math.max(1, Math.round(keptHz / wantedHz / slots)))
      : usualSamples,
  );
  if (kind === "position" && samplesPerSymbol % 2 !== 0) {
    throw new WbanError(
      `samplesPerSymbol: ${samplesPerSymbol} cannot be cut into the two slots of PPM. Type an even number, such as ${samplesPerSymbol + 1}.`,
    );
  }
  const slotSamples = samplesPerSymbol / slots;
  const usualHz = uwb ? UWB_CHANNEL_HZ : NARROWBAND_SYMBOL_RATE_HZ[band] * samplesPerSymbol;
  const sampleRateHz = orElse(choice.sampleRateHz, wantedHz ? wantedHz * samplesPerSymbol : usualHz);
  const symbolRateHz = sampleRateHz / samplesPerSymbol;

  const symbolsFor = (bits: number): number =>
    Math.ceil(codedBitsOf(code, bits) / bitsPerSymbol / spreading) * spreading;
  const dataSymbols = symbolsFor(bitCount);
  const preambleSymbols = orElse(choice.preambleSymbols, 0);
  const leading = preambleSymbols + (kind === "differential" ? 1 : 0);
  checkSampleCount(
    (leading + dataSymbols * spreading) * samplesPerSymbol + Math.max(0, pulseLength(pulse, slotSamples) - slotSamples),
    `Lower packetBits from ${bitCount}, or samplesPerSymbol from ${samplesPerSymbol}.`,
  );
  const framed = choice.preset !== "none" && !uwb;
  const symbolsOnAir = framed
    ? NARROWBAND_FRAME.headerBits * headerSpreading(band) + symbolsFor(bitCount + NARROWBAND_FRAME.macBits) * spreading
    : dataSymbols * spreading;
  return {
    modulation,
    pulse,
    rollOff,
    samplesPerSymbol,
    slotSamples,
    sampleRateHz,
    symbolRateHz,
    bitRateBps: ((symbolRateHz * bitsPerSymbol) / spreading) * codeRate,
    powerDbm: orElse(choice.powerDbm, uwb ? UWB_POWER_DBM : NARROWBAND_POWER_DBM),
    code,
    spreading,
    bitCount,
    codedBits: codedBitsOf(code, bitCount),
    dataSymbols,
    preambleSymbols,
    airTimeS: (leading + symbolsOnAir) / symbolRateHz,
  };
}
