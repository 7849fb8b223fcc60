import { WbanError } from "../../base/errors";
import { fromDb, tenths, toDb } from "../../base/units";
import type { Signal } from "../channel/types";
import { addNoise, complexNormals } from "../../dsp/noise";
import type { Samples } from "../../dsp/workspace";
import { choice, number } from "../../params/fields";
import { bitsPerAirSymbol } from "../../phy/families";
import type { Context } from "../context";
import { distanceDoubts } from "../channel/fixed-loss";
import { ImpulseTrain } from "../channel/impulse-train";
import { checkConvolved } from "../order";
import { defineStage } from "../stage";

/** Boltzmann's constant in mW/(Hz·K), and the reference temperature of noise figures. */
const BOLTZMANN = 1.380649e-20;
export const ROOM_KELVIN = 290;

/** N0·B, with N0 = k·(T + (F − 1)·290 K): the antenna's noise plus the receiver's own, which does not depend on T. */
export const thermalNoiseMw = (antennaK: number, noiseFigureDb: number, bandwidthHz: number): number =>
  BOLTZMANN * ROOM_KELVIN * fromDb(noiseFigureDb) * bandwidthHz + BOLTZMANN * (antennaK - ROOM_KELVIN) * bandwidthHz;

const BY_RATIO = { mode: ["ebn0", "esn0", "snr"] };
const THERMAL = { mode: ["thermal"] };

const fields = {
  mode: choice({
    label: "Noise from",
    help: "The noise is either the receiver's own thermal noise, or follows a signal-to-noise ratio that you set. The SNR is taken over the whole sample rate.",
    options: { thermal: "Thermal noise", ebn0: "Eb/N0", esn0: "Es/N0", snr: "SNR", off: "Off" },
    default: "thermal",
  }),
  levelDb: number({
    label: "Eb/N0 or SNR",
    help: "The ratio of signal to noise.",
    unit: "dB",
    default: 10,
    min: -100,
    max: 200,
    when: BY_RATIO,
  }),
  reference: choice({
    label: "Against",
    help: "The signal power to which the ratio refers. With the mean path gain, shadowing and fading still change each packet's ratio. With this packet's channel, every packet has exactly the ratio that you set.",
    options: { mean: "The mean path gain", packet: "This packet's channel" },
    default: "mean",
    when: BY_RATIO,
  }),
  noiseFigureDb: number({
    label: "Noise figure",
    help: "The noise that the receiver itself adds, relative to thermal noise at 290 K. The default is assumed.",
    unit: "dB",
    default: 13,
    min: 0,
    max: 100,
    when: THERMAL,
  }),
  temperatureK: number({
    label: "Temperature",
    help: "The noise temperature that the antenna sees. 290 K gives −174 dBm/Hz.",
    unit: "K",
    default: ROOM_KELVIN,
    min: 1,
    max: 1e4,
    when: THERMAL,
  }),
};

function noisy(signal: Signal, varianceMw: number, context: Context): Samples {
  const [{ workspace }, random] = [context, context.packetRandom()];
  return signal instanceof ImpulseTrain
    ? signal.addTo(workspace, complexNormals(workspace, signal.length, random, varianceMw))
    : addNoise(workspace, signal, varianceMw, random);
}

export const noiseStage = defineStage({
  name: "noise",
  title: "noise",
  fields,
  fastMethod: true,
  followsSignal: ({ mode }) => mode !== "thermal" && mode !== "off",
  adds: "noise",
  needs: ["signal"],
  precedes: ["reception"],
  perPacket: true,

  /**
   * y[n] = x[n] + w[n], with w circular Gaussian of variance σ² = N0·fs. For a received power P:
   *
   * SNR = P/σ²    Es/N0 = SNR·samplesPerSymbol    Eb/N0 = Es/N0 ÷ the information bits that a symbol carries
   */
  run(channel, { mode, levelDb, reference: typedReference, noiseFigureDb, temperatureK }, context) {
    checkConvolved("noise", channel);
    context.note(distanceDoubts(channel));
    const { signal, packet, taps, interference } = channel;
    const { sampleRateHz, length, sentPowerMw } = signal;
    const receivedMw = sentPowerMw * (taps?.gain ?? 1);
    const receivedPowerDbm = toDb(receivedMw);
    const reference = mode === "thermal" ? "mean" : typedReference;
    const sinrDbAt = (noiseMw: number): number | undefined =>
      interference && noiseMw + interference.powerMw > 0
        ? toDb(receivedMw / (noiseMw + interference.powerMw))
        : undefined;
    if (mode === "off") {
      const noise = { mode, reference, varianceMw: 0, receivedPowerDbm, sinrDb: sinrDbAt(0) };
      const { workspace } = context;
      return signal instanceof ImpulseTrain
        ? { noise, signal: signal.addTo(workspace, workspace.zeros(length)) }
        : { noise };
    }
    if (!packet && (mode === "ebn0" || mode === "esn0")) {
      throw new WbanError(
        `mode: "${mode}" needs the bits of a transmitter, and a recording has none. Choose snr or thermal.`,
      );
    }

    const esOverSnr = packet?.samplesPerSymbol ?? 1;
    const ebOverSnr = packet ? esOverSnr / bitsPerAirSymbol(packet) : 1;
    const referenceMw = reference === "packet" ? receivedMw : sentPowerMw * (taps?.meanGain ?? 1);
    const varianceMw =
      mode === "thermal"
        ? thermalNoiseMw(temperatureK, noiseFigureDb, sampleRateHz)
        : (referenceMw * (mode === "ebn0" ? ebOverSnr : mode === "esn0" ? esOverSnr : 1)) / fromDb(levelDb);
    const { re, im } = context.modeller ? signal : noisy(signal, varianceMw, context);

    const snrDb = toDb(receivedMw / varianceMw);
    const sinrDb = sinrDbAt(varianceMw);
    const densityDbmPerHz = toDb(varianceMw / sampleRateHz);
    const esN0Db = packet && snrDb + toDb(esOverSnr);
    const ebN0Db = packet && snrDb + toDb(ebOverSnr);
    return {
      noise: { mode, reference, varianceMw, receivedPowerDbm, densityDbmPerHz, snrDb, sinrDb, esN0Db, ebN0Db },
      signal: { sampleRateHz, length, sentPowerMw, re, im },
    };
  },

  summary({ noise }) {
    const disturbed = noise.sinrDb === undefined ? "" : `, SINR ${tenths(noise.sinrDb)} dB`;
    if (noise.ebN0Db !== undefined) return `Eb/N0 ${tenths(noise.ebN0Db)} dB${disturbed}`;
    return (noise.snrDb === undefined ? "off" : `SNR ${tenths(noise.snrDb)} dB`) + disturbed;
  },
});
