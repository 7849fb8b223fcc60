import { delayProfileStage } from "../../src/link/stages/delay-profile";
import { stageNode } from "../shared/stage-node";

export = stageNode(delayProfileStage, "channel");
