import { isRecord } from "../../base/objects";
import type { Step } from "./types";

const isStep = (step: unknown): boolean => isRecord(step) && typeof step.stage === "string" && isRecord(step.params);

/** Whether a value has the shape of a recipe. Its parameters are not checked: only a replay needs that. */
export const isRecipe = (recipe: unknown): recipe is readonly Step[] =>
  Array.isArray(recipe) && Array.from(recipe).every(isStep);

/** Whether sweeps, controls and searches of a stage's fields change this step. They leave a `fixed` step alone. */
export const isSweepable = (step: Step, stage: string): boolean => step.stage === stage && step.params.fixed !== true;
