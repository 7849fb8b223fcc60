import { pulseOf } from "../dsp/pulse";
import type { Samples } from "../dsp/workspace";
import { LIKE_BLUETOOTH, type MaskValues } from "../propagation/models/interferers";
import type { RadioFamily } from "./family";
import { GFSK } from "./gfsk/family";
import { LINEAR } from "./linear/family";
import { OQPSK } from "./oqpsk/family";
import type { Radio } from "./radio";

/** Every family, in the order of the dialog's options. A new family goes last. */
const TABLE = [LINEAR, GFSK, OQPSK] as const;
const FAMILIES: readonly RadioFamily[] = TABLE;

type NameIn<Family> = Family extends { modulations: infer Modulations } ? keyof Modulations : never;
export type ModulationName = NameIn<(typeof TABLE)[number]>;

export const MODULATIONS = Object.fromEntries(FAMILIES.flatMap(({ modulations }) => Object.entries(modulations)));
export const PRESETS = Object.fromEntries(FAMILIES.flatMap(({ presets }) => Object.entries(presets)));

const BY_MODULATION = new Map(
  FAMILIES.flatMap((family) => Object.keys(family.modulations).map((name) => [name, family])),
);

/** The family of a modulation. The first family also takes "auto". */
export const familyOf = (modulation: string): RadioFamily => BY_MODULATION.get(modulation) ?? FAMILIES[0];

/** A sweep of `all` covers only the first family, so that saved sweeps keep their rows when a family is added. */
export const notInAll = (part: "modulations" | "presets"): string[] =>
  FAMILIES.slice(1).flatMap((family) => Object.keys(family[part]));

/** The information bits that one symbol on the air carries: Es/Eb. */
export const bitsPerAirSymbol = (radio: Radio): number =>
  (MODULATIONS[radio.modulation].bitsPerSymbol * radio.bitCount) / radio.codedBits / radio.spreading;

export const receiveFilterOf = (radio: Radio): Samples =>
  familyOf(radio.modulation).receiveFilter?.(radio) ?? pulseOf(radio.pulse, radio.slotSamples, radio.rollOff);

export const maskValuesOf = (modulation: string): MaskValues => familyOf(modulation).mask ?? LIKE_BLUETOOTH;
