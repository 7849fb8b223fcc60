import { doubt, routine, type Note } from "../../base/notes";
import { mapValues } from "../../base/objects";
import type { Site } from "../body/sites";
import { centreHz, type Band, type Direction, type Environment } from "./bands";
import { blindSpot } from "./blind-spots";
import { freeSpace, type Law } from "./path-gain-laws";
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
  /** The fields that this row does not read, and why. */
  readonly unused: readonly (readonly [name: string, reason: string])[];
  meanDb(distanceMm: number): number;
}

/** The chosen band. Auto is UWB where the model has it, or else the last band that it has. */
export function automaticBand({ model, band }: Pick<PathGainChoice, "model" | "band">): Band {
  if (band !== "auto") return band;
  const { rows }: PathGainModel = PATH_GAIN_MODELS[model];
  const bands = rows.map(({ where }) => where.band ?? "uwb");
  return (bands.includes("uwb") ? "uwb" : bands.at(-1)) as Band;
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

  const typedFrequency = row.law === freeSpace && choice.frequencyHz !== "auto";
  const frequencyHz = typedFrequency ? choice.frequencyHz : centreHz(band);
  let { parameters } = row;
  if (choice.model === "custom") parameters = marked("yours", "user", { slopeDb, interceptDb, sigmaDb });
  if (row.law === freeSpace) parameters = marked("yours", "user", { frequencyHz });
  const values = mapValues(parameters, ({ value }) => value);
  const notes = [...assumptionNotes("The path gain", parameters), ...(row.assumption ? [routine(row.assumption)] : [])];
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
    ...(row.law === freeSpace ? [] : ["frequencyHz"]),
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
    unused: unread.map((name) => [name, `the model ${choice.model} does not depend on it in this band`]),
    meanDb: (distanceMm) => row.law.meanDb(values, distanceMm) + (choice.extraGainDb ?? 0),
  };
}
