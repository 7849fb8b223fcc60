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
  kind: choice({
    label: "Interferer",
    help: "The kind of signal that disturbs the link.",
    options: INTERFERER_LABELS,
    default: "noise",
  }),
  mode: choice({
    label: "Level from",
    help: "How the interferer's level is set: by a signal-to-interference ratio (SIR), or by its power and its distance from our receiver.",
    options: { sir: "A ratio (SIR)", distance: "Power and distance" },
    default: "sir",
  }),
  sirDb: number({
    label: "SIR",
    help: "The signal-to-interference ratio: our mean received power divided by the interferer's whole power while it is on.",
    unit: "dB",
    default: 10,
    min: -100,
    max: 200,
    when: { mode: ["sir"] },
  }),
  powerDbm: numberOrAuto({
    label: "Interferer's power",
    help: "The interferer's transmit power. Auto is 14 dBm for Wi-Fi, our own power for a radio like ours, and otherwise 0 dBm.",
    unit: "dBm",
    min: -150,
    max: 60,
    when: BY_DISTANCE,
  }),
  distanceMm: number({
    label: "Interferer's distance",
    help: "The distance across the room from the interferer to our receiver.",
    unit: "mm",
    default: 1000,
    min: 10,
    max: 1e7,
    when: BY_DISTANCE,
  }),
  bodyInWay: flag({
    label: "A body in the way",
    help: "A person's trunk between the interferer and our receiver adds 19.2 dB of loss.",
    default: false,
    when: BY_DISTANCE,
  }),
  offsetHz: number({
    label: "Frequency offset",
    help: "The interferer's carrier frequency minus ours. For Bluetooth, the carrier is the middle one of its 79 channels.",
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
    help: "The share of the time for which the interferer is on. No source gives a usual value, so the default is the worst case.",
    unit: "share",
    default: 1,
    min: 0,
    max: 1,
  }),
  burstMs: numberOrAuto({
    label: "Burst",
    help: "The length of one burst or hop. Auto is one frame for Wi-Fi (0.745 ms) and for a radio like ours. It is 0.625 ms for Bluetooth and otherwise 1 ms, both assumed.",
    unit: "ms",
    min: 1e-6,
    max: 1e7,
  }),
  fading: choice({
    label: "Its fading",
    help: "The interferer's fading, which is drawn anew for every packet. Our own law means no fading unless a fading node comes before this node.",
    options: { ours: "By the law of ours", none: "None", rayleigh: "Rayleigh" },
    default: "ours",
    when: { kind: ["same-radio"] },
    rare: true,
  }),
  floorDb: numberOrAuto({
    label: "Mask's floor",
    help: "The interferer's power density far from its carrier, relative to the density at its carrier. Auto is −50 dB for Wi-Fi, −20 dB for 802.15.4, and otherwise −50 dB (assumed).",
    unit: "dB",
    min: -200,
    max: 0,
    when: { kind: ["same-radio", "wifi", "bluetooth"] },
    rare: true,
  }),
  fixed: flag({
    label: "Keep as typed",
    help: "Sweeps, controls and searches change every interference node on their path. Tick this to keep this node's settings as you typed them.",
    default: false,
    rare: true,
  }),
};

export type InterferenceParams = Params<typeof INTERFERENCE_FIELDS>;
