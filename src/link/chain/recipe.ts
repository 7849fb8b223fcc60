import { quote, WbanError } from "../../base/errors";
import { sentencesIn } from "../../base/notes";
import { isRecord } from "../../base/objects";
import { checkFormat } from "../../base/version";
import { parseOrigin } from "../channel/origin";
import type { Channel, Origin, Step } from "../channel/types";
import { parseSettings } from "../../params/parse";
import { stageNamed, STAGES } from "../registry";
import type { ParsedStep } from "../stage";
import { applyStage, stepWithDoubts, newChannel } from "./apply";

const MAX_STEPS = 32;

/** Everything that is needed to compute any trial of a link, on any machine. */
export interface Experiment extends Omit<Origin, "trial"> {
  readonly recipe: readonly Step[];
}

export function experimentOf({ seed, point, instant, linkIndex, recipe }: Experiment): Experiment {
  return { seed, point, instant, linkIndex, recipe };
}

/** Adds doubts to an experiment, so that its rows carry them. */
export const experimentWithDoubts = (experiment: Experiment, sentences: readonly string[]): Experiment => ({
  ...experimentOf(experiment),
  recipe: experiment.recipe.map((step, i) => (i === 0 ? stepWithDoubts(step, sentences) : step)),
});

function parseStep(step: unknown, index: number): ParsedStep {
  const { version, stage, params, data, doubts } = isRecord(step) ? step : ({} as Record<string, unknown>);
  checkFormat(`Step ${index + 1} of the recipe`, version);
  if (typeof stage !== "string" || !Object.hasOwn(STAGES, stage)) {
    throw new WbanError(
      `recipe[${index}].stage: ${quote(stage)} is not a stage. The stages are ${Object.keys(STAGES).join(", ")}.`,
    );
  }
  if (data !== undefined && typeof data !== "string") {
    throw new WbanError(`recipe[${index}].data: ${quote(data)} is not text. Leave the recipe as the stages wrote it.`);
  }
  const found = stageNamed(stage);
  return {
    stage: found,
    params: parseSettings(`recipe[${index}].params`, found.fields, params),
    data,
    doubts: sentencesIn(doubts),
  };
}

/** Parses a recipe, with the same checks and limits as a node's dialog. */
export function parseRecipe(recipe: unknown): ParsedStep[] {
  if (!Array.isArray(recipe) || recipe.length === 0) {
    const found = Array.isArray(recipe) ? "it has no steps" : `${quote(recipe)} is not a list of steps`;
    throw new WbanError(`recipe: ${found}. Take it from a channel object.`);
  }
  if (recipe.length > MAX_STEPS) {
    throw new WbanError(
      `This link passes through ${recipe.length} stages, and a run takes up to ${MAX_STEPS}. Remove ${recipe.length - MAX_STEPS} of its interference or traffic nodes.`,
    );
  }
  return Array.from(recipe, parseStep);
}

/** The channel object that the nodes give for one trial of an experiment. */
export function replayChannel(experiment: Experiment, trial: number): Channel {
  return parseRecipe(experiment.recipe).reduce(
    (channel, { stage, params, data, doubts }) => applyStage(stage, channel, params, data, doubts),
    newChannel(parseOrigin({ ...experimentOf(experiment), trial })),
  );
}
