import { isRecord } from "../../base/objects";
import type { Step } from "./types";

const isStep = (step: unknown): boolean => isRecord(step) && typeof step.stage === "string" && isRecord(step.params);

/** Whether a value has the outline of a recipe. Only a replay needs its parameters checked. */
export const isRecipe = (recipe: unknown): recipe is readonly Step[] =>
  Array.isArray(recipe) && Array.from(recipe).every(isStep);

/** Whether sweeps, controls and searches of a stage's fields reach this step. */
export const follows = (step: Step, stage: string): boolean => step.stage === stage && step.params.fixed !== true;
