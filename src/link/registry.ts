import { mapValues } from "../base/objects";
import type { Catalog } from "../params/catalog";
import { analyzerStage } from "./stages/analyzer";
import { convolutionStage } from "./stages/convolution";
import { delayProfileStage } from "./stages/delay-profile";
import { fadingStage } from "./stages/fading/fading";
import { importStage } from "./stages/import";
import { interferenceStage } from "./stages/interference/interference";
import { noiseStage } from "./stages/noise";
import { pathGainStage } from "./stages/path-gain";
import { receiverStage } from "./stages/receiver/receiver";
import type { Stage } from "./stage";
import { topologyStage } from "./stages/topology";
import { transmitterStage } from "./stages/transmitter";
import { trafficStage } from "./stages/traffic/traffic";
import { BATTERY_FIELDS } from "../network/energy/fields";
import { MAC_FIELDS } from "../network/mac/fields";
import type { Step } from "./channel/types";

/** Every stage that a recipe may name, in the order of a chain. */
export const STAGES = {
  topology: topologyStage,
  import: importStage,
  pathGain: pathGainStage,
  delayProfile: delayProfileStage,
  fading: fadingStage,
  analyzer: analyzerStage,
  transmitter: transmitterStage,
  convolution: convolutionStage,
  interference: interferenceStage,
  noise: noiseStage,
  receiver: receiverStage,
  traffic: trafficStage,
};

export type StageName = keyof typeof STAGES;

export const stageNamed = (name: string): Stage => STAGES[name as StageName];

/** Whether a step of a recipe has a trait, with the step's own settings. */
export function hasTrait({ stage, params }: Step, name: "setsGain" | "followsSignal" | "followsShadowing"): boolean {
  const trait = (STAGES as Partial<Record<string, Stage>>)[stage]?.[name];
  return Boolean(typeof trait === "function" ? trait(params) : trait);
}

/** Whether a recipe's fading depends on its shadowing, as it does when the K factor is auto. */
export const fadingFollowsShadowing = (recipe: readonly Step[]): boolean =>
  recipe.some((step) => hasTrait(step, "followsShadowing"));

/** All that sweeps and controls can set: the stages, and the two nodes that work on a whole network. */
export const CATALOG: Catalog = {
  ...mapValues(STAGES, ({ title, fields, repeats, network, readsFile, setByNetwork }) => ({
    title,
    fields,
    repeats,
    network,
    readsFile,
    setByNetwork,
  })),
  mac: { title: "mac", fields: MAC_FIELDS, network: true },
  battery: { title: "battery", fields: BATTERY_FIELDS, network: true },
};
