import type { SectionName } from "./channel/sections";
import type { Channel, Sections } from "./channel/types";
import type { Fields, Params } from "../params/fields";
import type { Context } from "./context";
import type { Motion } from "../propagation/motion/motion";
import type { CatalogTraits } from "../params/catalog";

/**
 * What the rest of the simulator may ask about a stage, so that it needs no list of stage names. A trait that a stage
 * leaves out is false. Those of `CatalogTraits` are plain data, which the editor gets too.
 */
export interface Traits<F extends Fields = Fields> extends CatalogTraits {
  /** Its result differs between the packets that cross one channel. */
  readonly perPacket?: boolean;
  /**
   * The fast method knows this stage: the stage leaves the samples alone, or the error model accounts for what it does to
   * them. A chain with any other stage is counted.
   */
  readonly fastMethod?: boolean;
  /** It sets the link's flat gain, or the geometry behind that gain. A network replays these stages without the others. */
  readonly setsGain?: boolean;
  /** Its fields that only scale the mean received power. */
  readonly levelFields?: readonly string[];
  /** Whether its level is a ratio to the link's own signal, such as an Eb/N0, and not a power. */
  followsSignal?(params: Params<F>): boolean;
  /** Whether its distribution depends on the shadowing that the trial drew. */
  followsShadowing?(params: Params<F>): boolean;
  /** The time from one packet to the next, if the stage starts a clock. */
  intervalMs?(params: Params<F>): number | undefined;
  /** The motion of the body that this stage puts the link on. If the body moves, the stage runs again for each packet. */
  motion?(params: Params<F>): Motion | undefined;
}

/** One step of the model: a pure function of the channel so far, its parameters and its random streams. */
export interface Stage<F extends Fields = Fields> extends Traits<F> {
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
export function defineStage<
  F extends Fields,
  Needs extends SectionName = never,
  Adds extends SectionName = never,
  Repeats extends boolean = false,
>(
  stage: Omit<Stage<F>, "run" | "summary" | "needs" | "adds" | "repeats"> & {
    needs?: readonly Needs[];
    adds?: Adds;
    repeats?: Repeats;
    run(channel: Sections & Required<Pick<Sections, Needs>>, params: Params<F>, context: Context): Sections;
    summary(channel: Sections & Required<Pick<Sections, Needs | Adds>>): string;
  },
): Stage<F> & { readonly repeats?: Repeats } {
  return stage;
}
