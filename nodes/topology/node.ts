import { linksOf, topologyStage } from "../../src/stages/topology";
import { type Message, own, partsOf } from "../shared/message";
import { stageNode } from "../shared/stage-node";

export = stageNode(topologyStage, "channel", (runner, msg, params, { RED, clone }) => {
  const channel = runner.channelIn(msg, params.seed);
  if (params.mode !== "network") return [runner.apply(msg, channel, params)];

  const links = linksOf(params);
  const count = links.length;
  const outer = own(msg, "sweep") && msg.parts ? msg.parts : partsOf(RED.util.generateId(), 0, 1);
  return links.map((link, index) => {
    const copy: Message = {
      ...clone({ ...msg, payload: undefined }),
      network: { index, count },
      parts: partsOf(outer.id, outer.index * count + index, outer.count * count),
    };
    return runner.apply(copy, { ...channel, linkIndex: link.linkIndex }, link.params);
  });
});
