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
