import type { SectionName } from "./channel/sections";
import type { Channel, Sections } from "./channel/types";
import type { Fields, Params } from "../params/fields";
import type { Context } from "./context";
import type { CatalogTraits } from "../params/catalog";

/**
 * What the rest of the simulator may ask about a stage, so that it needs no list of stage names. A trait that a stage
 * leaves out is false. Those of `CatalogTraits` are plain data, which the editor gets too.
 */
export interface Traits<F extends Fields = Fields> extends CatalogTraits {
  /** The stage's result differs between the packets that cross one channel. */
  readonly perPacket?: boolean;
  /**
   * The fast method supports this stage: the stage leaves the samples alone, or the error model accounts for what it
   * does to them. If a chain has any other stage, its errors are counted instead.
   */
  readonly fastMethod?: boolean;
  /** The stage sets the link's flat gain, or the geometry behind it. A network replays only these for the gain. */
  readonly setsGain?: boolean;
  /** The fields that only scale the mean received power. */
  readonly levelFields?: readonly string[];
  /** Whether the stage's level is a ratio to the link's own signal, such as an Eb/N0, and not a power. */
  followsSignal?(params: Params<F>): boolean;
  /** Whether the stage's distribution depends on the shadowing that the trial drew. */
  followsShadowing?(params: Params<F>): boolean;
  /** The time from one packet to the next, if the stage starts a clock. */
  intervalMs?(params: Params<F>): number | undefined;
  /** Whether the stage puts the link on a body that moves. While a clock runs, it then runs for each packet. */
  moves?(params: Params<F>): boolean;
}

/** One step of the model: a pure function of the channel so far, its parameters and its random streams. */
export interface Stage<F extends Fields = Fields> extends Traits<F> {
  /** The name in recipes and in msg.params. */
  readonly name: string;
  /** The node's name, as users know it. */
  readonly title: string;
  readonly fields: F;
  /** The section that the stage adds. Its presence shows that the stage has run. */
  readonly adds?: SectionName;
  /** The sections that the channel must already have. */
  readonly needs?: readonly SectionName[];
  /** The sections that the channel must not have yet, because they depend on this stage's result. */
  readonly precedes?: readonly SectionName[];
  /** Returns data from the channel, such as the message to send, that the recipe must carry for a replay. */
  capture?(channel: Channel, params: Params<F>): string | undefined;
  /** Returns the sections that the stage adds or replaces. Their arrays may be views into the workspace. */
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
