import { delayProfileStage } from "../../src/link/stages/delay-profile";
import { stageNode } from "../runtime/stage-node";

export = stageNode(delayProfileStage, "channel");
