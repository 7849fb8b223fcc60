import { SITES, SITES_IN_PAIRS } from "../body/sites";
import { choice, choices, flag, number, numberOrAuto, type Params } from "../params/fields";
import { MAC_VALUES } from "./values";

const { sifsUs, turnaroundUs, guardUs, clockPpm, syncPeriods, beaconOctets } = MAC_VALUES;
const SCHEDULED = { access: ["scheduled"] };
const LONGEST_US = 1e9;

export const MAC_FIELDS = {
  access: choice({
    label: "Access",
    help: "Each sensor has slots of its own; or it listens and backs off; or it sends by chance in any slot.",
    options: { scheduled: "Scheduled", csma: "CSMA/CA", aloha: "Slotted Aloha" },
    default: "scheduled",
  }),
  durationS: number({ label: "Duration", help: "The time for which packets are offered in each run.", unit: "s", default: 60, min: 0.001, max: 1e7 }),
  runs: number({ label: "Runs", help: "Each is another body. The intervals are over runs.", default: 20, min: 1, max: 1e6, integer: true }),
  beaconPeriodMs: number({
    label: "Beacon period",
    help: "0 for no beacons, which a schedule needs. The default is assumed.",
    unit: "ms",
    default: MAC_VALUES.beaconPeriodMs.value,
    min: 0,
    max: 1e6,
  }),
  acknowledge: flag({ label: "Acknowledge", help: "Without acknowledgements a frame is sent once.", default: true }),
  retries: number({
    label: "Retries",
    help: "After its first attempt. The standard sets no limit, and 2 to 7 are in use; the default is assumed.",
    default: MAC_VALUES.retries.value,
    min: 0,
    max: 1e9,
    integer: true,
    when: { acknowledge: [true] },
  }),
  queuePackets: number({
    label: "Queue",
    help: "The packets that a sensor holds, with the one that it is sending. The default is assumed.",
    default: MAC_VALUES.queuePackets.value,
    min: 1,
    max: 1e5,
    integer: true,
  }),
  capture: flag({ label: "Capture", help: "A frame may survive a weaker one. Without it, any overlap loses both.", default: true }),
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
  relayed: choices({ label: "Relayed sensors", help: "They send to the relay.", options: SITES_IN_PAIRS, default: ["left-ankle", "right-ankle"], when: { relayFor: ["listed"] } }),
  method: choice({
    label: "Frames are",
    help: "Judged by the fast method's chance of an error; or each sent as a waveform, which is far slower.",
    options: { fast: "Judged by their chance", count: "Sent as waveforms" },
    default: "fast",
  }),
  wakeEvery: number({ label: "Wake every", help: "A sensor hears a beacon, and has its slots, once in this many periods.", default: 1, min: 1, max: 256, integer: true }),
  emergencyMs: number({ label: "Emergency phase", help: "After the beacon; only priority 7 contends in it.", unit: "ms", default: 0, min: 0, max: 1e6 }),
  randomMs: numberOrAuto({
    label: "Random-access phase",
    help: "Next, all contend. Auto is none with a schedule, and otherwise the rest of the period.",
    unit: "ms",
    min: 0,
    max: 1e6,
  }),
  slotMs: numberOrAuto({
    label: "Allocation slot",
    help: "Auto is the least multiple of 0.5 ms that gives at most 256 slots (second-hand).",
    unit: "ms",
    min: 0.01,
    max: 1e6,
    when: SCHEDULED,
  }),
  framePerSlot: flag({ label: "A slot for each frame", help: "Each frame starts a slot, with a guard of its own. Otherwise they go back to back.", default: false, when: SCHEDULED }),
  sifsUs: number({ label: "Interframe space", help: "pSIFS, before and after an acknowledgement (second-hand).", unit: "µs", default: sifsUs.value, min: 0, max: LONGEST_US }),
  csmaSlotUs: numberOrAuto({ label: "CSMA slot", help: "Auto is 63 symbols and the turnaround: 145 µs at 2.4 GHz (second-hand).", unit: "µs", min: 1, max: LONGEST_US }),
  turnaroundUs: number({ label: "Turnaround", help: "The end of a CSMA slot, in which a sensor no longer listens (second-hand).", unit: "µs", default: turnaroundUs.value, min: 0, max: LONGEST_US }),
  alohaSlotUs: numberOrAuto({
    label: "Aloha slot",
    help: "Auto is the longest frame with its acknowledgement and spaces (assumed).",
    unit: "µs",
    min: 1,
    max: LONGEST_US,
    when: { access: ["aloha"] },
  }),
  guardUs: number({ label: "Guard time", help: "Before the clocks' drift is added (second-hand).", unit: "µs", default: guardUs.value, min: 0, max: LONGEST_US }),
  clockPpm: number({ label: "Clock error (ppm)", help: "Twice this, of the time since the last beacon heard, is added to the guard (second-hand).", default: clockPpm.value, min: 0, max: 1e4 }),
  syncPeriods: number({ label: "Guard for periods", help: "That time is taken as at least this many beacon periods (second-hand).", default: syncPeriods.value, min: 0, max: 1e4 }),
  beaconOctets: number({ label: "Beacon's body", help: "Beside the MAC's 9 octets (second-hand).", unit: "octets", default: beaconOctets.value, min: 0, max: 100, integer: true }),
  leastSleepUs: number({ label: "Shortest sleep", help: "A radio listens through a shorter pause (assumed).", unit: "µs", default: MAC_VALUES.leastSleepUs.value, min: 0, max: LONGEST_US }),
  senseDbm: number({ label: "Carrier sense", help: "A sensor hears another's frame from this power on (assumed).", unit: "dBm", default: MAC_VALUES.senseDbm.value, min: -200, max: 60 }),
  timelineMs: numberOrAuto({ label: "Timeline", help: "How much of the first run is kept for a plot. Auto is three beacon periods, or 300 ms.", unit: "ms", min: 0.1, max: 1e9 }),
};

export type MacParams = Params<typeof MAC_FIELDS>;
