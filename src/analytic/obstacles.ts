// Where the formulas of the fast method have been shown to hold. Any other link is counted, and its row says why.
import { fromDb } from "../base/units";
import { changingOf } from "../link/channel/disturbance";
import { pulsesOverlap } from "../link/channel/error-floor";
import type { Channel, Interferer, Packet, Reception, Sections } from "../link/channel/types";
import { fadingLevels } from "../propagation/models/levels";
import { MODULATIONS, hasConstantEnvelope, type ModulationName } from "../phy/modulations";
import type { Radio } from "../phy/radio";
import { stageNamed } from "../link/registry";
import { hasEchoes, pathsAreDrawn } from "../link/channel/multipath";

type Link = Sections & { packet: Packet; reception: Reception };

const mayHaveEchoes = (channel: Sections): boolean => pathsAreDrawn(channel) || hasEchoes(channel);

const symbolsOverlap = (link: Link): boolean =>
  mayHaveEchoes(link) || pulsesOverlap(link.packet, link.reception.windowSamples);

/** Where the gain varies by this much, weak channels carry the mean, and how errors cluster matters little. */
export const VARIED_DB = 2;

/** The standard deviation of the Eb/N0 that shadowing and fading cause. */
function deviationDb({ pathGain, fading, trace, noise }: Sections): number {
  if (noise?.reference === "packet") return 0;
  const law = fading && fading.model !== "trace" ? fadingLevels(fading.model, ...fading.parameters) : undefined;
  const levelsDb = law?.levelsDb ?? (fading && trace ? Array.from(trace.gainsDb) : [0]);
  const meanOf = (power: number): number =>
    levelsDb.reduce((sum, levelDb, i) => sum + levelDb ** power * (law?.masses[i] ?? 1 / levelsDb.length), 0);
  return Math.sqrt((pathGain?.sigmaDb ?? 0) ** 2 + Math.max(0, meanOf(2) - meanOf(1) ** 2));
}

/** Echoes whose delay spread is under this share of a slot hardly change how errors cluster. */
const SLIGHT_SPREAD = 0.02;

/** The RMS delay spread over a slot. Where paths cancel, less of the signal is left, and their echoes count for more. */
function spreadInSlots({ packet, profile, taps, pathGain, fading }: Link): number {
  if (!profile || !taps) return 0;
  const cancelled = (profile.energy * fromDb((pathGain?.gainDb ?? 0) + (fading?.gainDb ?? 0))) / taps.gain;
  const slotNs = (1e9 * packet.slotSamples) / packet.sampleRateHz;
  return (profile.rmsDelaySpreadNs * Math.sqrt(Math.max(1, cancelled))) / slotNs;
}

/** A code's formula needs to know how errors cluster in a codeword. */
function whyNotTheCode(link: Link): string | undefined {
  const { packet, reception } = link;
  const { kind, bitsPerSymbol } = MODULATIONS[packet.modulation];
  if (packet.code !== "bch-63-51") return undefined;
  if (kind === "differential" && bitsPerSymbol > 1 && packet.spreading > 1)
    return "no formula covers a code over DQPSK or D8PSK with spreading";
  const overlaps = spreadInSlots(link) > SLIGHT_SPREAD || pulsesOverlap(packet, reception.windowSamples);
  return overlaps && !pathsAreDrawn(link) && deviationDb(link) <= VARIED_DB
    ? "no formula covers a code over overlapping symbols on a steady channel"
    : undefined;
}

/** Every symbol of these is as likely to be wrong as any other, so their errors do not depend on the bits. */
const ALIKE_FOR_ALL_BITS: readonly ModulationName[] = ["bpsk", "qpsk", "8psk", "dbpsk", "dqpsk", "d8psk", "ppm"];

function whyNotTheBits(link: Link): string | undefined {
  const { packet, interference } = link;
  const inWhiteNoise = changingOf(interference).every(({ form }) => form === "white");
  const alike = ALIKE_FOR_ALL_BITS.includes(packet.modulation) && inWhiteNoise && !symbolsOverlap(link);
  return packet.content === "random" || alike
    ? undefined
    : "the formulas are for random bits, and this link's errors depend on the message";
}

/** The forms, within the sample rate, in which each kind of interferer has a formula. */
const FORESEEN_FORMS: Partial<Record<Interferer["kind"], readonly Interferer["form"][]>> = {
  noise: ["white"],
  wifi: ["white"],
  "same-radio": ["white"],
  tone: ["tone"],
};

/** The coded bits by which each code blurs the two edges of a burst. These are fitted to counts. */
const BLURRED_BITS = { none: 0, "bch-63-51": 21, convolutional: 16 };
/** A burst must last this many times the blur of its edges, which then move the errors by about 5% at most. */
const BURST_OVER_BLUR = 20;

/**
 * The formula gives each output of the receiver's filter the errors of its own noise. That is exact where a decision
 * rests on one output. A receiver that joins several blurs the edges of a burst, so it needs long bursts.
 */
export function shortestBurstS({ modulation, code, spreading, symbolRateHz }: Radio): number {
  const { kind, bitsPerSymbol } = MODULATIONS[modulation];
  if ((kind === "coherent" || kind === "on-off") && code === "none" && spreading === 1) return 1 / symbolRateHz;
  // Spreading sends a block of `spreading` symbols that many times. Chips and patterns follow each other at once.
  const repeatsSpan = hasConstantEnvelope(modulation) ? spreading : spreading ** 2;
  return (BURST_OVER_BLUR * Math.max(repeatsSpan, (BLURRED_BITS[code] * spreading) / bitsPerSymbol)) / symbolRateHz;
}

function whyNotTheInterference(link: Link): string | undefined {
  const { packet, reception, interference } = link;
  const unknown = "no formula covers this interferer beside this radio";
  if (interference?.sources.some(({ kind, form, inBandMw }) => inBandMw > 0 && !FORESEEN_FORMS[kind]?.includes(form)))
    return unknown;
  const changing = changingOf(interference);
  if (changing.length === 0) return undefined;
  if (symbolsOverlap(link))
    return "no formula covers overlapping symbols beside interference that is not steady white noise";
  if (changing.some(({ form }) => form === "tone")) {
    const plain = ["bpsk", "qpsk"].includes(packet.modulation) && packet.code === "none" && packet.spreading === 1;
    return plain && changing.length === 1 && !changing[0].burstS ? undefined : unknown;
  }
  const burstS = Math.min(...changing.map((source) => source.burstS ?? Infinity));
  // It takes the edge of a burst for a pulse, and OOK's threshold is not set for the burst.
  if (burstS < Infinity && reception.detector === "energy") return "no formula covers an energy detector beside bursts";
  return burstS < (1 - 1e-9) * shortestBurstS(packet)
    ? "the interferer's bursts are too short for the formula of this radio's symbols, spreading or code"
    : undefined;
}

/** Why no forecast can be made of a packet's errors on this link, if none can. */
export function whyNoForecast(channel: Channel): string | undefined {
  const { packet, reception, recipe } = channel;
  if (!packet || !reception) return "there is no receiver";
  const unknown = recipe.map(({ stage }) => stageNamed(stage)).find(({ fastMethod }) => !fastMethod);
  if (unknown) return `no formula covers the ${unknown.title} node`;
  if (reception.knowledge === "preamble") return "the receiver's estimate of the channel is itself noisy";
  if (mayHaveEchoes(channel) && hasConstantEnvelope(packet.modulation))
    return "no formula covers GFSK or O-QPSK over echoes";
  const link = { ...channel, packet, reception };
  return whyNotTheInterference(link) ?? whyNotTheBits(link) ?? whyNotTheCode(link);
}
