import { mapValues } from "../base/objects";
import type { Catalog } from "../params/catalog";
import { analyzerStage } from "./analyzer";
import { convolutionStage } from "./convolution";
import { delayProfileStage } from "./delay-profile";
import { fadingStage } from "./fading";
import { importStage } from "./import";
import { interferenceStage } from "./interference";
import { noiseStage } from "./noise";
import { pathGainStage } from "./path-gain";
import { receiverStage } from "./receiver";
import type { Stage } from "./stage";
import { topologyStage } from "./topology";
import { transmitterStage } from "./transmitter";
import { trafficStage } from "./traffic";
import { BATTERY_FIELDS } from "../protocol/energy";
import { MAC_FIELDS } from "../protocol/mac-fields";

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

/** All that sweeps and controls can set: the stages, and the two nodes that work on a whole network. */
export const CATALOG: Catalog = {
  ...mapValues(STAGES, ({ title, fields }) => ({ title, fields })),
  mac: { title: "mac", fields: MAC_FIELDS },
  battery: { title: "battery", fields: BATTERY_FIELDS },
};
