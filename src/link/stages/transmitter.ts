import { spend } from "../../base/effort";
import { WbanError } from "../../base/errors";
import { MAX_SAMPLES } from "../../base/limits";
import { memoize } from "../../base/memo";
import { isRecord, mapValues } from "../../base/objects";
import { fromDb, withPrefix } from "../../base/units";
import type { Packet, Signal } from "../channel/types";
import { randomBits } from "../../dsp/noise";
import { BAND_LABELS, type Band } from "../../propagation/models/bands";
import { choice, number, numberOrAuto } from "../../params/fields";
import { bandDoubts } from "../../phy/band-limits";
import { bitsOf } from "../../phy/bytes";
import { ROLL_OFF, type Radio } from "../../phy/radio";
import type { Context } from "../context";
import { ImpulseTrain } from "../channel/impulse-train";
import { defineStage } from "../stage";
import { resolveRadio } from "../../phy/resolve";
import { familyOf, MODULATIONS, notInAll, PRESETS } from "../../phy/families";
import { CODES } from "../../phy/codes/codes";

const NO_PRESET = { preset: ["none"] };

/** The longest payload, in bits, of each preset that has a frame. */
const MOST_BITS: Readonly<Record<string, number>> = Object.fromEntries(
  Object.entries(PRESETS).flatMap(([name, { frame }]) => (frame ? [[name, 8 * frame.mostOctets]] : [])),
);

const fields = {
  preset: choice<string>({
    label: "Preset",
    help: "A standard radio: one rate of IEEE 802.15.6, Bluetooth LE or IEEE 802.15.4. It sets the modulation, pulse, rate, code and spreading.",
    options: { none: "None", ...mapValues(PRESETS, ({ label }) => label) },
    default: "none",
    notInAll: notInAll("presets"),
  }),
  modulation: choice<string>({
    label: "Modulation",
    help: "How the bits are put on the carrier. Auto is BPSK on UWB and π/2-DBPSK on the narrow bands.",
    options: { auto: "Auto (by band)", ...mapValues(MODULATIONS, ({ label }) => label) },
    default: "auto",
    notInAll: notInAll("modulations"),
    when: NO_PRESET,
  }),
  pulse: choice({
    label: "Pulse",
    help: "The shape of each symbol. Auto is an impulse on UWB. On the narrow bands it is root-raised cosine, or rectangular for OOK and PPM.",
    options: { auto: "Auto (by band)", rectangular: "Rectangular", rrc: "Root-raised cosine", impulse: "Impulse" },
    default: "auto",
    when: NO_PRESET,
  }),
  rollOff: number({
    label: "Roll-off",
    help: "The excess bandwidth of a root-raised-cosine pulse.",
    default: ROLL_OFF,
    min: 0.2,
    max: 1,
    when: { pulse: ["auto", "rrc"] },
    rare: true,
  }),
  samplesPerSymbol: numberOrAuto({
    label: "Samples per symbol",
    help: "How finely each symbol is sampled; for O-QPSK, each chip. Auto is 64 for impulses on UWB, and otherwise 4. PPM needs an even number.",
    min: 1,
    max: 65536,
    integer: true,
    rare: true,
  }),
  sampleRateHz: numberOrAuto({
    label: "Sample rate",
    help: "The samples per second of the simulated signal. Auto is 499.2 MHz on UWB. On the narrow bands it is the rate that gives the standard's symbol rate.",
    unit: "Hz",
    min: 1,
    max: 1e12,
    when: NO_PRESET,
    rare: true,
  }),
  bitRateBps: numberOrAuto({
    label: "Bit rate",
    help: "The rate of the information bits. It sets the sample rate, but UWB impulses stay near their sample rate and change their spacing instead. Auto follows from the sample rate.",
    unit: "b/s",
    min: 1,
    max: 1e11,
    when: NO_PRESET,
  }),
  powerDbm: numberOrAuto({
    label: "Power",
    help: "The mean transmit power. Auto is −14.3 dBm on UWB (the emission limit) and −10 dBm (assumed) on the narrow bands.",
    unit: "dBm",
    min: -150,
    max: 60,
  }),
  source: choice({
    label: "Data",
    help: "What to send: random bits, or the text or Buffer that started the flow.",
    options: { random: "Random bits", message: "The incoming message" },
    default: "random",
  }),
  packetBits: number({
    label: "Packet length",
    help: "The information bits in a packet. If you leave the default, it is cut to what a frame carries: 251 octets for Bluetooth LE, and 127 for 802.15.4.",
    unit: "bits",
    default: 2048,
    defaultBy: { field: "preset", values: MOST_BITS },
    min: 1,
    max: MAX_SAMPLES,
    integer: true,
    when: { source: ["random"] },
  }),
  code: choice({
    label: "Code",
    help: "The error-correcting code. BCH(63,51) corrects two errors in each codeword. The convolutional code is Bluetooth LE's, and needs GFSK.",
    options: mapValues(CODES, ({ label }) => label),
    default: "none",
    notInAll: ["convolutional"],
    when: NO_PRESET,
  }),
  spreading: number({
    label: "Spreading",
    help: "How many times each symbol is sent.",
    default: 1,
    min: 1,
    max: 64,
    integer: true,
    when: NO_PRESET,
    rare: true,
  }),
  preambleSymbols: numberOrAuto({
    label: "Preamble symbols",
    help: "Known symbols from which a receiver can estimate the channel. Auto is 90 with a narrowband preset of 802.15.6, and otherwise none.",
    min: 0,
    max: 4096,
    integer: true,
    rare: true,
  }),
};

const resolve = memoize(resolveRadio);

const decodeMessage = memoize((data: string | undefined): { bytes: Buffer; content: Packet["content"] } => {
  const message: unknown = data === undefined ? undefined : JSON.parse(data);
  const { text, base64 } = isRecord(message) ? message : ({} as Record<string, unknown>);
  const bytes =
    typeof text === "string" ? Buffer.from(text) : Buffer.from(typeof base64 === "string" ? base64 : "", "base64");
  if (bytes.length === 0) {
    throw new WbanError(
      'source: "message" needs text or a Buffer in the msg.payload that starts the flow. Inject a string, or set source to "random".',
    );
  }
  return { bytes, content: typeof text === "string" ? "text" : "bytes" };
}, 2);

const messageBits = memoize(bitsOf, 2);

/** The fields are written out, because V8 copies a spread of this many fields several times more slowly. */
function packetOf(radio: Radio, bits: Uint8Array, content: Packet["content"]): Packet {
  const { modulation, pulse, rollOff, samplesPerSymbol, slotSamples, sampleRateHz, symbolRateHz, bitRateBps } = radio;
  const { powerDbm, code, spreading, bitCount, codedBits, dataSymbols, preambleSymbols, airTimeS } = radio;
  return {
    modulation: modulation as Packet["modulation"],
    pulse,
    rollOff,
    samplesPerSymbol,
    slotSamples,
    sampleRateHz,
    symbolRateHz,
    bitRateBps,
    powerDbm,
    code,
    spreading,
    bitCount,
    codedBits,
    dataSymbols,
    preambleSymbols,
    airTimeS,
    content,
    bits,
  };
}

function signalOf(bits: Uint8Array, radio: Radio, context: Context): Signal {
  const { workspace } = context;
  const [{ sampleRateHz, slotSamples }, sentPowerMw] = [radio, fromDb(radio.powerDbm)];
  const { modulate, impulses } = familyOf(radio.modulation);
  if (!context.modeller && impulses && radio.pulse === "impulse" && context.feeds("convolution"))
    return new ImpulseTrain(impulses(workspace, bits, radio), slotSamples, sampleRateHz, sentPowerMw);
  const { re, im } = context.modeller ? workspace.zeros(1) : modulate(workspace, bits, radio);
  return { sampleRateHz, length: re.length, sentPowerMw, re, im };
}

const doubtsInBand = memoize((radio: Radio, model: string, band: Band, frequencyHz: number) =>
  bandDoubts(radio, { model, band, frequencyHz }),
);

export const transmitterStage = defineStage({
  name: "transmitter",
  title: "transmitter",
  fields,
  fastMethod: true,
  levelFields: ["powerDbm"],
  setByNetwork: {
    packetBits: "in a network the traffic's payloadBytes sets a packet's length",
    source: "in a network the traffic node gives the packets",
  },
  adds: "signal",
  perPacket: true,

  capture({ message }, { source }) {
    if (source !== "message" || !message) return undefined;
    spend(10 * Object.values(message).join("").length);
    return JSON.stringify(message);
  },

  /** x[n] = Σ s_k·p[n − k·samplesPerSymbol], scaled so that the mean of |x|² is the power in mW. */
  run({ pathGain }, params, context) {
    const { workspace } = context;
    const message = params.source === "message" ? decodeMessage(context.data) : undefined;
    const radio = resolve(params, pathGain?.band ?? "uwb", message ? 8 * message.bytes.length : params.packetBits);
    const bits = message ? messageBits(message.bytes) : randomBits(workspace, radio.bitCount, context.packetRandom());

    if (radio.pulse !== "rrc" || radio.slotSamples === 1)
      context.ignores("rollOff", "it needs a root-raised-cosine pulse of several samples");
    const { ownPulse, noPreamble } = familyOf(radio.modulation);
    if (ownPulse) context.ignores("pulse", ownPulse);
    if (noPreamble && params.preambleSymbols) context.ignores("preambleSymbols", noPreamble);
    if (params.bitRateBps !== "auto" && Math.abs(radio.bitRateBps / params.bitRateBps - 1) > 0.01)
      context.ignores(
        "bitRateBps",
        `the sample rate and whole samples per symbol give ${withPrefix(radio.bitRateBps, "b/s")}`,
      );
    const presetBand = params.preset === "none" ? undefined : PRESETS[params.preset].band;
    if (pathGain) context.note(doubtsInBand(radio, pathGain.model, pathGain.band, pathGain.frequencyHz));
    if (pathGain && presetBand && presetBand !== pathGain.band) {
      context.doubt(
        `The preset is for ${BAND_LABELS[presetBand]}, but the path gain is for ${BAND_LABELS[pathGain.band]}.`,
      );
    }
    return {
      packet: packetOf(radio, bits, message?.content ?? "random"),
      signal: signalOf(bits, radio, context),
    };
  },

  summary: ({ packet }) =>
    packet ? `${MODULATIONS[packet.modulation].label}, ${withPrefix(packet.bitRateBps, "b/s")}` : "",
});
