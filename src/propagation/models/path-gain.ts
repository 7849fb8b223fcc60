import { WbanError } from "../../base/errors";
import { doubt, routine, type Note } from "../../base/notes";
import { mapValues } from "../../base/objects";
import { SITES, type Site } from "../body/sites";
import { centreHz, type Band, type Direction, type Environment } from "./bands";
import { blindSpot } from "./blind-spots";
import { bodyNotes } from "./body-notes";
import type { Surroundings } from "./body-waves";
import type { Polarisation } from "./creeping";
import { lossBetween, parseLosses } from "./loss-table";
import { freeSpace, roundTheBody, type Law } from "./path-gain-laws";
import { PATH_GAIN_MODELS, sitePair, type PathGainModel, type PathGainModelName } from "./path-gain-table";
import { assumptionNotes, marked, type Parameters } from "./provenance";
import { pathGainRefusal } from "./path-gain-refusal";
import { matches } from "./variants";
import type { Posture } from "../motion/postures";

export interface PathGainChoice {
  readonly model: PathGainModelName;
  readonly band: Band | "auto";
  readonly environment: Environment;
  readonly tissue: string;
  readonly wornOn: string;
  readonly direction: Direction;
  readonly activity: string;
  readonly slopeDb: number;
  readonly interceptDb: number;
  readonly sigmaDb: number;
  readonly frequencyHz: number | "auto";
  /** Absent in a recipe from release 0.1.0. */
  readonly extraGainDb?: number;
  readonly polarisation: Polarisation;
  readonly losses: string;
}

export interface ResolvedPathGain {
  readonly band: Band;
  readonly frequencyHz: number;
  readonly law: Law;
  readonly parameters: Parameters;
  readonly sigmaDb: number;
  /** The wave goes straight through the body, not round it. */
  readonly inTissue: boolean;
  readonly notes: readonly Note[];
  /** Present if the gain comes from the waves round the body, and not from `meanDb`. */
  readonly surroundings?: Surroundings;
  /** The fields that this row does not read, and why. */
  readonly unused: readonly (readonly [name: string, reason: string])[];
  meanDb(distanceMm: number): number;
}

/** The chosen band. Auto is the model's usual band, or UWB where the model has it, or else the last band that it has. */
export function automaticBand({ model, band }: Pick<PathGainChoice, "model" | "band">): Band {
  if (band !== "auto") return band;
  const { rows, usualBand = "uwb" }: PathGainModel = PATH_GAIN_MODELS[model];
  const bands = rows.map(({ where }) => where.band ?? usualBand);
  return (bands.includes("uwb") ? "uwb" : bands.at(-1)) as Band;
}

export const hasCarrier = (law: Law): boolean => law === freeSpace || law === roundTheBody;

function typedLoss({ losses }: PathGainChoice, tx: Site, rx: Site): { lossDb: number; notes: Note[] } {
  const found = lossBetween(parseLosses(losses), tx, rx);
  if (found) return found;
  throw new WbanError(
    `losses: the table has no loss between ${SITES[tx]} and ${SITES[rx]}. Add a line such as "${tx}, ${rx}, 58".`,
  );
}

/** The table row in force for a choice of model on a link. */
export function resolvePathGain(
  choice: PathGainChoice,
  tx?: Site,
  rx?: Site,
  posture: Posture = "standing",
): ResolvedPathGain {
  const model: PathGainModel = PATH_GAIN_MODELS[choice.model];
  const { environment, tissue, wornOn, direction, slopeDb, interceptDb, sigmaDb } = choice;
  const band = automaticBand(choice);
  const activity = choice.activity === "auto" ? posture : choice.activity;
  const sites = tx && rx ? sitePair(tx, rx) : "none";
  const wanted = { band, environment, tissue, wornOn, direction, activity, sites };
  const row = model.rows.find((one) => matches(one, wanted));
  if (!row) throw pathGainRefusal(choice.model, wanted, tx, rx);
  if (row.law.bySites && !(tx && rx))
    throw new WbanError(
      `model: "${choice.model}" needs sites on the body, not a distance. Set topology.mode to "sites" or "network".`,
    );

  const typedFrequency = hasCarrier(row.law) && choice.frequencyHz !== "auto";
  const frequencyHz = typedFrequency ? choice.frequencyHz : centreHz(band);
  let { parameters } = row;
  if (choice.model === "custom") parameters = marked("yours", "user", { slopeDb, interceptDb, sigmaDb });
  if (row.law === freeSpace) parameters = marked("yours", "user", { frequencyHz });
  const typed = choice.model === "table" && tx && rx ? typedLoss(choice, tx, rx) : undefined;
  if (typed) parameters = marked("yours", "user", { lossDb: typed.lossDb });
  const values = mapValues(parameters, ({ value }) => value);
  const notes = [...assumptionNotes("The path gain", parameters), ...(row.assumption ? [routine(row.assumption)] : [])];
  const { polarisation, extraGainDb } = choice;
  const surroundings = row.law === roundTheBody ? { frequencyHz, polarisation, environment, extraGainDb } : undefined;
  notes.push(...(typed?.notes ?? []), ...(surroundings && tx && rx ? bodyNotes([tx, rx], posture, surroundings) : []));
  const unseen = tx && rx && blindSpot(choice.model, tx, rx, posture);
  if (unseen) notes.push(doubt(unseen));
  if (model.medium === "room" && row.law === freeSpace && direction !== "0" && !choice.extraGainDb) {
    notes.push(
      doubt(
        `On UWB the path gain of ${choice.model} is that of free space, and cannot see the body that is in the way at ${direction}°. Type its loss as extraGainDb.`,
      ),
    );
  }
  const unread = [
    ...("activity" in row.where ? [] : ["activity"]),
    ...(hasCarrier(row.law) ? [] : ["frequencyHz"]),
    // On UWB the delay profile follows the environment.
    ...("environment" in row.where || band === "uwb" ? [] : ["environment"]),
  ];
  return {
    band,
    frequencyHz,
    law: row.law,
    parameters,
    sigmaDb: values.sigmaDb ?? 0,
    inTissue: model.medium === "tissue",
    notes,
    surroundings,
    unused: unread.map((name) => [name, `the model ${choice.model} does not depend on it in this band`]),
    meanDb: (distanceMm) => row.law.meanDb(values, distanceMm) + (choice.extraGainDb ?? 0),
  };
}
