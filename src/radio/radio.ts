import { WbanError } from "../base/errors";
import { checkSampleCount } from "../base/limits";
import { pulseLength, type PulseShape } from "../dsp/pulse";
import type { Band } from "../models/bands";
import { orElse } from "../params/fields";
import { BCH, codedBitCount } from "./bch";
import { MODULATIONS, hasConstantEnvelope, type ModulationName } from "./modulations";
import {
  CHIPS_PER_SYMBOL,
  OWN_SYMBOL_RATE_HZ,
  PATTERN_SYMBOLS,
  headerSpreading,
  type Code,
  NARROWBAND_FRAME,
  NARROWBAND_SYMBOL_RATE_HZ,
  PRESETS,
  UWB_CHANNEL_HZ,
  UWB_POWER_DBM,
} from "./presets";

/** That of the standard's UWB pulse, and assumed for the narrow bands. */
export const ROLL_OFF = 0.5;
/** Assumed: a usual power for a wearable radio. */
const NARROWBAND_POWER_DBM = -10;
/** 7.8 Msym/s, one of the standard's rates: a symbol outlasts most echoes of a hospital room. */
const UWB_SAMPLES_PER_SYMBOL = 64;
const NARROWBAND_SAMPLES_PER_SYMBOL = 4;
/** The zeros that end the convolutional code. Like padding, they are not charged to Eb. */
const TAIL_BITS = 3;

export interface RadioChoice {
  readonly preset: string;
  readonly modulation: ModulationName | "auto";
  readonly pulse: PulseShape | "auto";
  readonly rollOff: number;
  readonly samplesPerSymbol: number | "auto";
  readonly sampleRateHz: number | "auto";
  readonly bitRateBps: number | "auto";
  readonly powerDbm: number | "auto";
  readonly code: Code;
  readonly spreading: number;
  readonly preambleSymbols: number | "auto";
}

/** Everything about a packet but its bits. */
export interface Radio {
  readonly modulation: ModulationName;
  readonly pulse: PulseShape;
  readonly rollOff: number;
  readonly samplesPerSymbol: number;
  /** The samples from one pulse position to the next: a symbol, or half of one for PPM. */
  readonly slotSamples: number;
  readonly sampleRateHz: number;
  readonly symbolRateHz: number;
  /** The information rate of the payload, with whole codewords. */
  readonly bitRateBps: number;
  readonly powerDbm: number;
  readonly code: Code;
  readonly spreading: number;
  readonly bitCount: number;
  readonly codedBits: number;
  /** The symbols that carry the coded bits, before spreading. */
  readonly dataSymbols: number;
  readonly preambleSymbols: number;
  readonly airTimeS: number;
}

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
      `samplesPerSymbol: ${choice.samplesPerSymbol} does not fit the preset ${choice.preset}, which has ${samplesPerSymbol}. Leave it at auto.`,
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

function checkFrame(preset: string, bitCount: number): void {
  const { label, frame } = PRESETS[preset];
  if (!frame || bitCount <= 8 * frame.mostOctets) return;
  throw new WbanError(
    `packetBits: ${bitCount} bits do not fit a frame of ${label}, which carries ${frame.mostOctets} octets. Send ${8 * frame.mostOctets} bits or fewer.`,
  );
}

function checkOwnCoding({ code, spreading }: RadioChoice, modulation: "gfsk" | "oqpsk"): void {
  const { label } = MODULATIONS[modulation];
  const codes = modulation === "gfsk" ? ["none", "convolutional"] : ["none"];
  if (!codes.includes(code))
    throw new WbanError(`code: "${code}" is not a code of ${label}. Choose ${codes.join(" or ")}.`);
  if (spreading === 1 || spreading === (modulation === "oqpsk" ? CHIPS_PER_SYMBOL : code !== "none" && PATTERN_SYMBOLS))
    return;
  const remedy =
    modulation === "gfsk"
      ? `Type 1, or ${PATTERN_SYMBOLS} with the convolutional code`
      : "It has chips of its own; type 1";
  throw new WbanError(`spreading: ${spreading} is not a spreading of ${label}. ${remedy}.`);
}

/** GFSK or O-QPSK. A symbol on the air of O-QPSK is a chip. Only the payload is sent, with no preamble. */
function constantEnvelopeRadio(choice: RadioChoice, modulation: "gfsk" | "oqpsk", bitCount: number): Radio {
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
    `Use fewer packetBits than ${bitCount}, or fewer samplesPerSymbol than ${samplesPerSymbol}.`,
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

/** Settles every `auto`, and refuses a packet that is too long before anything is allocated. */
export function resolveRadio(typed: RadioChoice, channelBand: Band, bitCount: number): Radio {
  const choice = withPreset(typed);
  if (choice.preset !== "none") checkFrame(choice.preset, bitCount);
  if (hasConstantEnvelope(choice.modulation)) return constantEnvelopeRadio(choice, choice.modulation, bitCount);
  const { code, spreading, rollOff } = choice;
  if (code === "convolutional")
    throw new WbanError('code: "convolutional" is that of Bluetooth LE. Choose the modulation gfsk, or another code.');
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
      `samplesPerSymbol: ${samplesPerSymbol} cannot be cut into the two slots of PPM. Type an even number.`,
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
    `Use fewer packetBits than ${bitCount}, or fewer samplesPerSymbol than ${samplesPerSymbol}.`,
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

/** The information bits that one symbol on the air carries: Es/Eb. */
export const bitsPerAirSymbol = (radio: Radio): number =>
  (MODULATIONS[radio.modulation].bitsPerSymbol * radio.bitCount) / radio.codedBits / radio.spreading;

/** How long the symbols that carry the packet's bits last. */
export const payloadS = ({ dataSymbols, spreading, symbolRateHz }: Radio): number =>
  (dataSymbols * spreading) / symbolRateHz;
