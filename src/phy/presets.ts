import { BAND_LABELS, type Band } from "../propagation/models/bands";
import type { Parameter } from "../propagation/models/provenance";
import { MODULATIONS, type ModulationName } from "./modulations";

export type Code = "none" | "bch-63-51" | "convolutional";

/** A frame whose air time is that of its payload's bits, and a fixed part. */
export interface Frame {
  readonly overheadS: number;
  readonly mostOctets: number;
}

/** A rate of IEEE 802.15.6 or, with a frame of its own, of another standard. */
export interface Preset extends Omit<Parameter, "value"> {
  readonly label: string;
  readonly band: Band;
  readonly modulation: ModulationName;
  readonly symbolRateHz: number;
  readonly spreading: number;
  readonly code: Code;
  readonly frame?: Frame;
  /** The sensitivity that the standard requires, where a source gives it. */
  readonly sensitivityDbm?: number;
}

/** The width of an impulse-radio channel, and so its sample rate. */
export const UWB_CHANNEL_HZ = 499.2e6;
/** What the limit of −41.3 dBm/MHz allows in one channel. */
export const UWB_POWER_DBM = -14.3;

/** A narrowband frame: a preamble, a header, and the MAC's 7 + 2 octets round the payload. */
export const NARROWBAND_FRAME = { preambleSymbols: 90, headerBits: 31, macBits: 72 } as const;

/** The header is spread alike at every rate of a band. */
export const headerSpreading = (band: Band): number => (band === "2.4ghz" ? 4 : 2);

/** The sources have no rate at 600 MHz: that of the next band is assumed. */
export const NARROWBAND_SYMBOL_RATE_HZ = {
  "400mhz": 187.5e3,
  "600mhz": 250e3,
  "900mhz": 250e3,
  "2.4ghz": 600e3,
} as const;

const SOURCE = { mark: "second-hand", source: "cavallari", code: "bch-63-51" } as const;

type Entry = [string, Preset];

function narrowband(
  band: keyof typeof NARROWBAND_SYMBOL_RATE_HZ,
  kbps: number,
  modulation: ModulationName,
  spreading: number,
  sensitivityDbm?: number,
): Entry {
  const label = `802.15.6, ${BAND_LABELS[band]}, ${kbps} kb/s (${MODULATIONS[modulation].label})`;
  const symbolRateHz = NARROWBAND_SYMBOL_RATE_HZ[band];
  return [`${band}-${kbps}`, { label, band, modulation, symbolRateHz, spreading, sensitivityDbm, ...SOURCE }];
}

/** Each rate doubles the last, from a symbol of 1,024 chips. */
function impulseRadio(detection: string, modulation: ModulationName, unit: string, rates: number[]): Entry[] {
  return rates.map((rate, step) => {
    const label = `802.15.6, UWB, ${detection} detection, ${rate} ${unit}`;
    const symbolRateHz = UWB_CHANNEL_HZ / (1024 >> step);
    return [`uwb-${detection}-${rate}`, { label, band: "uwb", modulation, symbolRateHz, spreading: 1, ...SOURCE }];
  });
}

/** The symbols on the air in a second, which for O-QPSK are chips. */
export const OWN_SYMBOL_RATE_HZ = { gfsk: 1e6, oqpsk: 2e6 } as const;
export const CHIPS_PER_SYMBOL = 32;
/** With S = 8, LE Coded sends each coded bit as a pattern of this many symbols. */
export const PATTERN_SYMBOLS = 4;

function bluetoothLe(
  name: string,
  label: string,
  overheadUs: number,
  sensitivityDbm: number,
  own: Partial<Preset> = {},
): Entry {
  const frame = { overheadS: overheadUs / 1e6, mostOctets: 251 };
  const usual = {
    band: "2.4ghz",
    modulation: "gfsk",
    symbolRateHz: OWN_SYMBOL_RATE_HZ.gfsk,
    spreading: 1,
    code: "none",
  } as const;
  return [
    name,
    { label: `Bluetooth LE ${label}`, ...usual, frame, sensitivityDbm, mark: "second-hand", source: "btle", ...own },
  ];
}

const IEEE_802_15_4: Preset = {
  label: "IEEE 802.15.4, 250 kb/s",
  band: "2.4ghz",
  modulation: "oqpsk",
  symbolRateHz: OWN_SYMBOL_RATE_HZ.oqpsk,
  spreading: CHIPS_PER_SYMBOL,
  code: "none",
  frame: { overheadS: 6 * 32e-6, mostOctets: 127 },
  sensitivityDbm: -85,
  mark: "published",
  source: "ieee154",
};

export const PRESETS: Readonly<Record<string, Preset>> = Object.fromEntries([
  narrowband("400mhz", 75.9, "dbpsk", 2, -95),
  narrowband("400mhz", 151.8, "dbpsk", 1, -92),
  narrowband("400mhz", 303.6, "dqpsk", 1),
  narrowband("400mhz", 455.4, "d8psk", 1),
  narrowband("900mhz", 101.2, "dbpsk", 2, -94),
  narrowband("900mhz", 202.4, "dbpsk", 1, -91),
  narrowband("900mhz", 404.8, "dqpsk", 1),
  narrowband("900mhz", 607.1, "d8psk", 1),
  narrowband("2.4ghz", 121.4, "dbpsk", 4, -92),
  narrowband("2.4ghz", 242.9, "dbpsk", 2, -90),
  narrowband("2.4ghz", 485.7, "dbpsk", 1),
  narrowband("2.4ghz", 971.4, "dqpsk", 1, -83),
  ...impulseRadio("energy", "ppm", "kb/s", [394.8, 789.7, 1579, 3159, 6318, 12636]),
  ...impulseRadio("differential", "dbpsk", "ksym/s", [487, 975, 1950, 3900, 7800, 15600]),
  bluetoothLe("ble-1m", "1M", 80, -70),
  bluetoothLe("ble-2m", "2M", 44, -70, { symbolRateHz: 2e6 }),
  bluetoothLe("ble-coded-s2", "Coded, S=2", 462, -75, { code: "convolutional" }),
  bluetoothLe("ble-coded-s8", "Coded, S=8", 720, -82, { code: "convolutional", spreading: PATTERN_SYMBOLS }),
  ["802.15.4", IEEE_802_15_4],
]);
