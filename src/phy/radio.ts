import type { PulseShape } from "../dsp/pulse";
import type { CodeName } from "./codes/codes";
import { fromDb } from "../base/units";

/** The roll-off of the UWB pulse of IEEE 802.15.6. It is assumed for the narrow bands too. */
export const ROLL_OFF = 0.5;
/** Assumed: a usual power for a wearable radio. */
export const NARROWBAND_POWER_DBM = -10;
export const NARROWBAND_SAMPLES_PER_SYMBOL = 4;

export interface RadioChoice {
  readonly preset: string;
  readonly source?: "random" | "message";
  readonly modulation: string;
  readonly pulse: PulseShape | "auto";
  readonly rollOff: number;
  readonly samplesPerSymbol: number | "auto";
  readonly sampleRateHz: number | "auto";
  readonly bitRateBps: number | "auto";
  readonly powerDbm: number | "auto";
  readonly code: CodeName;
  readonly spreading: number;
  readonly preambleSymbols: number | "auto";
}

/** A transmitter's settings with every `auto` worked out: all that describes a packet except its bits. */
export interface Radio {
  readonly modulation: string;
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
  readonly code: CodeName;
  readonly spreading: number;
  readonly bitCount: number;
  readonly codedBits: number;
  /** The symbols that carry the coded bits, before spreading. */
  readonly dataSymbols: number;
  readonly preambleSymbols: number;
  readonly airTimeS: number;
}

/** √Σ|x|² of a symbol of unit energy, at the radio's mean power. */
export const symbolAmplitude = (radio: Radio): number => Math.sqrt(fromDb(radio.powerDbm) * radio.samplesPerSymbol);

/** How long the symbols that carry the packet's bits last. */
export const payloadS = ({ dataSymbols, spreading, symbolRateHz }: Radio): number =>
  (dataSymbols * spreading) / symbolRateHz;
