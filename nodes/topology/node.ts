import { stepOf } from "../../src/link/chain/apply";
import { linksOf, seededBy, topologyStage } from "../../src/link/stages/topology";
import { own } from "../runtime/messages/message";
import { asParts } from "../runtime/messages/sequences";
import { stageNode } from "../runtime/stage-node";
import { parseOrigin } from "../../src/link/channel/origin";

export = stageNode(topologyStage, "channel", async (runner, msg, params, work) => {
  const { seed } = parseOrigin({ seed: msg.seed ?? params.seed });
  const channel = seededBy(await runner.channelIn(work, msg, seed), seed);
  if (params.mode !== "network") return runner.apply(work, msg, channel, stepOf(topologyStage.name, params));

  const links = linksOf(params).map((link, index, all) => ({
    linkIndex: link.linkIndex,
    step: stepOf(topologyStage.name, Object.freeze(link.params)),
    marks: { network: { index, count: all.length } },
  }));
  // In a sweep the links join its sequence, so that one join node gathers them all.
  return runner.applyToEach(work, msg, channel, links, own(msg, "sweep") && asParts(msg.parts));
});
