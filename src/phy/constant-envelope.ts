// What the families of constant envelope share. They send only the payload, with no preamble.
import { WbanError } from "../base/errors";
import type { PulseShape } from "../dsp/pulse";
import type { CodeName } from "./codes/codes";
import type { Modulation } from "./family";
import type { Radio, RadioChoice } from "./radio";
import { checkLength, resolveRates } from "./rates";

/** The members that the radios of Bluetooth LE and IEEE 802.15.4 have in common. */
export const CONSTANT_ENVELOPE = {
  continuousPhase: true,
  ownPulse: "GFSK and O-QPSK have pulses of their own",
  noPreamble: "GFSK and O-QPSK are sent with no preamble",
  isi: "no formula covers GFSK or O-QPSK over echoes",
  fastNote: "For this radio the fast method uses a table that was counted from its waveform.",
};

export interface EnvelopeModulation extends Modulation {
  readonly pulse: PulseShape;
  /** The usual number of symbols on the air in a second. */
  readonly symbolRateHz: number;
  /** The codes that it takes. Each has the spreading that it allows besides 1, and the remedy for any other. */
  readonly codes: Partial<Record<CodeName, { readonly spreading: number; readonly remedy: string }>>;
}

export function resolveEnvelope(choice: RadioChoice, modulation: EnvelopeModulation, bitCount: number): Radio {
  const [{ code, spreading }, { label, pulse, bitsPerSymbol, symbolRateHz, codes }] = [choice, modulation];
  const allowed = codes[code];
  if (!allowed)
    throw new WbanError(`code: "${code}" is not a code of ${label}. Choose ${Object.keys(codes).join(" or ")}.`);
  if (spreading !== 1 && spreading !== allowed.spreading)
    throw new WbanError(`spreading: ${spreading} is not a spreading of ${label}. ${allowed.remedy}.`);
  if (choice.samplesPerSymbol === 1)
    throw new WbanError(`samplesPerSymbol: 1 cannot hold the waveform of ${label}. Type 2 or more, or auto.`);
  const layout = { pulse, bitsPerSymbol, leastSamples: 2, usualHz: (samples: number) => symbolRateHz * samples };
  const radio = resolveRates({ ...choice, preambleSymbols: 0 }, layout, bitCount);
  checkLength(radio, (radio.dataSymbols * spreading + 2) * radio.samplesPerSymbol);
  return radio;
}
