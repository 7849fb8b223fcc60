import { SITES, SITES_IN_PAIRS } from "../../propagation/body/sites";
import { choice, choices, flag, number, numberOrAuto, type Params } from "../../params/fields";
import { IEEE_802_15_6_FIELDS } from "./ieee-802-15-6/fields";
import { SHARED_VALUES } from "./values";

const { access, beaconPeriodMs, ...superframeFields } = IEEE_802_15_6_FIELDS;

/** The fields that all protocols share, and each protocol's own, in the order of the dialog. */
export const MAC_FIELDS = {
  access,
  durationS: number({
    label: "Duration",
    help: "The time for which packets are offered in each run.",
    unit: "s",
    default: 60,
    min: 0.001,
    max: 1e7,
  }),
  runs: number({
    label: "Runs",
    help: "Each run has other bodies. The intervals come from how the runs differ.",
    default: 20,
    min: 1,
    max: 1e6,
    integer: true,
  }),
  sampling: choice({
    label: "Bodies",
    help: "Stratified cuts each run into parts, spreads their shadowing and their packets' timing evenly, and lets the queues settle first. That finds rare cases, and gives a closer answer.",
    options: { runs: "One for each run", stratified: "Many in each run (stratified)" },
    default: "runs",
    fresh: "stratified",
    rare: true,
  }),
  beaconPeriodMs,
  acknowledge: flag({ label: "Acknowledge", help: "Without acknowledgements a frame is sent once.", default: true }),
  retries: number({
    label: "Retries",
    help: "After its first attempt. The standard sets no limit, and 2 to 7 are in use; the default is assumed.",
    default: SHARED_VALUES.retries.value,
    min: 0,
    max: 1e9,
    integer: true,
    when: { acknowledge: [true] },
  }),
  queuePackets: number({
    label: "Queue",
    help: "The packets that a sensor holds, with the one that it is sending. The default is assumed.",
    default: SHARED_VALUES.queuePackets.value,
    min: 1,
    max: 1e5,
    integer: true,
    rare: true,
  }),
  capture: flag({
    label: "Capture",
    help: "A receiver follows one of two frames that overlap, and may still decode it. Without capture, any overlap loses both.",
    default: true,
    rare: true,
  }),
  relay: choice({
    label: "Relay",
    help: "A site from which frames are passed on to the hub. It may be a sensor's.",
    options: { none: "None", ...SITES },
    default: "none",
  }),
  relayFor: choice({
    label: "Relay for",
    help: "A sensor gains if both hops have more mean gain than its own link to the hub.",
    options: { weak: "The sensors that gain by it", listed: "Chosen sensors" },
    default: "weak",
    when: { relay: Object.keys(SITES) },
  }),
  relayed: choices({
    label: "Relayed sensors",
    help: "They send to the relay.",
    options: SITES_IN_PAIRS,
    default: ["left-ankle", "right-ankle"],
    amongSensors: true,
    when: { relayFor: ["listed"] },
  }),
  method: choice({
    label: "Frames are",
    help: "Judged by the fast method's chance of an error; or each sent as a waveform, which is far slower.",
    options: { fast: "Judged by their chance", count: "Sent as waveforms" },
    default: "fast",
    rare: true,
  }),
  ...superframeFields,
  leastSleepUs: number({
    label: "Shortest sleep",
    help: "A radio listens through a shorter pause (assumed).",
    unit: "µs",
    default: SHARED_VALUES.leastSleepUs.value,
    min: 0,
    max: 1e9,
    rare: true,
  }),
  senseDbm: number({
    label: "Carrier sense",
    help: "A sensor hears another's frame, or an interferer, from this power on (assumed).",
    unit: "dBm",
    default: SHARED_VALUES.senseDbm.value,
    min: -200,
    max: 60,
    rare: true,
  }),
  timelineMs: numberOrAuto({
    label: "Timeline",
    help: "How much of the first run is kept for a plot. Auto is three beacon periods, or 300 ms.",
    unit: "ms",
    min: 0.1,
    max: 1e9,
    rare: true,
  }),
};

export type MacParams = Params<typeof MAC_FIELDS>;
