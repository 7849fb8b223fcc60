import { quote, WbanError } from "../../base/errors";
import { keysOf } from "../../base/objects";
import { parseOrigin } from "../channel/origin";
import type { Channel, Origin } from "../channel/types";
import type { Fields, Params, Settings } from "../../params/fields";
import { checkNames, parseSettings } from "../../params/parse";
import { unusedSettings } from "../../params/unused";
import { stageNamed, STAGES, type StageName } from "../registry";
import type { Stage } from "../stage";
import { linksOf, seededBy } from "../stages/topology";
import { adoptChannel } from "./adopt";
import { applyStage, newChannel } from "./apply";

/** A stage as a library function. It takes a channel, or starts a new one from text, bytes or no input. */
export type StageFunction<F extends Fields> = (
  input?: Channel | string | Uint8Array,
  settings?: Settings<F>,
) => Channel;

type SettingsOf<Name extends StageName> = Settings<(typeof STAGES)[Name]["fields"]>;

type Repeating = { [Name in StageName]: true extends (typeof STAGES)[Name]["repeats"] ? Name : never }[StageName];

/** The settings of each stage. For a stage that can repeat, a list stands for several such nodes in a row. */
export type ChainSettings = { readonly [Name in Exclude<StageName, Repeating>]?: SettingsOf<Name> } & {
  readonly [Name in Repeating]?: SettingsOf<Name> | readonly SettingsOf<Name>[];
};

export interface ChainOptions extends Partial<Origin> {
  /** What a transmitter with `source: "message"` sends. */
  readonly message?: string | Uint8Array;
  /** A channel that `importFile` gave, such as a motion or a map of losses. The chain goes on from it. */
  readonly from?: Channel;
}

/** Parses a stage's settings, and returns doubts on the settings that have no effect. */
function parseStage<F extends Fields>(stage: Stage<F>, given: unknown): { params: Params<F>; doubts: string[] } {
  const params = parseSettings(stage.name, stage.fields, given);
  return { params, doubts: unusedSettings(stage.name, stage.fields, given as Settings<F>, params) };
}

const ONE_LINK = "topology() gives one link, the first sensor's. Call simulateNetwork() for the links of all sensors.";

/** The topology stage as a function. For a network it returns the first sensor's link, as `simulate` does. */
export const topology: StageFunction<typeof STAGES.topology.fields> = (input, settings = {}) => {
  const { params, doubts } = parseStage(STAGES.topology, settings);
  const [first, ...others] = linksOf(params);
  const channel = seededBy(adoptChannel(input) ?? newChannel({ seed: params.seed }, input), params.seed);
  const start = params.mode === "network" ? { ...channel, linkIndex: first.linkIndex } : channel;
  return applyStage(STAGES.topology, start, first.params, undefined, others.length ? [...doubts, ONE_LINK] : doubts);
};

export function stageFunction<F extends Fields>(stage: Stage<F>): StageFunction<F> {
  return (input, settings = {}) => {
    const { params, doubts } = parseStage(stage, settings);
    const channel = adoptChannel(input) ?? newChannel({}, input);
    return applyStage(stage, channel, params, undefined, doubts);
  };
}

function requireImported(from: unknown): Channel {
  const channel = adoptChannel(from);
  if (channel) return channel;
  throw new WbanError(`from: ${quote(from)} is not a channel. Give one of the channels that importFile() returns.`);
}

/** One channel for each link of the topology: several for a network, otherwise one. */
export function simulateNetwork(settings: ChainSettings, { message, from, ...origin }: ChainOptions = {}): Channel[] {
  checkNames("simulate", settings, keysOf(STAGES));
  const body = settings.topology && parseStage(STAGES.topology, settings.topology);
  const imported = from === undefined ? undefined : requireImported(from);
  const start = (own: Partial<Origin>): Channel => {
    const empty = newChannel({ ...own, ...origin }, message);
    return imported ? { ...empty, ...imported, ...parseOrigin(empty) } : empty;
  };
  const starts = body
    ? linksOf(body.params).map(({ params, linkIndex }) =>
        applyStage(STAGES.topology, start({ seed: params.seed, linkIndex }), params, undefined, body.doubts),
      )
    : [start({})];
  const steps = keysOf(STAGES)
    .filter((name) => name !== "topology" && settings[name])
    .flatMap((name) => {
      const stage = stageNamed(name);
      return (stage.repeats ? [settings[name]].flat() : [settings[name]]).map((given) => ({
        stage,
        ...parseStage(stage, given),
      }));
    });
  return starts.map((start) =>
    steps.reduce((channel, { stage, params, doubts }) => applyStage(stage, channel, params, undefined, doubts), start),
  );
}

/** Runs the stages that `settings` names, in the order of a chain. For a network it gives the first sensor's link. */
export const simulate = (settings: ChainSettings, options?: ChainOptions): Channel =>
  simulateNetwork(settings, options)[0];
