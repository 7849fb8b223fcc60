import type { Step } from "../channel/types";
import { resolvePathGain, type ResolvedPathGain } from "../../propagation/models/path-gain";
import { resolveProfile, type ResolvedProfile } from "../../propagation/models/profile";
import { applies, type Fields, type Params } from "../../params/fields";
import { parseParams } from "../../params/parse";
import { trafficOf } from "../stages/traffic/applications";
import { resolveRadio } from "../../phy/resolve";
import { chooseDetector } from "../stages/receiver/receiver";
import { CATALOG, STAGES } from "../registry";

// The values that a recipe's settings resolve to. The stages' own functions work them out, with no random draw.

/** The settings of a recipe's first step of a stage, if it has one. */
export function paramsIn<F extends Fields>(
  recipe: readonly Step[],
  { name, fields }: { name: string; fields: F },
): Params<F> | undefined {
  const step = recipe.find(({ stage }) => stage === name);
  return step && parseParams(fields, step.params);
}

export function modelsOf(recipe: readonly Step[]): { model?: ResolvedPathGain; echoes?: ResolvedProfile } {
  const [topology, gain] = [paramsIn(recipe, STAGES.topology), paramsIn(recipe, STAGES.pathGain)];
  const profile = paramsIn(recipe, STAGES.delayProfile);
  const body = topology?.mode === "distance" ? undefined : topology;
  const model = gain && resolvePathGain(gain, body?.tx, body?.rx, body?.posture);
  const echoes = profile && resolveProfile(profile, gain?.model, model?.band, gain?.environment, gain?.direction);
  return { model, echoes };
}

/** The value of each field that is at "auto", by "stage.field". A drawn or measured value is left out. */
export function resolvedSettings(recipe: readonly Step[]): Record<string, unknown> {
  const { model, echoes } = modelsOf(recipe);
  const [sent, receiver] = [paramsIn(recipe, STAGES.transmitter), paramsIn(recipe, STAGES.receiver)];
  // The band of an imported channel is in its file.
  const bandKnown = model !== undefined || !recipe.some(({ stage }) => stage === "import");
  const radio = sent && (bandKnown || sent.preset !== "none") ? resolveRadio(sent, model?.band ?? "uwb", 8) : undefined;
  const { posture } = paramsIn(recipe, STAGES.topology) ?? {};
  const { direction } = paramsIn(recipe, STAGES.pathGain) ?? {};
  const settled: Partial<Record<string, object>> = {
    pathGain: { ...model, activity: posture },
    delayProfile: { ...echoes, ...echoes?.values, direction },
    transmitter: radio,
    receiver: receiver && radio && { detector: chooseDetector(receiver, radio) },
  };
  const valuesOf = ({ stage, params }: Step): object | undefined =>
    stage === "traffic"
      ? { ...trafficOf(parseParams(STAGES.traffic.fields, params)), powerDbm: radio?.powerDbm, preset: sent?.preset }
      : settled[stage];
  const resolved: Record<string, unknown> = {};
  const seen = new Map<string, number>();
  for (const step of recipe) {
    const nth = (seen.get(step.stage) ?? 0) + 1;
    seen.set(step.stage, nth);
    for (const [name, value] of Object.entries(valuesOf(step) ?? {}))
      if (step.params[name] === "auto" && value !== undefined && applies(CATALOG[step.stage].fields, name, step.params))
        resolved[`${step.stage}${nth > 1 ? nth : ""}.${name}`] = value;
  }
  return resolved;
}
