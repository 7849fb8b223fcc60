import { toDb } from "../../base/units";
import type { Direction } from "./bands";
import { assumed, marked, type Parameters } from "./provenance";
import type { Variant } from "./variants";

export const PROFILE_PARAMETERS = ["meanPaths", "meanGapNs", "decayNs", "riceFactorDb", "sigmaDb"] as const;
export type ProfileParameter = (typeof PROFILE_PARAMETERS)[number];

export interface ProfileRow extends Variant {
  readonly parameters: Parameters<ProfileParameter>;
  /** The log-normal term S acts on the first path too. */
  readonly firstPathVaries?: boolean;
  /** A note that says which part of the row's formula is assumed. */
  readonly assumption?: string;
}

/** The source gives the later paths' level as exp(−k), which is γ0 = 10·log10(exp(−k)) in dB. */
const cm4 = (direction: Direction, decayNs: number, k: number, sigmaDb: number): ProfileRow => ({
  where: { band: "uwb", direction },
  parameters: {
    ...assumed({ meanPaths: 400, meanGapNs: 0.50125 }),
    ...marked("second-hand", "eurasip", { decayNs, riceFactorDb: Number(toDb(Math.exp(-k)).toFixed(4)), sigmaDb }),
  },
  firstPathVaries: true,
  assumption: "The form of the cm4 profile, exp(−t/Γ − k) times a log-normal, is assumed.",
});

export const PROFILE_MODELS = {
  "nict-2008": {
    title: "NICT 2008",
    rows: [
      {
        where: { band: "uwb", environment: "hospital" },
        parameters: {
          ...assumed({ meanPaths: 15.6 }),
          ...marked("published", "nict", { meanGapNs: 5.17, decayNs: 155.7, riceFactorDb: -8.08, sigmaDb: 4.94 }),
        },
      },
      {
        where: { band: "uwb", environment: "anechoic" },
        parameters: {
          ...assumed({ meanPaths: 1.5, meanGapNs: 6.82 }),
          ...marked("published", "nict", { decayNs: 8.88, riceFactorDb: -0.48, sigmaDb: 2.87 }),
        },
      },
    ],
  },
  cm3: {
    title: "CM3: surface to surface",
    rows: [
      {
        where: { band: "uwb", environment: "hospital" },
        parameters: marked("second-hand", "thesis", {
          meanPaths: 38.1,
          meanGapNs: 1.85,
          decayNs: 59.7,
          riceFactorDb: -4.6,
          sigmaDb: 5.02,
        }),
      },
    ],
  },
  cm4: {
    title: "CM4: body to access point",
    rows: [
      cm4("0", 44.6364, 5.111, 7.3),
      cm4("90", 54.2868, 4.348, 7.08),
      cm4("180", 53.4186, 3.638, 7.03),
      cm4("270", 83.9635, 3.983, 7.19),
    ],
  },
} satisfies Record<string, { title: string; rows: ProfileRow[] }>;

export type ProfileModelName = keyof typeof PROFILE_MODELS;
