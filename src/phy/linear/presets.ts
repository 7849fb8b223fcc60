// The radios of IEEE 802.15.6.
import { BAND_LABELS } from "../../propagation/models/bands";
import type { Preset } from "../family";
import { CONSTELLATIONS } from "./constellations";

/** The width of an impulse-radio channel, and so its sample rate. */
export const UWB_CHANNEL_HZ = 499.2e6;
/** The power that the limit of −41.3 dBm/MHz allows in one channel. */
export const UWB_POWER_DBM = -14.3;

/** A narrowband frame: a preamble, a header, and the MAC's 7 + 2 octets round the payload. */
export const NARROWBAND_FRAME = { preambleSymbols: 90, headerBits: 31, macBits: 72 } as const;

/** The sources have no rate at 600 MHz, so the rate of the next band is assumed. */
export const NARROWBAND_SYMBOL_RATE_HZ = { "400mhz": 187.5e3, "600mhz": 250e3, "900mhz": 250e3, "2.4ghz": 600e3 };

const COMMON = { mark: "second-hand", source: "cavallari", code: "bch-63-51" } as const;

type Rate = [kbps: number, modulation: string, spreading: number, sensitivityDbm?: number];

/** The first rate of a band is its slowest, at which every header is sent. */
function narrowband(band: keyof typeof NARROWBAND_SYMBOL_RATE_HZ, ...rates: Rate[]): [string, Preset][] {
  const [symbolRateHz, { preambleSymbols, macBits }] = [NARROWBAND_SYMBOL_RATE_HZ[band], NARROWBAND_FRAME];
  const framing = { protocol: "802.15.6", preambleSymbols, macBits, headerPreset: `${band}-${rates[0][0]}` } as const;
  return rates.map(([kbps, modulation, spreading, sensitivityDbm]) => {
    const label = `802.15.6, ${BAND_LABELS[band]}, ${kbps} kb/s (${CONSTELLATIONS[modulation].label})`;
    const rate = { modulation, symbolRateHz, spreading, sensitivityDbm };
    return [`${band}-${kbps}`, { label, band, ...rate, ...framing, ...COMMON }];
  });
}

/** The first rate has a symbol of 1,024 chips, and each later rate is twice the last. */
function impulseRadio(detection: string, modulation: string, unit: string, rates: number[]): [string, Preset][] {
  return rates.map((rate, step) => {
    const label = `802.15.6, UWB, ${detection} detection, ${rate} ${unit}`;
    const timing = { symbolRateHz: UWB_CHANNEL_HZ / (1024 >> step), sampleRateHz: UWB_CHANNEL_HZ };
    return [`uwb-${detection}-${rate}`, { label, band: "uwb", modulation, spreading: 1, ...timing, ...COMMON }];
  });
}

// prettier-ignore
export const LINEAR_PRESETS = Object.fromEntries([
  ...narrowband("400mhz", [75.9, "dbpsk", 2, -95], [151.8, "dbpsk", 1, -92], [303.6, "dqpsk", 1], [455.4, "d8psk", 1]),
  ...narrowband("900mhz", [101.2, "dbpsk", 2, -94], [202.4, "dbpsk", 1, -91], [404.8, "dqpsk", 1], [607.1, "d8psk", 1]),
  ...narrowband("2.4ghz", [121.4, "dbpsk", 4, -92], [242.9, "dbpsk", 2, -90], [485.7, "dbpsk", 1],
    [971.4, "dqpsk", 1, -83]),
  ...impulseRadio("energy", "ppm", "kb/s", [394.8, 789.7, 1579, 3159, 6318, 12636]),
  ...impulseRadio("differential", "dbpsk", "ksym/s", [487, 975, 1950, 3900, 7800, 15600]),
]);
