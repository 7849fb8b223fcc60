// The GFSK of Bluetooth LE, with or without the convolutional code of LE Coded.
import { fromDb } from "../../base/units";
import { CONSTANT_ENVELOPE, resolveEnvelope, type EnvelopeModulation } from "../constant-envelope";
import { countedLink, leastCountedBer, type Receiver } from "../counted";
import type { Preset, RadioFamily } from "../family";
import type { Radio } from "../radio";
import { COUNTS } from "./counts";
import { gfskBer, gfskSpectrum } from "./formulas";
import { channelFilter, detect, modulate, PATTERN_SYMBOLS } from "./waveform";

const MODULATION_INDEX = 0.5;

const gfsk: EnvelopeModulation = {
  label: "GFSK",
  bitsPerSymbol: 1,
  detectors: ["differential"],
  pairedErrors: true,
  pulse: "gaussian",
  symbolRateHz: 1e6,
  codes: {
    none: { spreading: 1, remedy: `Type 1, or set code to "convolutional" and spreading to ${PATTERN_SYMBOLS}` },
    convolutional: { spreading: PATTERN_SYMBOLS, remedy: `Type 1 or ${PATTERN_SYMBOLS}` },
  },
};

const LE = { band: "2.4ghz", modulation: "gfsk", protocol: "ble", mark: "second-hand", source: "btle" } as const;
const sensitivitySource = { mark: "published", source: "rfphy" } as const;

function preset(name: string, overheadUs: number, sensitivityDbm: number, own?: Partial<Preset>): Preset {
  const usual = { symbolRateHz: gfsk.symbolRateHz, spreading: 1, code: "none" } as const;
  const frame = { overheadS: overheadUs / 1e6, mostOctets: 251 };
  return { label: `Bluetooth LE ${name}`, ...LE, ...usual, frame, sensitivityDbm, sensitivitySource, ...own };
}

/** The counts were made at 4 samples per symbol. */
const tail = (levelDb: number): number[] => new Array<number>(2).fill(gfskBer(4, fromDb(levelDb)));
const UNCODED: Receiver = { counts: COUNTS.gfsk, tail, exactBer: gfskBer };
const [S2, S8]: Receiver[] = [{ counts: COUNTS["gfsk-coded"] }, { counts: COUNTS["gfsk-patterns"] }];
const receiverOf = ({ code, spreading }: Radio): Receiver => (code === "none" ? UNCODED : spreading === 1 ? S2 : S8);

export const GFSK: RadioFamily<"gfsk"> = {
  ...CONSTANT_ENVELOPE,
  modulations: { gfsk },
  presets: {
    "ble-1m": preset("1M", 80, -70),
    "ble-2m": preset("2M", 44, -70, { symbolRateHz: 2e6 }),
    "ble-coded-s2": preset("Coded, S=2", 462, -75, { code: "convolutional", headerPreset: "ble-coded-s8" }),
    "ble-coded-s8": preset("Coded, S=8", 720, -82, { code: "convolutional", spreading: PATTERN_SYMBOLS }),
  },
  resolve: (choice, _, bitCount) => resolveEnvelope(choice, gfsk, bitCount),
  modulate,
  detect,
  receiveFilter: ({ slotSamples, code }) => channelFilter(slotSamples, code !== "none", 0),
  plots: { decisions: "Turn over each symbol", phaseTurns: true },
  spectrum: ({ sampleRateHz, slotSamples }) => gfskSpectrum(MODULATION_INDEX, sampleRateHz / slotSamples),
  flatLink: (radio) => countedLink(receiverOf(radio), radio.bitCount, radio.samplesPerSymbol),
  awgnBer: ({ code, samplesPerSymbol }, _, ebN0) => (code === "none" ? gfskBer(samplesPerSymbol, ebN0) : undefined),
  allowance({ code }, figure, { extrapolated }) {
    if (code === "none") return figure === "ber" ? 0.005 : 0.03;
    return extrapolated ? 2 : 0.1;
  },
  leastCountedBer: (radio) => (radio.code === "none" ? 0 : leastCountedBer(receiverOf(radio))),
};
