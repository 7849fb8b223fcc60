import type { SectionName } from "./channel/sections";
import type { Channel, Sections } from "./channel/types";
import type { Fields, Params } from "../params/fields";
import type { Context } from "./context";
import type { Motion } from "../propagation/motion/motion";

/** One step of the model: a pure function of the channel so far, its parameters and its random streams. */
export interface Stage<F extends Fields = Fields> {
  /** The name in recipes and in msg.params. */
  readonly name: string;
  /** The node's name, as users know it. */
  readonly title: string;
  readonly fields: F;
  /** The section that shows the stage has run. */
  readonly adds?: SectionName;
  /** Sections that must be there already. */
  readonly needs?: readonly SectionName[];
  /** Sections that would have depended on this stage, had it run first. */
  readonly precedes?: readonly SectionName[];
  /** Its result differs between the packets that cross one channel. */
  readonly perPacket?: boolean;
  /**
   * The fast method knows this stage: it leaves the samples alone, or the receiver's forecast accounts for what it does
   * to them. A chain with any other stage is counted.
   */
  readonly foreseen?: boolean;
  /** Several may follow each other. */
  readonly repeats?: boolean;
  /** The time from one of those packets to the next, if the stage sets a clock going. */
  intervalMs?(params: Params<F>): number | undefined;
  /** The motion of the body that this stage puts the link on. If the body moves, the stage runs again for each packet. */
  motion?(params: Params<F>): Motion | undefined;
  /** Takes from the channel what the recipe must carry for a replay. */
  capture?(channel: Channel, params: Params<F>): string | undefined;
  /** Returns the sections that it adds or replaces. Their arrays may lie in the workspace. */
  run(channel: Readonly<Sections>, params: Params<F>, context: Context): Sections;
  /** The result in a few words. */
  summary(channel: Readonly<Sections>): string;
}

/** A step of a recipe, ready to run. */
export interface ParsedStep {
  readonly stage: Stage;
  readonly params: Params<Fields>;
  readonly data: string | undefined;
  readonly doubts: readonly string[] | undefined;
}

/** Lets `run` and `summary` rely on the sections that `needs` and `adds` promise. */
export function defineStage<F extends Fields, Needs extends SectionName = never, Adds extends SectionName = never>(
  stage: Omit<Stage<F>, "run" | "summary" | "needs" | "adds"> & {
    needs?: readonly Needs[];
    adds?: Adds;
    run(channel: Sections & Required<Pick<Sections, Needs>>, params: Params<F>, context: Context): Sections;
    summary(channel: Sections & Required<Pick<Sections, Needs | Adds>>): string;
  },
): Stage<F> {
  return stage;
}
