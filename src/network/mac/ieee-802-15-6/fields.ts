import { choice, flag, number, numberOrAuto } from "../../../params/fields";
import { MAC_VALUES } from "./values";

const { sifsUs, turnaroundUs, guardUs, clockPpm, syncPeriods, beaconOctets } = MAC_VALUES;
const SCHEDULED = { access: ["scheduled"] };
const MICROSECONDS = { unit: "µs", min: 0, max: 1e9, rare: true } as const;
const MILLISECONDS = { unit: "ms", min: 0, max: 1e6, rare: true } as const;

export const IEEE_802_15_6_FIELDS = {
  access: choice({
    label: "Access",
    help: "Each sensor has slots of its own; or it listens and backs off; or it sends by chance in any slot.",
    options: { scheduled: "Scheduled", csma: "CSMA/CA", aloha: "Slotted Aloha" },
    default: "scheduled",
  }),
  beaconPeriodMs: number({
    label: "Beacon period",
    help: "0 for no beacons, which a schedule needs. The default is assumed.",
    unit: "ms",
    default: MAC_VALUES.beaconPeriodMs.value,
    min: 0,
    max: 1e6,
  }),
  wakeEvery: number({
    label: "Wake every",
    help: "A sensor hears a beacon, and has its slots, once in this many periods.",
    default: 1,
    min: 1,
    max: 256,
    integer: true,
    rare: true,
  }),
  emergencyMs: number({
    label: "Emergency phase",
    help: "After the beacon; only priority 7 contends in it.",
    default: 0,
    ...MILLISECONDS,
  }),
  randomMs: numberOrAuto({
    label: "Random-access phase",
    help: "Next, all contend. Auto is none with a schedule, and otherwise the rest of the period.",
    ...MILLISECONDS,
  }),
  slotMs: numberOrAuto({
    label: "Allocation slot",
    help: "Auto is the least multiple of 0.5 ms that gives at most 256 slots (second-hand).",
    ...MILLISECONDS,
    min: 0.01,
    when: SCHEDULED,
  }),
  framePerSlot: flag({
    label: "A slot for each frame",
    help: "Each frame starts a slot, with a guard of its own. Otherwise they go back to back.",
    default: false,
    when: SCHEDULED,
    rare: true,
  }),
  sifsUs: number({
    label: "Interframe space",
    help: "pSIFS, before and after an acknowledgement (second-hand).",
    default: sifsUs.value,
    ...MICROSECONDS,
  }),
  csmaSlotUs: numberOrAuto({
    label: "CSMA slot",
    help: "Auto is 63 symbols and the turnaround: 145 µs at 2.4 GHz (second-hand).",
    ...MICROSECONDS,
    min: 1,
  }),
  turnaroundUs: number({
    label: "Turnaround",
    help: "The end of a CSMA slot, in which a sensor no longer listens (second-hand).",
    default: turnaroundUs.value,
    ...MICROSECONDS,
  }),
  alohaSlotUs: numberOrAuto({
    label: "Aloha slot",
    help: "Auto is the longest frame with its acknowledgement and spaces (assumed).",
    ...MICROSECONDS,
    min: 1,
    when: { access: ["aloha"] },
  }),
  guardUs: number({
    label: "Guard time",
    help: "Before the clocks' drift is added (second-hand).",
    default: guardUs.value,
    ...MICROSECONDS,
  }),
  clockPpm: number({
    label: "Clock error (ppm)",
    help: "Twice this, of the time since the last beacon heard, is added to the guard (second-hand).",
    default: clockPpm.value,
    min: 0,
    max: 1e4,
    rare: true,
  }),
  syncPeriods: number({
    label: "Guard for periods",
    help: "That time is taken as at least this many beacon periods (second-hand).",
    default: syncPeriods.value,
    min: 0,
    max: 1e4,
    rare: true,
  }),
  beaconOctets: number({
    label: "Beacon's body",
    help: "Beside the MAC's 9 octets (second-hand).",
    unit: "octets",
    default: beaconOctets.value,
    min: 0,
    max: 100,
    integer: true,
    rare: true,
  }),
};
