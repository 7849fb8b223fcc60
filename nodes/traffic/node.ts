import { withPrefix } from "../../src/base/units";
import { stepOf } from "../../src/chain/apply";
import { APPLICATIONS, trafficOf, type TrafficParams } from "../../src/protocol/traffic";
import { trafficStage } from "../../src/stages/traffic";
import { stageNode } from "../shared/stage-node";

function describe(params: TrafficParams): string {
  const { application, arrivals, bitRateBps, payloadBytes } = trafficOf(params);
  const load = arrivals === "saturated" ? "saturated" : withPrefix(bitRateBps, "b/s");
  return `${APPLICATIONS[application].label.replace(/,.*/, "")}, ${load}, ${payloadBytes} octets`;
}

export = stageNode(trafficStage, "network", async (runner, msg, params, work) =>
  runner.apply(work, msg, await runner.channelIn(work, msg), stepOf(trafficStage.name, params), describe(params)),
);
