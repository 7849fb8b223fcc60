import { WbanError } from "../../../base/errors";
import { printable } from "../../../base/printable";
import { counted, fromDb, toFiniteDb } from "../../../base/units";
import { LOST_TO_OVERLAP, lostToOverlap, pulsesOverlap } from "../../channel/error-floor";
import type { Packet, Reception } from "../../channel/types";
import { choice, number, numberOrAuto, type Params } from "../../../params/fields";
import { bytesOf } from "../../../phy/bytes";
import { countBitErrors, type Detector } from "../../../phy/detection";
import { arrive } from "./arrival";
import { checkConvolved } from "../../order";
import { defineStage } from "../../stage";
import { disturbedEbN0Db, isLikeNoise } from "../../channel/disturbance";
import { isMultipath } from "../../channel/multipath";
import { familyOf, MODULATIONS } from "../../../phy/families";
import { requirementDb } from "../../../phy/margin";
import type { Radio } from "../../../phy/radio";

const RAKE = { detector: ["rake"] };

const fields = {
  detector: choice({
    label: "Detector",
    help: "How the receiver decides which symbols were sent. Auto is energy detection for OOK and PPM, and differential detection for the differential modulations and GFSK. It is the correlator for O-QPSK, and a matched filter for the rest.",
    options: {
      auto: "Auto (by modulation)",
      matched: "Matched filter",
      rake: "Rake",
      differential: "Differential",
      energy: "Energy",
      mmse: "MMSE equaliser",
      correlator: "Noncoherent correlator",
    },
    default: "auto",
    notInAll: ["correlator"],
  }),
  fingers: number({
    label: "Fingers",
    help: "How many of the channel's taps the rake combines.",
    default: 4,
    min: 1,
    max: 100_000,
    integer: true,
    when: RAKE,
  }),
  fingerChoice: choice({
    label: "Fingers on",
    help: "Which taps the rake combines: the strongest, or the earliest from the first path on.",
    options: { strongest: "The strongest taps", first: "The first taps" },
    default: "strongest",
    when: RAKE,
  }),
  windowNs: numberOrAuto({
    label: "Energy window",
    help: "How long the energy detector sums the signal, starting at the first path. Auto is the whole slot.",
    unit: "ns",
    min: 0.001,
    max: 1e9,
    when: { detector: ["energy"] },
  }),
  knowledge: choice({
    label: "Channel is",
    help: "Whether the receiver knows the channel perfectly, or estimates it from the transmitter's preamble.",
    options: { perfect: "Known perfectly", preamble: "Estimated from the preamble" },
    default: "perfect",
    when: { detector: ["auto", "matched", "rake", "differential", "mmse"] },
  }),
  implementationLossDb: number({
    label: "Implementation loss",
    help: "The imperfections of a real receiver. They are modelled by raising the noise by this much.",
    unit: "dB",
    default: 0,
    min: 0,
    max: 60,
  }),
};

type ReceiverParams = Params<typeof fields>;

export function chooseDetector({ detector }: ReceiverParams, { modulation }: Pick<Radio, "modulation">): Detector {
  const { label, detectors: suited } = MODULATIONS[modulation];
  if (detector === "auto") return suited[0];
  if (suited.includes(detector)) return detector;
  throw new WbanError(
    `detector: "${detector}" cannot receive ${label}. Choose auto, ${suited.join(", ")}, or another modulation.`,
  );
}

function windowSamplesOf({ detector, windowNs }: ReceiverParams, { slotSamples, sampleRateHz }: Packet): number {
  if (detector !== "energy" || windowNs === "auto") return slotSamples;
  return Math.min(slotSamples, Math.max(1, Math.round((windowNs * sampleRateHz) / 1e9)));
}

const PULSES_OVERLAP =
  "Root-raised-cosine pulses overlap, and an energy detector cannot part them: the link has an error floor, and so no margin. Choose a rectangular pulse or a matched filter.";

const NOT_LIKE_NOISE =
  "The margin takes every interferer as white noise that is always on, so it is only a guide. Theory gives no BER for this interference.";

export const receiverStage = defineStage({
  name: "receiver",
  title: "receiver",
  fields,
  fastMethod: true,
  adds: "reception",
  needs: ["packet", "signal"],
  perPacket: true,

  /** Detector → despreading → nearest point → decoder, and then a count of the bits that differ from those sent. */
  run(channel, params, context) {
    checkConvolved("receiver", channel);
    const { workspace } = context;
    const { packet, noise, interference } = channel;
    const { fingers, fingerChoice, implementationLossDb } = params;
    const detector = chooseDetector(params, packet);
    const family = familyOf(packet.modulation);
    const knowledge = detector === "energy" || family.noPreamble ? "perfect" : params.knowledge;
    const windowSamples = detector === "energy" ? windowSamplesOf(params, packet) : 0;

    if (detector === "energy") context.ignores("knowledge", "an energy detector estimates no channel");
    if (family.noPreamble) context.ignores("knowledge", family.noPreamble);
    if (params.windowNs !== "auto" && Math.abs((params.windowNs * packet.sampleRateHz) / 1e9 - windowSamples) > 0.5)
      context.ignores("windowNs", "the detector sums no less than one sample and no more than one slot");
    if (!noise?.varianceMw) context.ignores("implementationLossDb", "it multiplies the noise, and there is none");
    if (!noise)
      context.doubt(
        "This link has no noise, so its errors say nothing of a real one. Add a noise node before the receiver.",
      );

    const arrival = arrive(channel, implementationLossDb, knowledge === "preamble", context);
    const chosen = { detector, fingers, fingerChoice, windowSamples };
    const unsent = context.modeller?.(arrival, chosen, channel, context);
    const { capturedShare, template, decisions, decidedBits } = unsent ?? family.detect(arrival, chosen);
    const bitErrors = unsent ? 0 : countBitErrors(workspace, packet.bits, decidedBits);
    const bytes = packet.content === "random" || unsent ? undefined : bytesOf(decidedBits);

    let required: number | undefined;
    let marginDb: number | undefined;
    let berTheory: number | undefined;
    const [ebN0Db, likeNoise] = [disturbedEbN0Db(channel, implementationLossDb), isLikeNoise(interference)];
    if (!likeNoise) context.routine(NOT_LIKE_NOISE);
    if (pulsesOverlap(packet, windowSamples)) context.doubt(PULSES_OVERLAP);
    else if (ebN0Db !== undefined) {
      const gatheredDb = ebN0Db + toFiniteDb(capturedShare);
      required =
        family.requiredEbN0Db?.(packet, windowSamples) ??
        requirementDb(family.flatLink(packet, detector, windowSamples));
      marginDb = gatheredDb - required;
      if (isMultipath(channel) && likeNoise && template && knowledge === "perfect")
        berTheory = family.multipathBer?.(arrival, template, fromDb(gatheredDb));
    }
    const reception: Reception = {
      detector,
      knowledge,
      bits: packet.bitCount,
      bitErrors,
      packetError: bitErrors > 0,
      text: packet.content === "text" ? bytes?.toString() : undefined,
      bytes,
      requiredEbN0Db: required,
      marginDb,
      berTheory,
      capturedShare,
      implementationLossDb,
      windowSamples,
      decidedBits,
      decisionsRe: decisions.re,
      decisionsIm: decisions.im,
    };
    unsent?.handOver(reception);
    if (lostToOverlap(channel, reception)) context.doubt(LOST_TO_OVERLAP);
    return { reception };
  },

  summary({ reception: { bitErrors, bits, text } }) {
    const errors = `${bitErrors} of ${counted(bits, "bit")} wrong`;
    return text === undefined ? errors : `${errors}: “${printable(text, 80)}”`;
  },
});
