import { keysOf } from "../../base/objects";
import { BANDS, ENVIRONMENTS, RADIO_RANGES, type Band, type Direction, type Environment, type Range } from "./bands";
import { FITTED } from "./body-fit";
import {
  creepingWave,
  fixedLoss,
  freeSpace,
  gainLine,
  implantLoss,
  lossByMetre,
  lossLine,
  roundTheBody,
  type Law,
} from "./path-gain-laws";
import { marked, type Parameters } from "./provenance";
import type { Variant } from "./variants";

export interface PathGainRow extends Variant {
  readonly law: Law;
  readonly parameters: Parameters;
  /** A note that says which part of the row's formula is assumed. */
  readonly assumption?: string;
}

export interface PathGainModel {
  readonly title: string;
  readonly rows: readonly PathGainRow[];
  /** The delay profile that belongs to the model on UWB. */
  readonly profile?: string;
  /** More advice for the user when the model has no data for the chosen settings. */
  readonly advice?: string;
  /** Where the model's links run. Absent for links along the skin. */
  readonly medium?: "tissue" | "room";
  /** The model includes the body's shadow: it was measured with the body between the antennas, or site by site. */
  readonly seesShadow?: boolean;
  /** The band that "auto" means, for a model that works in all bands. Without it, that band is UWB. */
  readonly usualBand?: Band;
  /** The frequencies for which the model holds, if they are not the band's whole radio range. */
  readonly ranges?: Partial<Record<Band, Range>>;
}

const IMPLANT = { medium: "tissue", ranges: { "400mhz": [402e6, 405e6] } } as const;

const nict = (band: Band, slopeDb: number, interceptDb: number, sigmaDb: number): PathGainRow => ({
  where: { band, environment: "hospital" },
  law: gainLine,
  parameters: marked("published", "nict", { slopeDb, interceptDb, sigmaDb }),
});

const implant = (tissue: string, lossAt50MmDb: number, exponent: number, sigmaDb: number): PathGainRow => ({
  where: { band: "400mhz", tissue },
  law: implantLoss,
  parameters: marked("second-hand", "tierx", { lossAt50MmDb, exponent, sigmaDb }),
});

const cm3a = (
  band: Band,
  environment: Environment,
  lossSlopeDb: number,
  lossInterceptDb: number,
  sigmaDb: number,
): PathGainRow => ({
  where: { band, environment },
  law: lossLine,
  parameters: marked("second-hand", "tierx", { lossSlopeDb, lossInterceptDb, sigmaDb }),
});

/** The line-of-sight losses stand for 0°, and those blocked by the body for 180°. */
function accessPoint(band: Band, wornOn: string, activity: string, clear: number[], blocked: number[]): PathGainRow[] {
  const row = (direction: Direction, losses: number[]): PathGainRow => ({
    where: { band, wornOn, activity, direction },
    law: lossByMetre,
    parameters: marked(
      "second-hand",
      "galvanic",
      Object.fromEntries(losses.map((loss, i) => [`lossAt${i + 1}MDb`, loss])),
    ),
  });
  return [row("0", clear), row("180", blocked)];
}

export const sitePair = (one: string, other: string): string => [one, other].sort().join("↔");

const measured = (from: string, to: string, ...losses: number[]): PathGainRow[] =>
  ["standing", "walking", "running"].map((activity, i) => ({
    where: { band: "2.4ghz", sites: sitePair(from, to), activity },
    law: fixedLoss,
    parameters: marked("second-hand", "galvanic", { lossDb: losses[i] }),
  }));

export const PATH_GAIN_MODELS = {
  "nict-2008": {
    title: "NICT 2008: surface to surface",
    profile: "nict-2008",
    ranges: { uwb: [BANDS.uwb.lowHz, BANDS.uwb.highHz] },
    advice: 'For an anechoic chamber, set model to "cm3a" or "custom".',
    rows: [
      nict("400mhz", -19.5, 18.4, 6.7),
      nict("600mhz", -19.8, 9.2, 5.4),
      nict("900mhz", -23.3, 20.7, 4.1),
      nict("2.4ghz", -8.6, -20.3, 2.0),
      nict("uwb", -8.42, -31.8, 2.8),
    ],
  },
  custom: { title: "Custom coefficients", rows: [{ where: {}, law: gainLine, parameters: {} }] },
  "free-space": { title: "Free space", rows: [{ where: {}, law: freeSpace, parameters: {} }] },
  cm1: {
    title: "CM1: implant to implant",
    ...IMPLANT,
    rows: [implant("deep", 35.04, 6.26, 8.18), implant("near-surface", 40.94, 4.99, 9.05)],
  },
  cm2: {
    title: "CM2: implant to surface",
    ...IMPLANT,
    rows: [implant("deep", 47.14, 4.26, 7.85), implant("near-surface", 49.81, 4.22, 6.81)],
  },
  cm3a: {
    title: "CM3 A: surface to surface",
    profile: "cm3",
    rows: [
      cm3a("400mhz", "hospital", 3.0, 34.6, 4.63),
      cm3a("600mhz", "hospital", 16.7, -0.45, 5.99),
      cm3a("900mhz", "hospital", 15.5, 5.38, 5.35),
      cm3a("2.4ghz", "hospital", 6.6, 36.1, 3.8),
      cm3a("uwb", "hospital", 19.2, 3.38, 4.4),
      cm3a("400mhz", "anechoic", 22.6, -7.85, 5.6),
      cm3a("600mhz", "anechoic", 17.2, 1.61, 6.96),
      cm3a("900mhz", "anechoic", 28.8, -23.5, 11.7),
      cm3a("2.4ghz", "anechoic", 29.3, -16.8, 6.89),
      cm3a("uwb", "anechoic", 34.1, -31.4, 4.85),
    ],
  },
  cm3b: {
    title: "CM3 B: round the body, 2.45 GHz",
    seesShadow: true,
    rows: [
      {
        where: { band: "2.4ghz" },
        law: creepingWave,
        parameters: marked("second-hand", "galvanic", {
          nearDb: -25.8,
          decayDbPerCm: 2.0,
          floorDb: -71.3,
          sigmaDb: 3.6,
        }),
      },
    ],
  },
  cm4: {
    title: "CM4: body to access point",
    profile: "cm4",
    medium: "room",
    rows: [
      {
        where: { band: "uwb" },
        law: freeSpace,
        parameters: {},
        assumption: "The cm4 path gain on UWB is assumed to be that of free space: no source for it could be opened.",
      },
      ...accessPoint("900mhz", "chest", "standing", [43.51, 52.73, 54.6, 49.78], [60.13, 56.34, 64.67, 58.67]),
      ...accessPoint("900mhz", "wrist", "standing", [47.84, 65.29, 65.72, 70.72], [60.27, 65.6, 70.94, 74.43]),
      ...accessPoint("2.4ghz", "chest", "standing", [53.81, 53.12, 56.04, 64.72], [61.81, 68.64, 60.12, 63.1]),
      ...accessPoint("2.4ghz", "chest", "walking", [44.46, 51.59, 52.14, 60.81], [59.48, 70.3, 63.98, 62.56]),
      ...accessPoint("2.4ghz", "wrist", "standing", [59.78, 73.04, 67.2, 63.61], [69.3, 72.62, 73.72, 74.4]),
    ],
  },
  measured: {
    title: "Measured site to site, 2.36 GHz",
    seesShadow: true,
    rows: [
      ...measured("chest", "right-hip", 65.3, 59.1, 55.9),
      ...measured("right-wrist", "right-hip", 44.5, 47.3, 36.3),
      ...measured("left-wrist", "right-hip", 74.7, 59.8, 52.5),
      ...measured("right-ankle", "right-hip", 60.9, 53.9, 55.0),
      ...measured("left-ankle", "right-hip", 70.7, 58.5, 59.0),
      ...measured("back", "right-hip", 75.3, 67.4, 68.5),
      ...measured("right-wrist", "chest", 70.5, 64.9, 57.4),
      ...measured("right-ankle", "chest", 66.3, 62.4, 63.3),
      ...measured("back", "chest", 73.0, 72.0, 71.7),
    ],
  },
  body: {
    title: "Body: waves round a moving person",
    seesShadow: true,
    usualBand: "2.4ghz",
    rows: keysOf(ENVIRONMENTS).map((environment) => ({
      where: { environment },
      law: roundTheBody,
      parameters: FITTED,
    })),
  },
  table: {
    title: "Your own table of losses",
    seesShadow: true,
    usualBand: "2.4ghz",
    rows: [{ where: {}, law: fixedLoss, parameters: {} }],
  },
} satisfies Record<string, PathGainModel>;

export type PathGainModelName = keyof typeof PATH_GAIN_MODELS;

/** The path gain model with this name. Undefined for an imported path gain. */
export const modelNamed = (name: string): PathGainModel | undefined =>
  Object.hasOwn(PATH_GAIN_MODELS, name) ? PATH_GAIN_MODELS[name as PathGainModelName] : undefined;

/** The frequencies that a model holds for in a band. */
export const rangeOf = (model: string, band: Band): Range => modelNamed(model)?.ranges?.[band] ?? RADIO_RANGES[band];

export const isFreeSpace = (model: string, band: Band): boolean =>
  modelNamed(model)?.rows.some(({ where, law }) => law === freeSpace && (where.band ?? band) === band) ?? false;
