import { TRAFFIC_FIELDS, isFor, trafficOf } from "./applications";
import { defineStage } from "../../stage";

export const trafficStage = defineStage({
  name: "traffic",
  title: "traffic",
  fields: TRAFFIC_FIELDS,
  fastMethod: true,
  network: true,
  needs: ["reception"],
  repeats: true,

  run({ link }, params, context) {
    if (params.periodS !== "auto") context.ignores("bitRateBps", "the period and the payload give the data rate");
    return isFor(params, link?.tx) ? { traffic: trafficOf(params) } : {};
  },

  // The last link that passed may not be one of this node's sensors, so the node's status shows its own settings.
  summary: () => "",
});
