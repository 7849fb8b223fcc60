import { delayProfileStage } from "../../src/stages/delay-profile";
import { stageNode } from "../shared/stage-node";

export = stageNode(delayProfileStage, "channel");
