// Where the formulas of the fast method have been shown to hold. Any other link is counted, and its row says why.
import { fromDb } from "../base/units";
import { changingOf } from "../link/channel/disturbance";
import { pulsesOverlap } from "../link/channel/error-floor";
import type { Channel, Packet, Reception, Sections } from "../link/channel/types";
import { fadingLevels } from "../propagation/models/levels";
import type { Radio } from "../phy/radio";
import { stageNamed } from "../link/registry";
import { hasEchoes, pathsAreDrawn } from "../link/channel/multipath";
import { familyOf, MODULATIONS } from "../phy/families";
import { CODES } from "../phy/codes/codes";

type Link = Sections & { packet: Packet; reception: Reception };

const mayHaveEchoes = (channel: Sections): boolean => pathsAreDrawn(channel) || hasEchoes(channel);

const symbolsOverlap = (link: Link): boolean =>
  mayHaveEchoes(link) || pulsesOverlap(link.packet, link.reception.windowSamples);

/** If the gain varies by this much, weak channels decide the mean, and the clustering of errors matters little. */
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

/** The RMS delay spread in slots. Where paths cancel, less signal is left, so the echoes count for more. */
function spreadInSlots({ packet, profile, taps, pathGain, fading }: Link): number {
  if (!profile || !taps) return 0;
  const cancelled = (profile.energy * fromDb((pathGain?.gainDb ?? 0) + (fading?.gainDb ?? 0))) / taps.gain;
  const slotNs = (1e9 * packet.slotSamples) / packet.sampleRateHz;
  return (profile.rmsDelaySpreadNs * Math.sqrt(Math.max(1, cancelled))) / slotNs;
}

/** Whether symbols overlap on a channel that hardly varies. */
function hasSteadyIsi(link: Link): boolean {
  const overlaps = spreadInSlots(link) > SLIGHT_SPREAD || pulsesOverlap(link.packet, link.reception.windowSamples);
  return overlaps && !pathsAreDrawn(link) && deviationDb(link) <= VARIED_DB;
}

function whyNotTheBits(link: Link): string | undefined {
  const { packet, interference } = link;
  const inWhiteNoise = changingOf(interference).every(({ form }) => form === "white");
  const alike = familyOf(packet.modulation).alikeForAllBits?.(packet) && inWhiteNoise && !symbolsOverlap(link);
  return packet.content === "random" || alike
    ? undefined
    : "the formulas are for random bits, and this link's errors depend on the message";
}

/** The form, within the sample rate, in which each kind of interferer has a formula. */
const MODELLED_FORMS: Record<string, string> = { noise: "white", wifi: "white", "same-radio": "white", tone: "tone" };

/** A burst must last this many times the blur of its edges, which then move the errors by about 5% at most. */
const BURST_OVER_BLUR = 20;

/**
 * The formula gives each output of the receiver's filter the errors of its own noise. That is exact where a decision
 * rests on one output. A receiver that joins several blurs the edges of a burst, so it needs long bursts.
 */
export function shortestBurstS(radio: Radio): number {
  const { modulation, code, spreading, symbolRateHz } = radio;
  const byCode = (CODES[code].blurredBits * spreading) / MODULATIONS[modulation].bitsPerSymbol;
  const blur = Math.max(familyOf(modulation).joinedSymbols?.(radio) ?? spreading, byCode);
  return Math.max(1, BURST_OVER_BLUR * blur) / symbolRateHz;
}

function whyNotTheInterference(link: Link): string | undefined {
  const { packet, reception, interference } = link;
  const unknown = "no formula covers this interferer beside this radio";
  if (interference?.sources.some(({ kind, form, inBandMw }) => inBandMw > 0 && MODELLED_FORMS[kind] !== form))
    return unknown;
  const changing = changingOf(interference);
  if (changing.length === 0) return undefined;
  if (symbolsOverlap(link))
    return "no formula covers overlapping symbols beside interference that is not steady white noise";
  if (changing.some(({ form }) => form === "tone")) {
    const plain = familyOf(packet.modulation).coversTone?.(packet);
    return plain && changing.length === 1 && !changing[0].burstS ? undefined : unknown;
  }
  const burstS = Math.min(...changing.map((source) => source.burstS ?? Infinity));
  // An energy detector mistakes a burst's edge for a pulse, and OOK's threshold is not set for the burst.
  if (burstS < Infinity && reception.detector === "energy") return "no formula covers an energy detector beside bursts";
  return burstS < (1 - 1e-9) * shortestBurstS(packet)
    ? "the interferer's bursts are too short for the formula of this radio's symbols, spreading or code"
    : undefined;
}

/** The reason why this link has no error model, if it has none. */
export function whyNoErrorModel(channel: Channel): string | undefined {
  const { packet, reception, recipe } = channel;
  if (!packet || !reception) return "there is no receiver";
  const unknown = recipe.map(({ stage }) => stageNamed(stage)).find(({ fastMethod }) => !fastMethod);
  if (unknown) return `no formula covers the ${unknown.title} node`;
  if (reception.knowledge === "preamble") return "the receiver's estimate of the channel is itself noisy";
  const { isi, obstacle } = familyOf(packet.modulation);
  if (typeof isi === "string" && mayHaveEchoes(channel)) return isi;
  const link = { ...channel, packet, reception };
  return whyNotTheInterference(link) ?? whyNotTheBits(link) ?? obstacle?.(packet, () => hasSteadyIsi(link));
}
