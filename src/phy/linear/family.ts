// The linear modulations, in which each symbol scales a pulse: PSK, DPSK, QAM, OOK and PPM.
import { WbanError } from "../../base/errors";
import { pulseLength, type PulseShape } from "../../dsp/pulse";
import { orElse } from "../../params/fields";
import type { Band } from "../../propagation/models/bands";
import type { RadioFamily } from "../family";
import type { Radio, RadioChoice } from "../radio";
import { checkLength, resolveRates, symbolsFor, type Layout } from "../rates";
import { LINEAR_MODULATIONS, CONSTELLATIONS, isAntipodal } from "./constellations";
import { detect } from "./detector";
import { flatLink, requiredEbN0Db } from "./flat-link";
import { dataLabels, modulate, slotsOf } from "./modulate";
import { energyIsi, filterIsi } from "./overlap";
import { LINEAR_PRESETS, NARROWBAND_FRAME, NARROWBAND_SYMBOL_RATE_HZ, UWB_CHANNEL_HZ, UWB_POWER_DBM } from "./presets";
import { awgnBer, multipathBer } from "./theory";

/**
 * 64 samples give 7.8 Msym/s, a rate of the standard at which a symbol outlasts most echoes of a hospital room. An
 * impulse is as wide as the sample rate, so a typed bit rate keeps that rate and moves the impulses apart.
 */
const UWB_IMPULSES = { usualSamples: 64, keptHz: UWB_CHANNEL_HZ };

/** The symbols before the data: the preamble, and the reference symbol of differential keying. */
const leadingSymbols = ({ modulation, preambleSymbols }: Radio): number =>
  preambleSymbols + (CONSTELLATIONS[modulation].kind === "differential" ? 1 : 0);

const packetSamples = (radio: Radio): number =>
  (leadingSymbols(radio) + radio.dataSymbols * radio.spreading) * radio.samplesPerSymbol;

function resolve(choice: RadioChoice, band: Band, bitCount: number): Radio {
  const { code, spreading } = choice;
  if (code === "convolutional")
    throw new WbanError('code: "convolutional" is that of Bluetooth LE. Choose none or bch-63-51.');
  const uwb = band === "uwb";
  const modulation = orElse(choice.modulation, uwb ? "bpsk" : "dbpsk");
  const { kind, bitsPerSymbol } = CONSTELLATIONS[modulation];
  const narrowPulse = kind === "on-off" || kind === "position" ? "rectangular" : "rrc";
  const pulse = orElse<PulseShape>(choice.pulse, uwb ? "impulse" : narrowPulse);
  const usualHz = (samples: number): number => (uwb ? UWB_CHANNEL_HZ : NARROWBAND_SYMBOL_RATE_HZ[band] * samples);
  const [slots, impulses] = [kind === "position" ? 2 : 1, uwb && pulse === "impulse" && UWB_IMPULSES];
  const layout: Layout = { pulse, bitsPerSymbol, slots, block: spreading, usualHz, ...impulses };
  const powerDbm = uwb ? orElse(choice.powerDbm, UWB_POWER_DBM) : choice.powerDbm;
  const radio = resolveRates({ ...choice, modulation, powerDbm }, layout, bitCount);
  const { samplesPerSymbol, slotSamples, symbolRateHz } = radio;
  if (samplesPerSymbol % slots !== 0) {
    throw new WbanError(
      `samplesPerSymbol: ${samplesPerSymbol} cannot be cut into the two slots of PPM. Type an even number, such as ${samplesPerSymbol + 1}.`,
    );
  }
  checkLength(radio, packetSamples(radio) + Math.max(0, pulseLength(pulse, slotSamples) - slotSamples));
  // The air time of a narrowband preset includes its frame. The header has the same spreading at every rate of a band.
  const { headerBits, macBits } = choice.preset !== "none" && !uwb ? NARROWBAND_FRAME : { headerBits: 0, macBits: 0 };
  const symbols = headerBits * (band === "2.4ghz" ? 4 : 2) + symbolsFor(bitCount + macBits, code, layout) * spreading;
  return { ...radio, airTimeS: (leadingSymbols(radio) + symbols) / symbolRateHz };
}

export const LINEAR: RadioFamily<keyof typeof LINEAR_MODULATIONS> = {
  modulations: LINEAR_MODULATIONS,
  presets: LINEAR_PRESETS,
  resolve,
  modulate,
  impulses: (workspace, bits, radio) => slotsOf(workspace, dataLabels(workspace, bits, radio), radio),
  detect,
  packetSamples,
  flatLink: (radio, _, windowSamples) => flatLink(radio, windowSamples),
  requiredEbN0Db: ({ modulation, spreading, bitCount, codedBits }, windowSamples) =>
    requiredEbN0Db(modulation, spreading, windowSamples, bitCount, codedBits),
  awgnBer,
  multipathBer,
  isi: (arrival, { detector, windowSamples }, bits, template) =>
    template ? filterIsi(arrival, template, detector === "mmse", bits) : energyIsi(arrival, windowSamples, bits),
  allowance({ modulation, spreading, code }, figure, { overlapping, varied }) {
    const { kind, bitsPerSymbol } = CONSTELLATIONS[modulation];
    const spreadPairs = kind === "differential" && spreading > 1;
    if (code !== "none") return spreadPairs || overlapping || bitsPerSymbol > 2 ? 0.07 : 0.03;
    if (figure === "ber") return overlapping || spreadPairs ? 0.02 : 0.005;
    if (overlapping) return varied ? 0.05 : 0.17;
    return spreadPairs ? 0.07 : 0.02;
  },
  // In the other modulations, every symbol is as likely to be wrong as any other.
  alikeForAllBits: ({ modulation }) => modulation !== "16qam" && modulation !== "ook",
  coversTone: isAntipodal,
  // Spreading sends a block of `spreading` symbols that many times.
  joinedSymbols: ({ modulation, spreading }) =>
    spreading === 1 && ["coherent", "on-off"].includes(CONSTELLATIONS[modulation].kind) ? 0 : spreading ** 2,
  // The formula of the code must know how errors cluster in a codeword.
  obstacle({ modulation, code, spreading }, steadyIsi) {
    if (code === "none") return undefined;
    if ((modulation === "dqpsk" || modulation === "d8psk") && spreading > 1)
      return "no formula covers a code over DQPSK or D8PSK with spreading";
    return steadyIsi() ? "no formula covers a code over overlapping symbols on a steady channel" : undefined;
  },
};
