import { mapValues } from "../../base/objects";
import { withPrefix } from "../../base/units";

/** The ranges that NICT measured. For UWB its table prints 3.1–3.5 GHz, but this range comes from its outline. */
export const BANDS = {
  "400mhz": { label: "400 MHz", lowHz: 400e6, highHz: 450e6 },
  "600mhz": { label: "600 MHz", lowHz: 608e6, highHz: 614e6 },
  "900mhz": { label: "900 MHz", lowHz: 950e6, highHz: 956e6 },
  "2.4ghz": { label: "2.4 GHz", lowHz: 2.4e9, highHz: 2.5e9 },
  uwb: { label: "UWB", lowHz: 3.1e9, highHz: 5.1e9 },
} as const;

export type Band = keyof typeof BANDS;

export const BAND_LABELS: Record<Band, string> = mapValues(BANDS, ({ label }) => label);

export const centreHz = (band: Band): number => (BANDS[band].lowHz + BANDS[band].highHz) / 2;

export type Range = readonly [lowHz: number, highHz: number];

/** Where the radios of each band work: IEEE 802.15.6's ranges (second-hand), joined with those that NICT measured. */
export const RADIO_RANGES: Readonly<Record<Band, Range>> = {
  "400mhz": [400e6, 450e6],
  "600mhz": [608e6, 614e6],
  "900mhz": [863e6, 958e6],
  "2.4ghz": [2.36e9, 2.5e9],
  uwb: [3.1e9, 10.6e9],
};

export const inRange = ([lowHz, highHz]: Range, hertz: number): boolean => hertz >= lowHz && hertz <= highHz;

export const rangeText = ([lowHz, highHz]: Range): string =>
  `${withPrefix(lowHz, "Hz")} to ${withPrefix(highHz, "Hz")}`;

export const ENVIRONMENTS = { hospital: "Hospital room", anechoic: "Anechoic chamber" } as const;
export type Environment = keyof typeof ENVIRONMENTS;

export const DIRECTIONS = {
  "0": "0° (facing the access point)",
  "90": "90°",
  "180": "180° (the body is in the way)",
  "270": "270°",
} as const;
export type Direction = keyof typeof DIRECTIONS;
