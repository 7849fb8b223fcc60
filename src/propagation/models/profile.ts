import { WbanError } from "../../base/errors";
import { doubt, routine, type Note } from "../../base/notes";
import { mapValues } from "../../base/objects";
import { orElse } from "../../params/fields";
import type { Band, Direction, Environment } from "./bands";
import { modelNamed } from "./path-gain-table";
import {
  PROFILE_MODELS,
  PROFILE_PARAMETERS,
  type ProfileModelName,
  type ProfileParameter,
  type ProfileRow,
} from "./profile-table";
import { assumptionNotes, marked, type Parameters } from "./provenance";
import { matches, nearestVariants, type Conditions } from "./variants";

export const PROFILE_EQUATION =
  "h(t) = Σ aₗ·exp(jφₗ)·δ(t − tₗ), with |aₗ|² in dB = riceFactorDb + 10·log₁₀ exp(−tₗ/decayNs) + N(0, sigmaDb) " +
  "after the first path";

export interface ProfileChoice extends Readonly<Record<ProfileParameter, number | "auto">> {
  readonly model: ProfileModelName | "auto" | "custom";
  readonly environment: Environment | "auto";
  readonly direction: Direction | "auto";
}

export interface ResolvedProfile {
  readonly model: ProfileModelName | "custom" | "flat";
  readonly environment: Environment;
  /** Absent for one flat path. */
  readonly parameters?: Parameters<ProfileParameter>;
  readonly values?: Readonly<Record<ProfileParameter, number>>;
  readonly firstPathVaries: boolean;
  readonly notes: readonly Note[];
  /** The notes on assumed values. They are apart from `notes`, because the parameters' marks say the same. */
  readonly assumptions: readonly Note[];
  /** The fields that this profile does not read, and why. */
  readonly unused: readonly (readonly [name: string, reason: string])[];
}

/** The profile that belongs to a path gain model, if it has one for these conditions. */
function ownProfile(gainModel: string, wanted: Conditions): ProfileModelName | undefined {
  const name = modelNamed(gainModel)?.profile as ProfileModelName | undefined;
  return name && PROFILE_MODELS[name].rows.some((row) => matches(row, wanted)) ? name : undefined;
}

/** The parameters in force for a choice of profile, after a path gain node with the given settings. */
export function resolveProfile(
  choice: ProfileChoice,
  gainModel = "nict-2008",
  band: Band = "uwb",
  gainEnvironment: Environment = "hospital",
  gainDirection: Direction = "0",
): ResolvedProfile {
  const environment = orElse(choice.environment, gainEnvironment);
  const overridden = PROFILE_PARAMETERS.filter((name) => choice[name] !== "auto");
  if (choice.model === "auto" && band !== "uwb") {
    const notes = [routine("No delay profile was measured on the narrow bands, so the channel is one flat path.")];
    const unused = [...overridden, "environment", "direction", "normalize"].map(
      (name) => [name, "a narrow band has one flat path. For echoes, choose the custom model"] as const,
    );
    return { model: "flat", environment, firstPathVaries: false, notes, assumptions: [], unused };
  }

  const custom = choice.model === "custom";
  const wanted: Conditions = {
    band: custom ? "uwb" : band,
    environment,
    direction: orElse(choice.direction, gainDirection),
  };
  const own = choice.model === "auto" ? ownProfile(gainModel, wanted) : choice.model;
  const base = own === undefined || own === "custom" ? "nict-2008" : own;
  const rows: readonly ProfileRow[] = PROFILE_MODELS[base].rows;
  const row = rows.find((one) => matches(one, wanted));
  if (!row) {
    const asked = nearestVariants(rows, wanted).map(([name]) => `${name} "${wanted[name]}"`);
    throw new WbanError(`model: "${base}" has no data for ${asked.join(" and ")}. Choose auto or custom.`);
  }
  const typed = Object.fromEntries(overridden.map((name) => [name, choice[name] as number]));
  const parameters = { ...row.parameters, ...marked("yours", "user", typed) };

  const notes = row.assumption ? [routine(row.assumption)] : [];
  if (own === undefined) {
    notes.push(
      doubt(
        `The path gain model ${gainModel} has no ${environment} delay profile, so that of ${base} is borrowed. Choose one in the delay profile node.`,
      ),
    );
  }
  return {
    model: custom ? "custom" : base,
    environment,
    parameters,
    values: mapValues(parameters, ({ value }) => value),
    firstPathVaries: row.firstPathVaries ?? false,
    notes,
    assumptions: assumptionNotes("The delay profile", parameters),
    unused: ["environment", "direction"]
      .filter((name) => !(name in row.where))
      .map((name) => [name, `the profile ${base} does not depend on it`]),
  };
}
