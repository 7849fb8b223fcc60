import { choice, flag, number, numberOrAuto, type Params } from "../../../params/fields";

export const INTERFERER_LABELS = {
  noise: "Noise",
  tone: "A tone",
  "same-radio": "A radio like ours",
  wifi: "Wi-Fi (802.11b)",
  bluetooth: "Hopping Bluetooth",
} as const;

const BY_DISTANCE = { mode: ["distance"] };

export const INTERFERENCE_FIELDS = {
  kind: choice({ label: "Interferer", help: "What disturbs the link.", options: INTERFERER_LABELS, default: "noise" }),
  mode: choice({
    label: "Level from",
    help: "A ratio that you set, or the interferer's power and its distance from our receiver.",
    options: { sir: "A ratio (SIR)", distance: "Power and distance" },
    default: "sir",
  }),
  sirDb: number({
    label: "SIR",
    help: "Our mean received power over the interferer's whole power, while it is on.",
    unit: "dB",
    default: 10,
    min: -100,
    max: 200,
    when: { mode: ["sir"] },
  }),
  powerDbm: numberOrAuto({
    label: "Interferer's power",
    help: "Auto is 14 dBm for Wi-Fi, ours for a radio like ours, and otherwise 0 dBm.",
    unit: "dBm",
    min: -150,
    max: 60,
    when: BY_DISTANCE,
  }),
  distanceMm: number({
    label: "Interferer's distance",
    help: "From our receiver, across the room.",
    unit: "mm",
    default: 1000,
    min: 10,
    max: 1e7,
    when: BY_DISTANCE,
  }),
  bodyInWay: flag({
    label: "A body in the way",
    help: "A trunk between the two takes 19.2 dB more.",
    default: false,
    when: BY_DISTANCE,
  }),
  offsetHz: number({
    label: "Frequency offset",
    help: "Its carrier less ours. For Bluetooth, that of the middle one of its 79 channels.",
    unit: "Hz",
    default: 0,
    min: -1e11,
    max: 1e11,
  }),
  bandwidthHz: numberOrAuto({
    label: "Bandwidth",
    help: "The width over which the noise's power is spread. Auto is our sample rate, as for the noise node's SNR.",
    unit: "Hz",
    min: 1,
    max: 1e12,
    when: { kind: ["noise"] },
  }),
  dutyCycle: number({
    label: "Duty cycle",
    help: "The share of the time for which it is on. No source gives a usual one, so the default is the worst case.",
    unit: "share",
    default: 1,
    min: 0,
    max: 1,
  }),
  burstMs: numberOrAuto({
    label: "Burst",
    help: "The length of a burst or hop. Auto is a frame of Wi-Fi (0.745 ms) or of our radio; 0.625 ms for Bluetooth and otherwise 1 ms, both assumed.",
    unit: "ms",
    min: 1e-6,
    max: 1e7,
  }),
  fading: choice({
    label: "Its fading",
    help: "A draw of its own for every packet. With no fading node before this one, ours is none.",
    options: { ours: "By the law of ours", none: "None", rayleigh: "Rayleigh" },
    default: "ours",
    when: { kind: ["same-radio"] },
    rare: true,
  }),
  floorDb: numberOrAuto({
    label: "Mask's floor",
    help: "Its density far from its carrier, against that at the carrier. Auto is −50 dB for Wi-Fi, −20 dB for 802.15.4, and otherwise −50 dB (assumed).",
    unit: "dB",
    min: -200,
    max: 0,
    when: { kind: ["same-radio", "wifi", "bluetooth"] },
    rare: true,
  }),
  fixed: flag({
    label: "Keep as typed",
    help: "Sweeps, controls and searches move every interference node on their path, but those that have this.",
    default: false,
    rare: true,
  }),
};

export type InterferenceParams = Params<typeof INTERFERENCE_FIELDS>;
